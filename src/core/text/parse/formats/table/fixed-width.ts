import { rowLinesOf } from './body.js';
import { TableColumn } from './column.js';
import { areCapitalised, isConvincing } from './evidence.js';
import { type Header, headerAt } from './header.js';
import { findHeadings, type Heading, namesByWord } from './headings.js';
import type { TableLayout } from './layout.js';
import { isPadded, type TableLine } from './lines.js';
import { countStanding, placeWords } from './placement.js';
import { MAX_ROW_WORDS, placeLine, placePart } from './row-fit.js';
import { countAligned } from './words.js';

/** The table whose header is at `at`, if spaces set its columns apart. `isForced` takes it on weak evidence too. */
export function fixedWidthLayout(lines: readonly TableLine[], at: number, isForced: boolean): TableLayout | undefined {
  const first = lines[at];
  const header = headerAt(lines, at) ?? (isForced && first?.kind === 'text' ? { lines: [first] } : undefined);
  if (!first || !header) return undefined;
  const isSpaced = header.lines.some(isPadded) || (header.rule?.words.length ?? 0) > 1;
  // Single spaces set columns apart only where names stand above figures.
  const below = lines.slice(at + header.lines.length, at + header.lines.length + 2);
  const isAboveFigures = first.words.length >= 3 && below.some(({ text }) => /\d/.test(text));
  if (!isSpaced && !isForced && !(isAboveFigures && areCapitalised(first.words))) return undefined;
  const body = rowLinesOf(lines, at, header).filter(({ words }) => words.length <= MAX_ROW_WORDS);
  if (body.length === 0) return undefined;
  const isWordEach = hasWordForEachName(header, body);
  const headings = isWordEach
    ? namesByWord(first.words)
    : findHeadings(
        header.lines.map(({ words }) => words),
        header.rule?.words ?? [],
        body.map(({ words }) => words),
      );
  if (headings.length < 2) return undefined;
  const columns = studyColumns(headings, body, isWordEach);
  const layout: TableLayout = {
    header: header.rule ? [...header.lines, header.rule] : header.lines,
    names: headings.map(({ text }) => text),
    isRuled: header.rule !== undefined,
    widths: headings.map(({ underline }: Heading) => underline && underline.end - underline.start),
    place: (line) => placeLine(line, columns, isWordEach),
    placePart: (line) => placePart(line, columns),
  };
  return isForced || isConvincing(layout, columns, body, lines[at - 1]) ? layout : undefined;
}

/** Chat clients and web pages shrink runs of spaces to one. Then only the number of words tells the columns. */
function hasWordForEachName({ lines: [names, more] }: Header, body: readonly TableLine[]): boolean {
  if (!names || more) return false;
  const headings = namesByWord(names.words);
  const { length } = headings;
  const matching = body.filter(({ words }) => words.length === length);
  const aligned = matching.filter(({ words }) => countAligned(headings, words) > length * 0.6);
  return matching.length >= body.length * 0.6 && aligned.length < matching.length / 2;
}

/** Places the rows by the names alone, and learns from those that stand best what each column holds. */
function studyColumns(headings: readonly Heading[], body: readonly TableLine[], isWordEach: boolean): TableColumn[] {
  const bare = headings.map((heading) => new TableColumn(heading));
  const rows = isWordEach
    ? body.map(({ words }) => words).filter(({ length }) => length === headings.length)
    : body.map(({ words }) => placeWords(words, bare));
  const standing = rows.map((cells) => countStanding(cells, bare));
  const best = Math.max(...standing);
  const studied = rows.filter((_, index) => isWordEach || (standing[index] ?? 0) >= best * 0.6);
  return headings.map(
    (heading, index) =>
      new TableColumn(
        heading,
        studied.map((cells) => cells[index]),
      ),
  );
}
