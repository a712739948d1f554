import type { Trial } from '../../format.js';

// 93.4 Mbit/s, 12 ms
export const SPEED = /^\d[\d.,]* ?(?:[KMG](?:bit|byte|B|b)(?:\/s|ps)|ms)\b/i;
/** Padding before or after the colon, a row of dots, or an indented key. */
const LAID_OUT_PAIR = /\S {2,}[:=] |\p{L}:(?: {2,}|\t+)\S|\.{4} |^\s{2,}\p{L}[^:]{0,40}: /u;
// "-----", or "[server]"
const HEADING_MARK = /^\s*(?:[-=]{3,}|\[[^\]]+\])$/;
// -------  -----
const COLUMN_RULE = /^ {0,8}-{2,200} {1,20}-{2}/;
/** One word, or a figure and its unit. */
const SHORT_VALUE = /^\S*\d\S*(?: \S+)?$|^\S+$/;

/** People write "Note: …" and "Alice: …" too, so a report must also be laid out like one, or hold figures. */
export function fitOfReport({ lines, rows, share }: Trial): number {
  const values = rows.map(({ value }) => String(value).slice(0, 200));
  if (values.filter((value) => SPEED.test(value)).length >= 2) return Math.max(share, 0.5);
  const aligned = lines.filter((line) => LAID_OUT_PAIR.test(line.slice(0, 200)));
  const hasHeading = lines.some((line) => HEADING_MARK.test(line));
  const short = values.filter((value) => SHORT_VALUE.test(value));
  const hasFigures = short.some((value) => /\d/.test(value));
  const isLaidOut = aligned.length >= Math.max(2, rows.length / 2) || (hasHeading && short.length >= rows.length / 2);
  const hasColonsApart = lines.filter((line) => line.includes(' : ')).length >= rows.length;
  const isReport =
    isLaidOut || (rows.length >= 3 && (hasFigures || hasColonsApart) && short.length >= rows.length * 0.6);
  if (rows.length < 2 || !isReport || share < 0.6) return 0;
  // Where columns are underlined, `table` should win if it can read the text.
  return share * (lines.some((line) => COLUMN_RULE.test(line)) ? 0.65 : 0.95);
}
