import { PRIVATE_PARAMETER } from '../../core/bot/parameters.js';
import type { Button } from '../../core/bot/reply.js';
import type { Request } from '../../core/bot/request.js';
import { wordsOf } from '../../core/bot/typed-line.js';

export const PRIVATE_OPTION = `--${PRIVATE_PARAMETER.name}`;

// "--private dns example.com" and "10.0.0.1 —private"
const OPTION_AT_EITHER_END = /^\s*(?:--|[–—]-?)private(?:[^\S\n]+|$|(?=\n))|(?<!\s--)\s(?:--|[–—]-?)private\s*$/gi;
// --private, -private, and the mistaken --private=yes
const OPTION_WORD = /^--?private(?:=|$)/i;

/**
 * Whether a line asks for a private answer. An adapter must know that before the line is parsed, and also when it cannot
 * be parsed, so the option counts wherever it stands. It is taken off either end, where it would pass for pasted text.
 */
export function readPrivacy<Line extends Request['line']>(line: Line): { line: Line; isPrivate: boolean } {
  if (!/private/i.test(String(line))) return { line, isPrivate: false };
  const rest = typeof line === 'string' ? (line.replace(OPTION_AT_EITHER_END, '') as Line) : line;
  return { line: rest, isPrivate: hasOption(line) };
}

/** A click on a private message is answered in private too. */
export function privateButton(button: Button): Button {
  return { ...button, argv: [...button.argv, PRIVATE_OPTION] };
}

function hasOption(line: Request['line']): boolean {
  const words = wordsOf(line);
  for (let word = words.next(); word !== undefined; word = words.next()) {
    if (OPTION_WORD.test(word)) return true;
  }
  return false;
}
