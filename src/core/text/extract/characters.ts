/**
 * The letters beyond ASCII that a name may hold, for use in a character class. Scripts that are written without
 * spaces are left out on purpose: there, a name or an address touches the prose around it.
 */
export const LETTERS = '\xc0-\xd6\xd8-\xf6\xf8-\u024f\u0300-\u052f\u05d0-\u05ea\u0620-\u064a\u0900-\u0963\u1e00-\u1eff';

/** A table by UTF-16 unit, from a character class that holds only characters and ranges. */
export function characterSet(members: string): Uint8Array {
  const set = new Uint8Array(0x10000);
  for (const [, first = '', last = first] of members.matchAll(/(.)(?:-(.))?/gs)) {
    set.fill(1, first.charCodeAt(0), last.charCodeAt(0) + 1);
  }
  return set;
}

/** Where the run of members that ends at `at` begins, going no further back than `floor`. */
export function runStart(set: Uint8Array, text: string, at: number, floor: number): number {
  let start = at;
  while (start > floor && set[text.charCodeAt(start - 1)]) start--;
  return start;
}

export function runEnd(set: Uint8Array, text: string, at: number): number {
  let end = at;
  while (end < text.length && set[text.charCodeAt(end)]) end++;
  return end;
}

/** Tests a sticky pattern at one place. With a lookbehind, that is how a recogniser asks what comes before a token. */
export function isAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
