import { PRIVATE_KEY_BEGIN } from '../../secrets/shapes.js';
import { indentOf } from './sections.js';
import { type Sensitive, type SensitiveKind, sensitiveIn } from './sensitive.js';

// A value may go on over several lines. Each line gets the value's placeholder, so that line numbers are kept.

/** The stretch of a line that belongs to the value, and whether the value goes on in the next. */
type ContinuedSpan = { readonly start: number; readonly end: number; readonly goesOn: boolean };

interface OpenValue {
  readonly kind: SensitiveKind;
  readonly value: string;
  /** Whether its first line held none of it, so that the next may hold all. */
  isEmpty: boolean;
  readonly pieceOf: (line: string) => ContinuedSpan;
}

const NONE: ContinuedSpan = { start: 0, end: 0, goesOn: false };
// Private-Lines: 14
const PUTTY_KEY_BEGIN = /^Private-Lines: \d/;
/** Base64 at the end of a line, which may begin with a quotation mark of a mail or the time of a log. */
const KEY_LINE = /(?<![\w+/=])(?<data>[\w+/=]+)[\\"',\s]{0,8}$/;
const KEY_HEADER = /^[\s>#]*(?:$|(?:Proc-Type|DEK-Info|Version|Comment): )/;
const KEY_END = /-{4} ?END /;
const MIN_KEY_LINE = 16;
const ONLY_KEY_DATA = /^[\s>#"']*[\w+/=]+[\s\\"',]*$/;

function privateKeyPiece(line: string): ContinuedSpan {
  if (KEY_HEADER.test(line)) return { ...NONE, goesOn: true };
  const end = line.search(KEY_END);
  const body = end < 0 ? line : line.slice(0, end).replace(/-$/, '');
  const match = KEY_LINE.exec(body);
  const data = match?.groups?.data ?? '';
  const isData = data.length >= MIN_KEY_LINE || data.endsWith('=') || ONLY_KEY_DATA.test(body);
  return match && isData ? { start: match.index, end: match.index + data.length, goesOn: end < 0 } : NONE;
}

const REST_OF_QUOTED = /^(?<indent>\s*)(?<rest>(?:[^"\\]|\\.)*)/;
const REST_OF_WORD = /^(?<indent>\s*"?)(?<rest>(?<=")(?:[^"\\]|\\.)*|[^\s\\]*)/;

/** RouterOS breaks a long line with a backslash, before a value or inside it. */
function afterBackslash(isQuoted: boolean): OpenValue['pieceOf'] {
  let pattern = isQuoted ? REST_OF_QUOTED : REST_OF_WORD;
  return (line) => {
    const { indent = '', rest = '' } = pattern.exec(line)?.groups ?? {};
    if (indent.endsWith('"')) pattern = REST_OF_QUOTED;
    const end = indent.length + rest.length;
    return { start: indent.length, end, goesOn: line.slice(end) === '\\' };
  };
}

/** YAML's `password: |` is followed by lines that are indented further. */
function inYamlBlock(indent: number): OpenValue['pieceOf'] {
  return (line) => {
    const start = indentOf(line);
    if (start === line.length) return { ...NONE, goesOn: true };
    return start > indent ? { start, end: line.trimEnd().length, goesOn: true } : NONE;
  };
}

const YAML_BLOCK = /^[|>][+-]?$/;

/** Follows the values that go on beyond their line. */
export class ContinuationReader {
  private open: OpenValue | undefined;
  private opened = 0;

  /** Takes what was found in a line alone, and returns that with the pieces of longer values. */
  read(line: string, found: Sensitive[]): Sensitive[] {
    const piece = this.continueValue(line);
    const own = found.length === 0 ? found : found.flatMap((one) => this.beginValue(line, one));
    if (!this.open && beginsPrivateKey(line)) this.begin('secret', privateKeyPiece);
    return piece ? [...own, piece] : own;
  }

  private continueValue(line: string): Sensitive | undefined {
    if (!this.open) return undefined;
    const { kind, value, pieceOf, isEmpty } = this.open;
    this.open.isEmpty = false;
    const { start, end, goesOn } = pieceOf(line);
    if (!goesOn) this.open = undefined;
    if (start === end) return undefined;
    return isEmpty && !goesOn ? sensitiveIn(line, kind, start, end) : { kind, value, start, end };
  }

  /** The part of a finding that is on this line. */
  private beginValue(line: string, found: Sensitive): Sensitive[] {
    const { kind, value, start, end } = found;
    if (kind === 'secret' && YAML_BLOCK.test(value)) {
      this.begin(kind, inYamlBlock(indentOf(line)));
      return [];
    }
    if (!line.endsWith('\\') || end < line.length - 1) return [found];
    // "password=abc \" ends before the break, although the search may have taken the backslash.
    const isQuoted = line[start - 1] === '"';
    const own = line.slice(start, -1);
    if (!isQuoted && own.endsWith(' ')) return [{ ...found, value: own.trimEnd(), end: start + own.trimEnd().length }];
    this.begin(kind, afterBackslash(isQuoted), own === '');
    return own === '' ? [] : [{ kind, value: this.open?.value ?? value, start, end: line.length - 1 }];
  }

  /** A value in pieces is not compared with others, so it gets a text that no line can hold. */
  private begin(kind: SensitiveKind, pieceOf: OpenValue['pieceOf'], isEmpty = false): void {
    this.open = { kind, value: `\n${this.opened++}`, isEmpty, pieceOf };
  }
}

function beginsPrivateKey(line: string): boolean {
  if (line.includes('BEGIN ')) return PRIVATE_KEY_BEGIN.test(line) && !KEY_END.test(line);
  return PUTTY_KEY_BEGIN.test(line);
}
