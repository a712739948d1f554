/** Reads a command line as chat clients deliver it: with curled quotes, long dashes, odd spaces and backticks. */

const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
// site="New York". Quotes group only around a whole word or value, so the apostrophe in o'brien@example.com stays.
const QUOTED = /(?<=^|[\s=,`])(?:"(?<inDouble>[^"\n]*)"|'(?<inSingle>[^'\n]*)')(?=[\s,=`]|$)/g;
// --where=site="New York"
const WORD = new RegExp(`[\\s\`]*(?<word>(?:${QUOTED.source}|[^\\s\`])+)`, 'y');
// `a b`, "a b" or 'a b'
const GROUPED_VERBATIM =
  /\s*(?:`(?!`)(?<inTicks>[^`\n]+)`|"(?<inDouble>[^"\n]*\s[^"\n]*)"|'(?<inSingle>[^'\n]*\s[^'\n]*)')(?=\s|$)/y;
// "\d+", with its quotes. It ends at a space or a code fence.
const BARE_VERBATIM = /\s*(?<word>(?:(?!```)\S)+)/y;
// A line break or ```, or else a backtick that does not open an option such as `--json`.
const OPENING = /^[^\S\n]*(?:(?<block>\n|```)|(?<span>`)(?![-–—]))/;
// The first row of a sheet, with a tab or a run of spaces between its cells and no option, or the start of JSON.
const SHEET_OR_JSON = /^ *(?:(?![^\n]*(?<!\S)[-–—]{1,2}[a-z])\S+(?: \S+)*(?:\t| {2})[^\n]*\n\s*\S|\{ ?"|\[ ?\{)/i;
const REST_OF_BLANK_LINE = /^[^\S\n]*\n?/;
// *example.com*
const BOLD_WORD = /^\*(?<word>[^*]+)\*$/;
// —json, which a phone makes of --json
const LONG_DASH_OPTION = /^[–—]-?(?=[a-z]{2})/i;
// `10.0.0.1 is down`
const CODE_SPAN = /^\s*`(?<text>[^`]+)`\s*$/;
// The "log" of ```log
const FENCE_LANGUAGE =
  /^(?:text|txt|plaintext|log|sh|bash|shell|console|json|jsonl|yaml|csv|ini|xml|html|ansi|powershell)\r?\n/;
const OUTER_LINE_BREAKS = /^\r?\n|\r?\n$/g;
// what's, this?
const SPOKEN_WORD = /^[\p{L}'’]+[,.?!]*$/u;
// example.com:443, with no space, quote or backtick
const UNQUOTED_WORD = /^[^\s"'`“”„‟‘’‚‛]+$/;

const FIRST_ROW_LENGTH = 1000;

export interface Words {
  /** The next word as the person meant it, without moving on. */
  peek(): string | undefined;
  next(): string | undefined;
  /** The next word with its quotes, dashes and backslashes as typed. */
  nextVerbatim(): string | undefined;
  /** What comes before the next word: a line break, a fence or the start of a sheet; a code span; or neither. */
  opening(): 'block' | 'span' | undefined;
  /** Takes all that is left, unsplit. */
  rest(): string;
}

export function wordsOf(line: string | readonly string[]): Words {
  return typeof line === 'string' ? new TypedWords(line) : new SplitWords(line);
}

/** Takes all the words that are left. */
export function allWords(words: Words): string[] {
  const all: string[] = [];
  for (let word = words.next(); word !== undefined; word = words.next()) all.push(word);
  return all;
}

class TypedWords implements Words {
  private position = 0;
  private readonly straight: string;

  constructor(private readonly line: string) {
    this.straight = straightenQuotes(line);
  }

  peek(): string | undefined {
    const { position } = this;
    const word = this.next();
    this.position = position;
    return word;
  }

  next(): string | undefined {
    const word = this.match(WORD)?.word;
    return word === undefined ? undefined : normaliseWord(word);
  }

  /** Backticks always group. Quotes group only what has a space in it; otherwise they are part of the word. */
  nextVerbatim(): string | undefined {
    const grouped = this.match(GROUPED_VERBATIM);
    return grouped ? (grouped.inTicks ?? grouped.inDouble ?? grouped.inSingle) : this.match(BARE_VERBATIM)?.word;
  }

  opening(): 'block' | 'span' | undefined {
    const rest = this.line.slice(this.position);
    const { block, span } = OPENING.exec(rest)?.groups ?? {};
    if (span) return 'span';
    // Split into words, these would lose their columns or their quotes.
    return block || SHEET_OR_JSON.test(rest.slice(0, FIRST_ROW_LENGTH)) ? 'block' : undefined;
  }

  rest(): string {
    const rest = this.line.slice(this.position).replace(REST_OF_BLANK_LINE, '');
    this.position = this.line.length;
    return rest;
  }

  private match(pattern: RegExp): RegExpExecArray['groups'] {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.straight);
    if (match) this.position = pattern.lastIndex;
    return match?.groups;
  }
}

class SplitWords implements Words {
  private readonly words: string[];

  constructor(words: readonly string[]) {
    // A shell does not split at a no-break space.
    this.words = words.flatMap((word) => word.split(/[\u00a0\u202f]+/));
  }

  peek(): string | undefined {
    const [word] = this.words;
    return word === undefined ? undefined : normaliseWord(straightenQuotes(word).replaceAll('`', ''));
  }

  next(): string | undefined {
    const word = this.peek();
    this.words.shift();
    return word;
  }

  nextVerbatim(): string | undefined {
    return this.words.shift();
  }

  opening(): undefined {
    return undefined;
  }

  rest(): string {
    return this.words.splice(0).join(' ');
  }
}

/** A space, a quote or a backtick would split or change the word when a button's line is read. */
export function survivesInButton(word: string): boolean {
  return UNQUOTED_WORD.test(word);
}

/** One character for one, so that positions in the line hold. */
function straightenQuotes(text: string): string {
  return text.replace(/[“”„‟]/g, '"').replace(/[‘’‚‛]/g, "'");
}

function normaliseWord(word: string): string {
  return word
    .replace(INVISIBLE, '')
    .replace(QUOTED, '$<inDouble>$<inSingle>')
    .replace(BOLD_WORD, '$<word>')
    .replace(LONG_DASH_OPTION, '--')
    .replace(/[‐‑–—−]/g, '-');
}

/** Takes away the code fences or the one code span around pasted text. */
export function unfence(text: string): string {
  const pieces = text.split('```');
  if (pieces.length === 1) return CODE_SPAN.exec(text)?.groups?.text ?? text;
  // Backticks in the middle of a line of a log, with no partner, are not a fence.
  if (pieces.length === 2 && pieces[0]?.trim()) return text;
  return pieces
    .map((piece, index) => (index % 2 ? piece.replace(FENCE_LANGUAGE, '') : piece).replace(OUTER_LINE_BREAKS, ''))
    .filter((piece) => piece.trim())
    .join('\n');
}

/** A few words such as "please" or "what is this?", which go with a paste but are no part of it. */
export function isSmallTalk(text: string): boolean {
  const words = text.trim().split(/ +/);
  return words.length <= 12 && words.every((word) => SPOKEN_WORD.test(word));
}
