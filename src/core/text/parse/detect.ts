import { readConditions } from '../../table/conditions.js';
import type { OutputOptions, Row } from '../../table/table.js';
import { findTimeStamp } from './common/time-stamps.js';
import type { Format, FormatReader, Line, Trial } from './format.js';

export interface Detection {
  readonly format: Format;
  /** A format that reads other lines of the text: `log` beside a program's format, or the other way round. */
  readonly alternative?: Format;
}

interface Candidate {
  readonly format: Format;
  readonly trial: Trial;
  readonly fit: number;
}

/** A layout that explains every line loses to a program's format that explains a fifth of them. */
const GENERIC_WEIGHT = 0.2;
/** No two programs' formats both explain this much of a text, so the rest need no trial. */
const CLEAR_FIT = 0.9;
/** From this fit on, the text is a log, and any other format must show that it reads the log better. */
const LOG_FIT = 0.5;
/** To win over `log`, a format must fit at least half as well, because `log` reads every entry. */
const MIN_FIT_BESIDE_LOG = 0.5;
/** A layout says little about the entries, so it may miss only few of them. */
const MAX_MISSED_BY_LAYOUT = 0.1;
/** The share of a log that may be errors which the winner does not read, as in a web server's two logs mixed. */
const MAX_MISSED_ERRORS = 0.1;
/** A piece of a date, a time of day or a long number, which no column is called. */
const DATA_IN_NAME = /\d:\d\d|\d{4}[-/.]\d|\d{6}/;
const SEPARATOR = /^"?[,;](?! )/;

/** The format that fits the sample best. Of equals, the first wins. */
export function detectFormat(formats: readonly Format[], sample: readonly Line[]): Detection | undefined {
  const candidates: Candidate[] = [];
  for (const format of formats) {
    const trial = tryOut(format, sample);
    const fit = format.fit(trial);
    if (isProgram(format) && fit >= CLEAR_FIT) return { format };
    if (fit > 0) candidates.push({ format, trial, fit });
  }
  candidates.sort((a, b) => scoreOf(b) - scoreOf(a));
  const log = candidates.find(({ format, fit }) => format.isFallback && fit >= LOG_FIT);
  if (!log) return candidates[0] && { format: candidates[0].format };
  const better = candidates.find((candidate) => candidate !== log && isBetterThanLog(candidate, log));
  if (better) return { format: better.format, alternative: log.format };
  const program = candidates.find(({ format, trial }) => isProgram(format) && trial.rows.length > 0);
  return { format: log.format, alternative: program?.format };
}

/** Whether the line was understood. A blank one always is. */
export function offerLine(format: Format, reader: FormatReader, text: string, number: number): boolean {
  if (text !== '') return text.length <= (format.maxLineLength ?? text.length) && reader.read(text, number);
  reader.blank?.();
  return true;
}

/** Whether the format's rows have every field that the table options name. Fields that vary from row to row may. */
export function hasAskedFields(format: Format, sample: readonly Line[], output: OutputOptions): boolean {
  const { fields } = format.open({ row() {}, reject() {} }, sample);
  if (!fields) return true;
  const named = [...(output.fields ?? []), ...(output.sort ?? []).map(({ field }) => field), output.countBy ?? []];
  return (
    named.flat().every((field) => fields.includes(field)) &&
    output.where.every((text) => readConditions(text).some(({ field }) => fields.includes(field)))
  );
}

/** Whether the format knows the program that wrote the text. */
function isProgram({ isGeneric, isFallback }: Format): boolean {
  return !isGeneric && !isFallback;
}

function scoreOf({ format, fit }: Candidate): number {
  return isProgram(format) ? fit : fit * GENERIC_WEIGHT;
}

function isBetterThanLog({ format, trial, fit }: Candidate, log: Candidate): boolean {
  const entries = log.trial.rows.filter(({ time }) => time !== null);
  const missed = entries.filter(({ line }) => trial.missed.has(Number(line)));
  if (missed.filter(({ level, isError }) => level && isError).length > MAX_MISSED_ERRORS * entries.length) return false;
  if (fit < MIN_FIT_BESIDE_LOG * log.fit) return false;
  if (isProgram(format)) return true;
  // A table that one entry printed does not make the other entries its preamble.
  if (trial.rows.length < entries.length / 2) return false;
  // A layout that picks the columns knows what the rows mean, as `kv` does in a firewall's log.
  if (!trial.finding.columns && missed.length > MAX_MISSED_BY_LAYOUT * entries.length) return false;
  return hasNamedFields(trial) || isTimeOneCell(trial);
}

/** Pairs, JSON and a header name the fields. A log that is cut into columns has numbers, or its first line, for names. */
function hasNamedFields({ rows: [first = {}] }: Trial): boolean {
  const names = Object.keys(first);
  // A report's rows are all keys and values, and "Mar  4 10" is no key.
  if (names.includes('section') && names.includes('key')) return false;
  return names.some((name) => !/^\d+$/.test(name)) && !names.some((name) => DATA_IN_NAME.test(name));
}

/** CSV with no header, such as `2025-03-04T10:15:01Z,gw1,up,12`. */
function isTimeOneCell({ lines }: Trial): boolean {
  const delimited = lines.filter((line) => SEPARATOR.test(line.slice(findTimeStamp(line)?.end ?? line.length)));
  return delimited.length > lines.length / 2;
}

function tryOut(format: Format, sample: readonly Line[]): Trial {
  const rows: Row[] = [];
  const missed = new Set<number>();
  const reader = format.open(
    { row: (row) => void rows.push(row), reject: ({ number }) => void missed.add(number) },
    sample,
  );
  for (const { text, number } of sample) if (!offerLine(format, reader, text, number)) missed.add(number);
  const finding = reader.finish();
  const lines = sample.map(({ text }) => text).filter(Boolean);
  return { lines, rows, finding, missed, share: 1 - missed.size / Math.max(1, lines.length) };
}
