import { widthOf } from '../../../width.js';

/** Text and the screen columns that it covers; `end` is one past the last. */
export interface WordSpan {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A cell for each column; `undefined` is an empty one. */
export type Cells = readonly (WordSpan | undefined)[];

/** `placeholder` is what programs print for no value, such as `-` or `N/A`. `mixed` has both digits and other signs. */
export type CellKind = 'placeholder' | 'number' | 'address' | 'mixed' | 'word';

const TAB_STOP = 8;
const NOT_ONE_COLUMN_WIDE = /[^ -~]/;
/** The space before a word, and the word. The groups are numbered, because this runs on every word. */
const SPACED_WORD = /(\s*)(\S+)/gy;
// -1,024.5%
const NUMBER = /^[-+]?\d[\d,]*(?:\.\d+)?%?$/;
// 192.0.2.1:22, 2001:db8::1, 00:00:5e:00:53:01, 0000.5e00.5301
const ADDRESS =
  /^\W{0,3}(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{0,4}::|(?:[\da-f]{1,4}[:-]){5}|(?:[\da-f]{4}[.-]){2}[\da-f]{4})/i;
const PLACEHOLDER = /^(?:[^\p{L}\d]+|n\/?a|<?none>?|never|unknown|unassigned|auto|any)$/iu;

export function wordSpansOf(line: string): WordSpan[] {
  const words: WordSpan[] = [];
  // In plain ASCII, which nearly every line is, an index is a screen column.
  if (!NOT_ONE_COLUMN_WIDE.test(line)) {
    for (let start = 0, end = 0; start < line.length; start = end + 1) {
      end = line.indexOf(' ', start);
      if (end === -1) end = line.length;
      if (end > start) words.push({ text: line.slice(start, end), start, end });
    }
    return words;
  }
  let end = 0;
  for (const [, gap = '', text = ''] of line.matchAll(SPACED_WORD)) {
    let start = end;
    for (const space of gap) start += space === '\t' ? TAB_STOP - (start % TAB_STOP) : widthOf(space);
    end = start + widthOf(text);
    words.push({ text, start, end });
  }
  return words;
}

export function spanOverBoth(left: WordSpan, right: WordSpan): WordSpan {
  return { text: left.text + ' '.repeat(right.start - left.end) + right.text, start: left.start, end: right.end };
}

/** Joins each word to the text before it where `belongs` says so. */
export function groupWords(
  words: readonly WordSpan[],
  belongs: (group: WordSpan, word: WordSpan) => boolean,
): WordSpan[] {
  const groups: WordSpan[] = [];
  for (const word of words) {
    const last = groups.at(-1);
    if (last && belongs(last, word)) groups[groups.length - 1] = spanOverBoth(last, word);
    else groups.push(word);
  }
  return groups;
}

/** The runs of words that are one space apart. */
export function phrasesOf(words: readonly WordSpan[]): WordSpan[] {
  return groupWords(words, (group, word) => word.start - group.end <= 1);
}

/** How many screen columns both cover. It is negative by the distance between them if they do not meet. */
export function overlapOf(a: WordSpan, b: WordSpan): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

export function overlaps(a: WordSpan, b: WordSpan): boolean {
  return a.start < b.end && b.start < a.end;
}

export function sharesEdge(a: WordSpan, b: WordSpan): boolean {
  return a.start === b.start || a.end === b.end;
}

/** How many of `spans` begin or end where one of `words` does. */
export function countAligned(spans: readonly WordSpan[], words: readonly WordSpan[]): number {
  return spans.filter((span) => words.some((word) => sharesEdge(span, word))).length;
}

/** The index of the span that `word` overlaps most, or else is nearest to. */
export function nearestIndex(spans: readonly WordSpan[], word: WordSpan): number {
  const overlap = spans.map((span) => overlapOf(span, word));
  return overlap.indexOf(Math.max(...overlap));
}

export function cellKindOf(text: string): CellKind {
  if (!/\d/.test(text)) return PLACEHOLDER.test(text) ? 'placeholder' : 'word';
  if (NUMBER.test(text)) return 'number';
  return ADDRESS.test(text) ? 'address' : 'mixed';
}
