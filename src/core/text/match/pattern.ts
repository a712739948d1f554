import { RE2JS, RE2JSSyntaxException } from 're2js';
import { NetdeskError } from '../../errors.js';
import { formatCount, quote } from '../../words.js';

export const MAX_PATTERN_LENGTH = 1000;
/** Matching costs the size of the compiled pattern for each character, and `(a{100}){10}` is short but large. */
const MAX_PROGRAM_SIZE = 5000;

export interface PatternOptions {
  readonly pattern: string;
  readonly literal?: boolean;
  readonly ignoreCase?: boolean;
}

/** What other engines have, and a linear-time one cannot. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^\(\?[=!]/, 'Lookahead is not supported. Match what follows too, and put the part you want in a group.'],
  [/^(?:\\[1-9k]|\(\?P=)/, 'Backreferences are not supported, because they cannot be matched in linear time.'],
  [/^(?:\(\?>|[*+?}]\+$)/, 'Atomic groups and possessive repeats are not supported, or needed: nothing backtracks.'],
  [/^\\K/, String.raw`\K is not supported. Put the part you want in a group.`],
];

// What only a regular expression has: (?, \d, [^, .* and {3
const PATTERN_SYNTAX = /\(\?|\\[dswb]|\[\^|[.\])][*+]|\{\d/;

/** The pattern never reaches `RegExp`, whose backtracking a pattern can make endless. */
export function compilePattern({ pattern, literal, ignoreCase }: PatternOptions): RE2JS {
  if (pattern === '') throw new NetdeskError('usage', 'The pattern is empty.');
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new NetdeskError('limit', `A pattern may have at most ${formatCount(MAX_PATTERN_LENGTH)} characters.`);
  }
  const flags = (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0) | (/\(\?<[=!]/.test(pattern) ? RE2JS.LOOKBEHINDS : 0);
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(literal ? RE2JS.quote(pattern) : pattern, flags);
  } catch (error) {
    if (error instanceof RE2JSSyntaxException) throw new NetdeskError('invalid', explain(pattern, error));
    throw error;
  }
  if (compiled.programSize() <= MAX_PROGRAM_SIZE) return compiled;
  throw new NetdeskError('limit', 'The pattern is too large once its repeats are written out. Use + or * for {n}.');
}

/** The pattern that matches just this text. */
export function escapePattern(text: string): string {
  return RE2JS.quote(text);
}

function explain(pattern: string, error: RE2JSSyntaxException): string {
  const place = error.getPattern() ?? '';
  const isPath = /^(?:[A-Za-z]:|\\)\\/.test(pattern);
  const unsupported = isPath ? undefined : UNSUPPORTED.find(([form]) => form.test(place))?.[1];
  if (unsupported) return unsupported;
  const reason = `${error.getDescription()}${place && place !== pattern ? ` at ${quote(place)}` : ''}`;
  const isPlainText = isPath || !PATTERN_SYNTAX.test(pattern);
  const advice = isPlainText ? ` To find that very text, add --literal or write ${escapePattern(pattern)}` : '';
  return `The pattern is not valid: ${reason}.${advice}`;
}

/** A field for each group: its name, or else its number. With no group, `match`. */
export function groupFields(compiled: RE2JS): string[] {
  const names = new Map(Object.entries(compiled.namedGroups()).map(([name, group]) => [group, name]));
  const groups = Array.from({ length: compiled.groupCount() }, (_, index) => names.get(index + 1) ?? String(index + 1));
  return groups.length > 0 ? groups : ['match'];
}
