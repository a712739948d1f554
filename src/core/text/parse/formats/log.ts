import type { Format, Trial } from '../format.js';
import { isMarked } from './log/entry.js';
import { LogReader } from './log/reader.js';
import type { LogRow } from './log/totals.js';
import { isStackFrame } from './log/traces.js';
import { shapeOf } from './log/variables.js';

const LETTERS = /\p{L}{2}/u;
/** A word that is no part of a date and does not stand alone, or Chinese or Japanese, which have no spaces. */
const SENTENCE = /(?:^|\s)(?!Mon|Tue|Wed|Thu|Fri|Sat|Sun|UTC|GMT)\W{0,2}\p{L}{2}\S*\s\S|\s\p{Ll}{2}|\p{Lo}{4}/u;
const EPOCH = /^\d{10,19}(?:\.\d+)?$/;
/** An indented line may belong to an entry, but as well to a report that only begins with a time. */
const DETAIL_WEIGHT = 0.1;
/** Times in seconds that are further apart than this are more likely counters or serial numbers. */
const MAX_EPOCH_SPAN_SECONDS = 5 * 365 * 86_400;

export const log: Format = {
  name: 'log',
  isFallback: true,
  open: (sink, sample, options) => new LogReader(sink, sample, options),
  fit,
};

/** The share of the entries that have a prefix and a message. The frames of a stack trace count for neither side. */
function fit({ lines, rows: anyRows, missed: { size: missed } }: Trial): number {
  const rows = anyRows as readonly LogRow[];
  const sure = rows.filter((row) => (row.time !== null || isMarked(row)) && LETTERS.test(row.message));
  const named = sure.filter(({ level, program }) => level !== null || program !== null).length;
  // A list of files has times too, but no levels and no sentences.
  const hasSentences = sure.filter(({ message }) => SENTENCE.test(shapeOf(message))).length > sure.length / 5;
  if ((named === 0 && !hasSentences) || !areEpochsPlausible(sure)) return 0;
  const frames = lines.filter(isStackFrame).length;
  const details = lines.length - missed - rows.length;
  const others = Math.max(0, missed - frames) + DETAIL_WEIGHT * Math.max(0, details - frames);
  const score = sure.length / (rows.length + others);
  return score >= 0.5 || (score >= 0.2 && named >= 3) ? score : 0;
}

function areEpochsPlausible(rows: readonly LogRow[]): boolean {
  const seconds = rows.flatMap(({ time }) => (time && EPOCH.test(time) ? Number(time.slice(0, 10)) : []));
  if (seconds.length < rows.length / 2) return true;
  const hasLevel = rows.some(({ level }) => level !== null);
  return hasLevel || (seconds.length > 1 && Math.max(...seconds) - Math.min(...seconds) < MAX_EPOCH_SPAN_SECONDS);
}
