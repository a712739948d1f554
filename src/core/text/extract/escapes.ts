import { isAt, matchAt } from '../../sticky-patterns.js';
import { type CharacterSet, characterSet, includes } from './characters.js';

/** Stands for a percent escape that separates two tokens, but does not end the URL that it is in. */
export const ENCODED = '\x1a';
/** Stands for an escaped line break, which separates two tokens but begins no new line of the file. */
const BREAK = '\v';

interface Escape {
  /** The escape's first character, and those that may follow it: enough to pass over most without a pattern. */
  readonly marker: string;
  readonly followers: CharacterSet;
  readonly pattern: RegExp;
  readonly read: (written: string, text: string, at: number) => string;
}

/** What follows ESC in a terminal's control sequence. */
const SEQUENCE = String.raw`(?:\[[\d;:?]{0,40}[A-Za-z]|\(B)`;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };
/** In C:\temp and \\nas\tools, "\t" is no tab. JSON would have doubled those backslashes. */
const IN_WINDOWS_PATH = /(?<=(?:\b[A-Za-z]:|(?<![^\s"'=])\\\\\w[\w.-]{0,60})(?:\\[^\s"\\]{1,60}){0,12})/y;

/** A colour may begin inside a token, as grep's does. A move of the cursor is a gap. */
function readSequence(written: string): string {
  return /[mKB]$/.test(written) ? '' : ' ';
}

function character(code: number): string {
  return code < 0x20 || code > 0xffff ? BREAK : String.fromCharCode(code);
}

function readBackslash(written: string, text: string, at: number): string {
  const letter = written.slice(written[1] === '\\' ? 2 : 1);
  if (letter === '') return written;
  if (letter.length > 1) {
    return /[[(]/.test(letter) ? readSequence(letter) : character(Number.parseInt(letter.slice(1), 16));
  }
  if (!'nrt'.includes(letter)) return letter;
  return isAt(IN_WINDOWS_PATH, text, at) ? written : BREAK;
}

function readEntity(written: string): string {
  const name = written.slice(1, -1);
  return ENTITIES[name] ?? character(Number(name.replace('#', '0')));
}

function readPercent(written: string): string {
  const decoded = String.fromCharCode(Number.parseInt(written.slice(-2), 16));
  return '@:/.-_'.includes(decoded) ? decoded : ENCODED;
}

function readDefanged(written: string): string {
  const inner = written.slice(1, -1).trim().toLowerCase();
  return inner === 'dot' ? '.' : inner === 'at' ? '@' : inner;
}

// example[.]com, lee (at) example.com, hxxp[://]
const DEFANGED = /[[({] ?(?:\.|@|dot|at) ?[\])}](?= ?\w)|\[(?::|:\/\/|\/)\]/iy;

const BACKSLASHED = new RegExp(
  [
    String.raw`\\(?:u001[bB]|x1[bB]|033|e)${SEQUENCE}`,
    String.raw`\\u[\da-fA-F]{4}|\\x(?!86|64)[0-7][\da-fA-F]`,
    String.raw`\\\\[nrt](?=\d{1,3}\.\d)`, // JSON inside JSON
    String.raw`\\[nrt/\\]`,
    String.raw`(?<=\d)\\\.(?=\d)|\\\.(?=[\w-]{1,63}\\\.|(?:com|net|org)\b)`, // a dot in a pattern, but not C:\x\.ssh
  ].join('|'),
  'y',
);

const PERCENT: Escape = {
  marker: '%',
  followers: characterSet('0234567'),
  // Not after a quote, where it is the wildcard of an SQL pattern.
  pattern: /(?<!')%(?:25)?(?:0[09ad]|2[\da-f]|3[a-f]|40|5[b-f]|60|7[b-e])/iy,
  read: readPercent,
};

const ESCAPES: readonly Escape[] = [
  { marker: '\x1b', followers: characterSet('[('), pattern: new RegExp(`.${SEQUENCE}`, 'y'), read: readSequence },
  { marker: '^', followers: characterSet('['), pattern: new RegExp(`..${SEQUENCE}`, 'y'), read: readSequence },
  // rsyslog writes a control character as # and three octal digits.
  {
    marker: '#',
    followers: characterSet('0'),
    pattern: new RegExp(`#033${SEQUENCE}|#0(?:00|11|12|15)`, 'y'),
    read: (written) => (written.length > 4 ? readSequence(written) : BREAK),
  },
  {
    marker: '\\',
    followers: characterSet('\\nrt/.ux0e'),
    pattern: BACKSLASHED,
    read: readBackslash,
  },
  {
    marker: '&',
    followers: characterSet('algqn#'),
    pattern: /&(?:amp|[lg]t|quot|apos|nbsp|#\d{2,5}|#x[\da-f]{2,4});/iy,
    read: readEntity,
  },
  { marker: '[', followers: characterSet('.@:/dDaA '), pattern: DEFANGED, read: readDefanged },
  { marker: '(', followers: characterSet('.@dDaA'), pattern: DEFANGED, read: readDefanged },
  { marker: '{', followers: characterSet('.@dDaA'), pattern: DEFANGED, read: readDefanged },
];

const ESCAPES_AND_PERCENT = [...ESCAPES, PERCENT];

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly plain: string;
  /** Where `plain` ends in the plain text. */
  plainEnd: number;
}

/**
 * A text with colour codes, the escapes of JSON, HTML and URLs, and defanging undone, so that no recogniser needs to
 * know them. It can tell where each place came from.
 */
export class PlainText {
  readonly text: string;
  private readonly edits: Edit[] = [];

  constructor(
    readonly written: string,
    { keepPercents = false } = {},
  ) {
    const found: Edit[] = [];
    for (const kind of keepPercents ? ESCAPES : ESCAPES_AND_PERCENT) findEdits(kind, written, found);
    let [text, done] = ['', 0];
    for (const edit of found.sort((a, b) => a.start - b.start)) {
      if (edit.start < done) continue;
      text += written.slice(done, edit.start) + edit.plain;
      done = edit.end;
      edit.plainEnd = text.length;
      this.edits.push(edit);
    }
    this.text = text + written.slice(done);
  }

  get hasEscapes(): boolean {
    return this.edits.length > 0;
  }

  /** A stretch of the text with its escapes. */
  writtenBetween(start: number, end: number): string {
    return this.written.slice(this.writtenStart(start), this.writtenEnd(end));
  }

  /** Where the character at this place was written. */
  writtenStart(at: number): number {
    const edit = this.lastEdit(at, false);
    return edit ? edit.end + at - edit.plainEnd : at;
  }

  /** Where the character before this place ended. */
  writtenEnd(at: number): number {
    const edit = this.lastEdit(at, true);
    return edit ? edit.end + at - edit.plainEnd : at;
  }

  /** The last edit before a place. A colour code that was removed right there is outside a token either way. */
  private lastEdit(at: number, isEnd: boolean): Edit | undefined {
    let [low, high] = [0, this.edits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const { plain, plainEnd } = this.edits[middle] as Edit;
      if (plainEnd < at || (plainEnd === at && !(isEnd && plain === ''))) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? undefined : this.edits[low - 1];
  }
}

function findEdits({ marker, followers, pattern, read }: Escape, text: string, edits: Edit[]): void {
  for (let at = text.indexOf(marker); at >= 0; at = text.indexOf(marker, at + 1)) {
    const written =
      at + 1 < text.length && includes(followers, text.charCodeAt(at + 1)) && matchAt(pattern, text, at)?.[0];
    if (!written) continue;
    const plain = read(written, text, at);
    const end = at + written.length;
    // "lee [at] example [dot] org" has spaces that belong to the defanging.
    const margin = pattern === DEFANGED && text[at - 1] === ' ' && text[end] === ' ' ? 1 : 0;
    if (plain !== written) edits.push({ start: at - margin, end: end + margin, plain, plainEnd: 0 });
    at = end - 1;
  }
}
