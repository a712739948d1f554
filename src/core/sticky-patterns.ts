/** Tests a sticky pattern at one place. With a lookbehind, that is how to ask what comes before a token. */
export function isAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** One sticky pattern that matches where any of these does, whatever the letter case. */
export function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'iy');
}

/** A sticky pattern for the place right after any of these. */
export function after(...patterns: RegExp[]): RegExp {
  return new RegExp(`(?<=${anyOf(...patterns).source})`, 'iy');
}
