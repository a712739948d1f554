import { endianness } from 'node:os';

/**
 * The letters beyond ASCII that a name may hold, for use in a character class. Scripts that are written without
 * spaces are left out on purpose: there, a name or an address touches the prose around it.
 */
export const LETTERS = '\xc0-\xd6\xd8-\xf6\xf8-\u024f\u0300-\u052f\u05d0-\u05ea\u0620-\u064a\u0900-\u0963\u1e00-\u1eff';

export const WINDOW_LENGTH = 64 * 1024;

/**
 * The UTF-16 units of the text that is being scanned. They are read about twice as fast here as from the string.
 *
 * The rule: `ScanWindow.load` fills this one array, and it holds that window's text until the next `load` on this
 * thread. So a scan never awaits and never starts another scan, and no place is read here once its scan has ended.
 * `unitAt`, `runStart`, `runEnd`, `hashOf`, `addressAt`, `TriggerFinder`, `Counter` and `TokenCache` all read it. Passing the
 * array to them instead made the scan about 9% slower, because the compiler can no longer treat it as a constant.
 *
 * It is long enough for a window that placeholders have made longer.
 */
export const UNITS = new Uint16Array(10 * WINDOW_LENGTH);
/** From here on, `UNITS` holds one value that is not written in its canonical form. */
export const SCRATCH_START = 8 * WINDOW_LENGTH;
/** The compiler treats this name as a constant, and an exported one not. */
const units = UNITS;
const BYTES = Buffer.from(UNITS.buffer);
const IS_BIG_ENDIAN = endianness() === 'BE';
// a-z, _
const CLASS_MEMBER = /(?<first>.)(?:-(?<last>.))?/gs;

/** Line breaks follow the text, so that its end ends a token like any other. */
export function loadUnits(text: string): void {
  if (text.length + 2 > SCRATCH_START) throw new Error('The text is longer than a window may be.');
  const length = BYTES.write(text, 'utf16le');
  if (IS_BIG_ENDIAN) BYTES.subarray(0, length).swap16();
  UNITS.fill(0x0a, text.length, text.length + 2);
}

/** Returns where the value ends. */
export function writeToScratch(value: string): number {
  for (let at = 0; at < value.length; at++) units[SCRATCH_START + at] = value.charCodeAt(at);
  return SCRATCH_START + value.length;
}

/** One bit of `MEMBERSHIP`. */
export type CharacterSet = number;

const MEMBERSHIP = new Int32Array(0x10000);
let nextSet: CharacterSet = 1;

/** The UTF-16 units of a character class that holds only characters and ranges. */
export function* unitsOf(members: string): Generator<number> {
  for (const { groups } of members.matchAll(CLASS_MEMBER)) {
    const { first = '', last = first } = groups ?? {};
    for (let unit = first.charCodeAt(0); unit <= last.charCodeAt(0); unit++) yield unit;
  }
}

export function characterSet(members: string): CharacterSet {
  const set = nextSet;
  if (set < 0) throw new Error('There are more character sets than bits.');
  nextSet <<= 1;
  for (const unit of unitsOf(members)) MEMBERSHIP[unit] = (MEMBERSHIP[unit] as number) | set;
  return set;
}

export function includes(set: CharacterSet, unit: number): boolean {
  return ((MEMBERSHIP[unit] as number) & set) !== 0;
}

export function unitAt(at: number): number {
  return at < 0 ? 0x0a : (units[at] as number);
}

/** Where the run of members that ends at `at` begins, going no further back than `limit`. */
export function runStart(set: CharacterSet, at: number, limit: number): number {
  let start = at;
  while (start > limit && includes(set, units[start - 1] as number)) start--;
  return start;
}

export function runEnd(set: CharacterSet, at: number): number {
  let end = at;
  while (includes(set, units[end] as number)) end++;
  return end;
}

/** Every step can be undone, so two seeds never give an empty stretch one hash. */
export function hashOf(start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 1 < end; at += 2) {
    hash = Math.imul(hash ^ (units[at] as number) ^ ((units[at + 1] as number) << 8), 0x9e3779b1);
  }
  if (at < end) hash ^= units[at] as number;
  hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b);
  return hash ^ (hash >>> 16);
}
