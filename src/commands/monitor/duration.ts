import { NetdeskError } from '../../core/errors.js';
import { quote } from '../../core/words.js';

const UNITS: readonly (readonly [names: string, ms: number])[] = [
  ['ms', 1],
  ['s sec secs second seconds', 1000],
  ['m min mins minute minutes', 60_000],
  ['h hr hrs hour hours', 3_600_000],
  ['d day days', 86_400_000],
  ['w week weeks', 7 * 86_400_000],
];
// The "1h" and the "30 min" of "1h 30 min"
const AMOUNT = /(?<number>\d{1,9}(?:\.\d{1,9})?) ?(?<unit>[a-z]+) ?/gy;
// 90 or 0.5
const BARE_NUMBER = /^\d+(?:\.\d+)?$/;

/** Reads 30s, 5m, 1h30m or 2d as milliseconds. A number alone is seconds, as it is for sleep and watch. */
export function parseDuration(written: string, option: string): number {
  const typed = written.trim().toLowerCase();
  const text = BARE_NUMBER.test(typed) ? `${typed}s` : typed;
  let [ms, length] = [0, 0];
  for (const { 0: whole, groups: { number, unit = '' } = {} } of text.matchAll(AMOUNT)) {
    ms += Number(number) * (UNITS.find(([names]) => names.split(' ').includes(unit))?.[1] ?? Number.NaN);
    length += whole.length;
  }
  if (length === text.length && ms >= 1) return Math.round(ms);
  throw new NetdeskError('usage', `${option} must be a time such as 30s, 5m, 1h30m or 2d, not ${quote(written)}.`);
}
