import { type Extraction, Extractor } from './extract/extractor.js';
import type { Job } from './job.js';
import { formatNamed } from './parse/formats/index.js';
import { type Parsed, type ParseOptions, Parser } from './parse/parser.js';

export interface Inspection {
  /** The text's first few kilobytes. */
  readonly start: string;
  readonly parsed: Parsed | undefined;
  readonly found: Extraction;
}

const START_BYTES = 8192;
/** What programs write and people rarely type. */
const MACHINE_MADE = [
  /\d:\d\d:\d\d/, // 10:15:01
  /^\W*\d{4}-\d\d-\d\d[T ]\d/, // 2025-03-04 10:15
  /^\[ *\d+\.\d+\]/, // [  203.842973]
  /\b(?:DEBUG|INFO|WARN|WARNING|ERROR|FATAL)\b/,
  /\w=\S+ \w+=/, // SRC=192.0.2.1 DST=
  /\S(?: {3}|\t)\S/, // columns
  /^\s+at \S+\(/, // a frame of a stack trace
];
const MIN_ROWS = 3;

/** Parses and extracts in one reading of the text. */
export const job: Job<ParseOptions, Inspection> = {
  url: import.meta.url,
  async run(text: AsyncIterable<Buffer>, options: ParseOptions): Promise<Inspection> {
    const parser = new Parser(options);
    const extractor = new Extractor();
    let start = Buffer.alloc(0);
    for await (const chunk of text) {
      if (start.length < START_BYTES) start = Buffer.concat([start, chunk.subarray(0, START_BYTES - start.length)]);
      parser.write(chunk);
      extractor.write(chunk);
    }
    return { start: start.toString(), parsed: parser.finish(), found: extractor.finish() };
  },
};

/** Whether a program wrote the text. People mention addresses too, so an address alone does not make a log. */
export function isLog({ start, parsed, found }: Inspection): boolean {
  if (parsed && isSurelyLog(parsed)) return true;
  const { ipv4 = [], ipv6 = [], mac = [] } = found.values;
  if (ipv4.length + ipv6.length + mac.length === 0) return false;
  const rows = parsed && !['sections', 'log'].includes(parsed.format) ? (parsed.collection.offered ?? 0) : 0;
  const lines = start.split('\n').filter((line) => line.trim());
  const machineMade = lines.filter((line) => MACHINE_MADE.some((sign) => sign.test(line))).length;
  return rows >= MIN_ROWS || (machineMade >= 2 && machineMade >= lines.length / 3);
}

/** People write times too, in a plan or a copied conversation, but not with a level or a process id. */
function isSurelyLog({ format, collection, finding }: Parsed): boolean {
  if (format === 'log')
    return collection.rows.filter(({ time, level, pid }) => time && (level || pid)).length >= MIN_ROWS;
  return !formatNamed(format).isGeneric && (Boolean(collection.offered) || finding.isCertain === true);
}
