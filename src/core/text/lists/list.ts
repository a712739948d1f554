import { NetdeskError } from '../../errors.js';
import { listOf, plural } from '../../words.js';

/** One value of a list, not checked yet. An address is joined to its mask. */
export interface ListItem {
  readonly text: string;
  /** Absent where the list has no lines to speak of. */
  readonly line?: number;
  /** What the list calls it: a cell of its row, a comment, a key. */
  readonly name?: string;
  /** What a rule does with it. */
  readonly action?: ListAction;
}

export type ListAction = 'permit' | 'deny';

export interface ListOptions {
  /** The heading or number of a sheet's column, a JSON key, or `source` or `destination` for rules. */
  readonly column?: string;
  /** Whether a word is meant as a value, valid or not. */
  readonly isValue: (word: string) => boolean;
  /** Each value is judged by itself. So every column and both sides of a rule are taken, and no meaning can be lost. */
  readonly takesEverything?: boolean;
}

/** Yields the items, and adds a sentence to `notes` for each thing that it chose or left out. */
export type ListItems = Generator<ListItem, void>;

// permit, and the name of a list such as allowed_ips or whitelist
const PERMIT_WORD = /^(?:permit|allow|accept|pass|(?:allow|white)_?list|allowed(?:_?[a-z]+)?)$/i;
const DENY_WORD = /^(?:deny|drop|reject|block|(?:deny|block|black)_?list|(?:denied|blocked)(?:_?[a-z]+)?)$/i;
// except, excluded_ranges or notAddresses
const EXCEPTION_KEY = /^(?:[Ee]xcept|[Ee]xclude|not[A-Z_])/;

export const TAKES_AWAY = 'takes addresses away, which a plain list cannot say. Use subnet exclude for that.';

export function actionOf(word: string): ListAction | undefined {
  return PERMIT_WORD.test(word) ? 'permit' : DENY_WORD.test(word) ? 'deny' : undefined;
}

/** Whether the values under a key are taken away from those beside it. */
export function isExceptionKey(key: string): boolean {
  return EXCEPTION_KEY.test(key);
}

export function errorOnLine(line: number | undefined, message: string): NetdeskError {
  return new NetdeskError('invalid', line === undefined ? message : `Line ${line}: ${message}`);
}

const NAMED_LINES = 5;

/** The lines that one note is about. */
export class NotedLines {
  private count = 0;
  private readonly first: string[] = [];

  add(line: number): void {
    if (this.count++ < NAMED_LINES) this.first.push(String(line));
  }

  /** The sentence, given "line 3", "lines 1 and 3" or "9 lines (1, 3, …)". None if there is no line. */
  notes(sentence: (lines: string) => string): string[] {
    const { count, first } = this;
    if (count > first.length) return [sentence(`${plural(count, 'line')} (${first.join(', ')}, …)`)];
    return count === 0 ? [] : [sentence(`${count === 1 ? 'line' : 'lines'} ${listOf(first)}`)];
  }
}
