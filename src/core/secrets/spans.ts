import { isAt, matchAt } from '../sticky-patterns.js';

export type SecretSpan = readonly [start: number, end: number];

/** A value in a configuration or on a command line: one word, or anything in quotes, which may be left open. */
export const WORD_OR_QUOTED = String.raw`\\"(?:(?!\\").)*(?:\\")?|"(?:[^"\\\n]|\\.?)*"?(?![^\s;,}\]'])|'[^'\n]*'(?![^\s;,}\]"])|\S+`;

const MAX_QUOTED = 4096;
const QUOTES = ['\\"', '"', "'"];
/** What may follow a statement: the `;` of Junos, and its comment. */
const END_OF_STATEMENT = /;[ \t]*(?:$|[\r\n#}])/y;

/** The part of a match of `WORD_OR_QUOTED` that is the value itself, without the quotes and the `;` around it. */
export function unquoted(text: string, start: number, end: number): SecretSpan {
  const quote = QUOTES.find((mark) => text.startsWith(mark, start));
  if (quote) {
    const isClosed = end - start >= 2 * quote.length && text.endsWith(quote, end);
    return [start + quote.length, isClosed ? end - quote.length : end];
  }
  return [start, isAt(END_OF_STATEMENT, text, end - 1) ? end - 1 : endInsideQuotes(text, start, end)];
}

/** An opening quote that is still open at the place where this is tested. */
const OPEN_QUOTE_BEFORE = /(?<=(?:^|[\s=:(,[{])(?<quote>["'])[a-z][^"'\n]{0,200})/iy;

/** In `-H "Cookie: a=b" -v`, the value ends with the quoted text that holds its key. */
export function endInsideQuotes(text: string, start: number, end: number): number {
  const quote = matchAt(OPEN_QUOTE_BEFORE, text, start)?.groups?.quote;
  if (!quote) return end;
  const closing = text
    .slice(start, Math.min(end, start + MAX_QUOTED))
    .search(quote === '"' ? CLOSING_DOUBLE_QUOTE : CLOSING_SINGLE_QUOTE);
  return closing > 0 ? start + closing : end;
}

const CLOSING_DOUBLE_QUOTE = /(?<!\\)"(?=$|[\s,;)\]}])/;
const CLOSING_SINGLE_QUOTE = /(?<!\\)'(?=$|[\s,;)\]}])/;

/** The same stretches in order, with those that overlap joined. */
export function joinSpans(spans: SecretSpan[]): SecretSpan[] {
  if (spans.length === 0) return spans;
  const joined: [number, number][] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) joined.push([start, end]);
  }
  return joined;
}
