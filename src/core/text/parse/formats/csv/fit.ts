import type { Row } from '../../../../table/table.js';
import { isPrompt } from '../../common/prompt.js';
import { findTimeStamp } from '../../common/time-stamps.js';
import type { Trial } from '../../format.js';
import { isStackFrame } from '../log/traces.js';

type CsvSummary = { fields: string[]; separator: string; hasHeader: boolean };

const MAX_TITLE_LINES = 4;
const MAX_NAME_LENGTH = 60;
const MAX_NAME_WORDS = 6;
// a=1, {, ann@example.com, "Codes: P", www.example.com
const NOT_IN_NAME = /[=!{}@]|: |\.\w+\.[a-z]+$/;
// r - reply Status, from the legend above a router's table
const LEGEND_ENTRY = /^\S{1,3} +- \S/;
// 12, or 192.0.2.1
const FIGURE = /^\S*\d\S*$/;
/** Without a header, or with spaces after the separators, only the lines' agreement shows a table. */
const MIN_SHARE_IN_DOUBT = 0.8;
/** So many columns are no sentence, even after a syslog prefix. */
const MANY_COLUMNS = 12;

/** Sentences have commas too. Their "columns" have long names, and a space after each comma. */
export function fitOfCsv({ lines, rows, share, finding }: Trial): number {
  const { fields, separator, hasHeader } = finding.summary as CsvSummary;
  const isTitled = rows.length + 1 >= lines.length - MAX_TITLE_LINES;
  if (fields.length < 2 || rows.length === 0 || (share < 0.5 && !isTitled)) return 0;
  const isSpaced = lines.filter((line) => line.includes(`${separator} `)).length > rows.length - Number(!hasHeader);
  const isProse = isSpaced && (separator === ',' || separator === ';') && hasPhrases(rows, fields);
  if (separator === '\t' && isAlignedWithTabs(lines, rows, fields, hasHeader)) return 0;
  if ((isSpaced || !hasHeader) && share < MIN_SHARE_IN_DOUBT && !(hasHeader && isTitled)) return 0;
  if (isProse || (fields.length < MANY_COLUMNS && isLog(lines, separator, hasHeader))) return 0;
  if (!hasHeader) return fields.length >= 4 && rows.length >= 3 ? share * 0.5 : 0;
  const hasFigures = fields.some((field) => rows.every((row) => FIGURE.test(String(row[field]))));
  const hasEnough =
    fields.length * rows.length >= 4 || hasFigures || lines.every((line) => !line.includes(' ') || isPrompt(line));
  return fields.every(isName) && hasEnough && (!isSpaced || hasFigures) ? share * 0.9 : 0;
}

function isName(name: string): boolean {
  const isShort = name.length <= MAX_NAME_LENGTH && name.split(' ').length <= MAX_NAME_WORDS;
  return isShort && !NOT_IN_NAME.test(name) && !LEGEND_ENTRY.test(name);
}

/** A report or a stack trace is indented with a tab, or has as many of them as it takes to reach the next column. */
function isAlignedWithTabs(
  lines: readonly string[],
  rows: readonly Row[],
  fields: readonly string[],
  hasHeader: boolean,
): boolean {
  if (lines.filter((line) => line.startsWith('\t')).length > lines.length / 2 || lines.some(isStackFrame)) return true;
  const emptyCells = rows.flatMap((row) => fields.filter((field) => row[field] === '')).length;
  return !hasHeader && emptyCells > (rows.length * fields.length) / 4;
}

/** Whether most cells have several words, as in "idle 4, busy 1". */
function hasPhrases(rows: readonly Row[], fields: readonly string[]): boolean {
  const cells = rows.flatMap((row) => fields.map((field) => String(row[field])));
  return cells.filter((cell) => cell.includes(' ')).length > cells.length / 2;
}

/** In a table, a time is a cell of its own. In a log, the message follows it after a space. */
function isLog(lines: readonly string[], separator: string, hasHeader: boolean): boolean {
  const logLines = lines.filter((line) => hasMessageAfterTime(line, separator));
  // Under a true header, such a line is only a cell with a long text.
  return hasHeader ? logLines.length === lines.length : logLines.length > lines.length / 2;
}

function hasMessageAfterTime(line: string, separator: string): boolean {
  const stamp = findTimeStamp(line);
  if (!stamp || line.slice(0, stamp.start).includes(separator)) return false;
  const [afterTime = ''] = line.slice(stamp.end).split(separator, 1);
  return afterTime.trim().includes(' ') || (stamp.text.includes(separator) && afterTime.includes(' '));
}
