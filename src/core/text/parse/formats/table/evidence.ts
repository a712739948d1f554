import type { TableColumn } from './column.js';
import type { TableLayout } from './layout.js';
import { isPadded, type TableLine } from './lines.js';
import { countAligned, phrasesOf, type WordSpan } from './words.js';

const MAX_NAME_WORDS = 6;
const MAX_UNSPACED_NAME_WORDS = 2;
/** With so many columns, nothing but a table keeps to them. */
const MANY_COLUMNS = 5;
const SENTENCE_END = /\p{Ll}{3}[,!:]$|\p{Ll}{6}\.$/u;
const COMMON_NAME =
  /\b(?:name|id|host|ip|address|port|interface|state|status|type|value|description|user|owner|role|version|size|count)$/i;

export function areCapitalised(names: readonly WordSpan[]): boolean {
  return names.filter(({ text }) => !/^\p{Ll}/u.test(text)).length >= names.length * 0.7;
}

/** Any aligned lines have a first one. It is a header only if it is set apart, or is unlike the lines below it. */
export function isConvincing(
  layout: TableLayout,
  columns: readonly TableColumn[],
  body: readonly TableLine[],
  above: TableLine | undefined,
): boolean {
  const names = columns.map(({ heading }) => heading).filter(({ text }) => text !== '');
  const [first] = layout.header;
  const longest = MAX_NAME_WORDS * layout.header.length;
  if (!first || names.length < 2 || names.some(({ text }) => text.split(' ').length > longest)) return false;
  const fitting = body.filter((line) => layout.place(line).fit !== 'none');
  if (fitting.length < body.length * 0.5) return false;
  const isSpaced = layout.header.some(isPadded);
  if (layout.isRuled && (isSpaced || isEachUnderlined(first, layout.header.at(-1)))) return true;
  if (names.some(({ text }) => SENTENCE_END.test(text)) || (above && isAlignedWith(first, above))) return false;
  // A name without digits above values with them.
  const contrasts = columns.filter(({ holdsFigures, heading }) => holdsFigures && !/\d/.test(heading.text)).length;
  if (!isSpaced) {
    const isOneWordEach = columns.slice(0, -1).every(({ hasSpaces }) => !hasSpaces);
    // Where spaces were shrunk, the names that found no column run together in the last one.
    const areNamesShort = names.every(({ text }) => text.split(' ').length <= MAX_UNSPACED_NAME_WORDS);
    return contrasts >= 2 && isOneWordEach && areNamesShort && fitting.length >= body.length * 0.8;
  }
  if (repeatsNames(layout, fitting)) return false;
  if (contrasts >= 2 && names.length > 2) return true;
  const aligned = fitting.filter(({ words }) => countAligned(names, words) >= 2).length;
  if (names.length >= MANY_COLUMNS) return aligned >= body.length * 0.5;
  const isWorded = names.filter(({ text }) => COMMON_NAME.test(text)).length > names.length / 2;
  const isUpperCase = !/\p{Ll}/u.test(first.text) && body.some(({ text }) => /\p{Ll}/u.test(text));
  const isOneCase = areCapitalised(names) || names.every(({ text }) => /^\p{Ll}/u.test(text));
  const standsOut = isWorded || isUpperCase || (isOneCase && contrasts > 0);
  if (names.length === 2) return standsOut && aligned >= Math.max(2, body.length * 0.8);
  return (standsOut || areCapitalised(names)) && aligned >= body.length * 0.6;
}

/** As in "Port Name" above "---- --------". */
function isEachUnderlined({ words }: TableLine, rule: TableLine | undefined): boolean {
  return rule?.words.length === words.length && words.every(({ start }, at) => start === rule.words[at]?.start);
}

/** A line in the middle of a list has one like it above. */
function isAlignedWith(line: TableLine, above: TableLine): boolean {
  const phrases = phrasesOf(line.words);
  return above.kind === 'text' && countAligned(phrases, phrasesOf(above.words)) >= Math.max(2, phrases.length * 0.75);
}

/** A column's name is seldom one of its values, but the values of a first row come again. */
function repeatsNames({ names, place }: TableLayout, rows: readonly TableLine[]): boolean {
  const repeats = (line: TableLine): number => place(line).cells.filter((cell, at) => cell?.text === names[at]).length;
  return rows.slice(0, 10).some((line) => repeats(line) >= Math.min(2, names.length / 3));
}
