import { NetdeskError } from '../../../../errors.js';
import type { Json } from '../../../../json.js';
import { formatMegabytes, MEGABYTE } from '../../../../words.js';
import type { Line } from '../../format.js';
import { MAX_JSON_DEPTH, readJson, withoutSlips } from './objects.js';

export const MAX_DOCUMENT_LENGTH = 32 * MEGABYTE;
/** No token of JSON spans two lines. This takes one, with the space before it. */
const TOKEN =
  /\s*(?:(?<opener>[[{])|(?<closer>[\]}])|[,:]|"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|true|false|null|NaN|-?Infinity)/y;
/** After such a line, closing the open brackets gives a valid document. */
const ENDS_VALUE = /[,\]}]$/;

export interface JsonDocument {
  /** `undefined` if the lines are no JSON after all. */
  readonly value: Json | undefined;
  /** The brackets were closed here, because the text ended early. */
  readonly isCut: boolean;
  readonly unusedLines: readonly Line[];
}

/** Gathers the lines of one JSON document, and tells by its brackets when it is whole. */
export class DocumentLines {
  readonly lines: Line[] = [];
  private length = 0;
  /** The brackets that would close the document now. */
  private closers = '';
  private lastValue = { lines: 0, closers: '' };

  get isWhole(): boolean {
    return this.lines.length > 0 && this.closers === '';
  }

  /** False, with nothing taken, if the line cannot be the next one of the document. */
  add(line: Line): boolean {
    const { text } = line;
    const closers = this.lines.length > 0 || /^\s*[[{]/.test(text) ? this.closersAfter(text) : undefined;
    if (closers === undefined) return false;
    this.closers = closers;
    this.lines.push(line);
    if (ENDS_VALUE.test(text)) this.lastValue = { lines: this.lines.length, closers };
    this.length += text.length;
    if (this.length <= MAX_DOCUMENT_LENGTH) return true;
    const limit = formatMegabytes(MAX_DOCUMENT_LENGTH);
    throw new NetdeskError(
      'limit',
      `A JSON document may be ${limit}. With an object a line (jq -c), any size is read.`,
    );
  }

  read(): JsonDocument {
    const { lines, closers } = this.lastValue;
    const written = this.lines.slice(0, lines).map(({ text }) => text);
    const text = written.join('\n').replace(/,$/, '') + closers;
    const value = readJson(text) ?? readJson(withoutSlips(text));
    return { value, isCut: closers !== '', unusedLines: this.lines.slice(value === undefined ? 0 : lines) };
  }

  private closersAfter(text: string): string | undefined {
    let { closers } = this;
    for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
      const token = TOKEN.exec(text)?.groups;
      if (!token || (token.closer && token.closer !== closers[0]) || closers.length > MAX_JSON_DEPTH) return undefined;
      if (token.opener) closers = (token.opener === '{' ? '}' : ']') + closers;
      if (token.closer) closers = closers.slice(1);
    }
    return closers;
  }
}
