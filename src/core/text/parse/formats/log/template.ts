import { joinValues, VARIABLE } from './variables.js';

const SEPARATOR = /([\s=,;:()[\]{}"'`<>|@]+|\.$)/;
const MAX_WORDS = 60;
/** Two messages that differ in one of these words tell of different events. */
const STATES = new Set(
  [
    'true false yes no not on off up down ok in out from to open close closed start stop begin end',
    'enabled disabled active inactive online offline connected disconnected started stopped',
    'success succeeded successful failure failed error warning allow deny accept drop accepted rejected denied',
    'refused unreachable timeout expired aborted crashed killed lost',
    'get post put patch delete head options',
  ].flatMap((words) => words.split(' ')),
);
// "user ", "username=", "for user '" or "database "
const BEFORE_NAME = /(?:(?:user(?:name)?|account|database|table) |(?:user|name|login|host|id)["']? ?[=:] ?)["'`[<]?$/i;
const OUTCOME_KEYS = new Set(['err', 'error', 'reason', 'result', 'status', 'state', 'action', 'event']);
// what follows the key in reason=busy, state 'Idle' or "status": "late"
const BEFORE_OUTCOME = /^ ?= ?$|["']$/;
const QUOTE_BEFORE = /["'`]$/;
const QUOTE_AFTER = /^["'`]/;

/** The words of a pattern, and the punctuation between them. */
export class Template {
  readonly words: string[];
  /** Only templates with the same punctuation are compared. */
  readonly punctuation: string;
  private readonly separators: readonly string[];

  constructor(shape: string) {
    const pieces = shape.split(SEPARATOR, 2 * MAX_WORDS);
    this.words = pieces.filter((_, index) => index % 2 === 0);
    this.separators = pieces.filter((_, index) => index % 2 === 1);
    this.punctuation = this.separators.join('x');
    // The rest of a very long message is one value.
    if (pieces.length === 2 * MAX_WORDS) this.words.push(VARIABLE);
  }

  /**
   * `same` if the two differ only where one has a value or both have a name. A number is the place of the one
   * other word in which they differ. That word may be a value too, which only more messages can tell.
   */
  compare(other: Template): 'same' | 'different' | number {
    let [shared, varied] = [0, 0];
    let doubtful: number | undefined;
    for (let index = 0; index < this.words.length; index++) {
      const [ours = '', theirs = ''] = [this.words[index], other.words[index]];
      if (ours === theirs) shared += ours === VARIABLE || ours === '' ? 0 : 1;
      else if (isState(ours) || isState(theirs) || this.isOutcome(index)) return 'different';
      else if (ours === VARIABLE || theirs === VARIABLE || this.isName(index)) varied++;
      else if (doubtful === undefined) doubtful = index;
      else return 'different';
    }
    if (varied === 0 && doubtful === undefined) return 'same';
    return shared < Math.max(2, varied) ? 'different' : (doubtful ?? 'same');
  }

  /** Makes a value of each word in which the other differs. */
  widen(other: Template): void {
    for (const [index, word] of other.words.entries()) if (word !== this.words[index]) this.words[index] = VARIABLE;
  }

  toString(): string {
    const text = this.words.map((word, index) => word + (this.separators[index] ?? '')).join('');
    return joinValues(text).replaceAll(VARIABLE, '<*>');
  }

  /** Whether the word before this one says that it tells what happened: `reason=busy`, `state 'Idle'`. */
  private isOutcome(index: number): boolean {
    return OUTCOME_KEYS.has(this.words[index - 1] ?? '') && BEFORE_OUTCOME.test(this.separators[index - 1] ?? '');
  }

  /** Whether the words around this one say that it is a name: "user ann", "for ann from", or quotes. */
  private isName(index: number): boolean {
    const { words, separators } = this;
    const [before = '', after = ''] = [separators[index - 1], separators[index]];
    if (QUOTE_BEFORE.test(before) && QUOTE_AFTER.test(after)) return !after.includes(':');
    return (words[index - 1] === 'for' && words[index + 1] === 'from') || BEFORE_NAME.test(words[index - 1] + before);
  }
}

function isState(word: string): boolean {
  return STATES.has(word.toLowerCase());
}
