import { placeCheapest } from './cheapest-placement.js';
import type { TableColumn } from './column.js';
import { type Cells, cellKindOf, overlaps, phrasesOf, spanOverBoth, type WordSpan } from './words.js';

/** Words times columns. It bounds the work for a line. */
const MAX_SEARCH_SIZE = 1600;
/** How far a long value may push the rest of its row. */
const MAX_SHIFT = 30;
// 0 2y11w
const COUNTER_AND_FIGURE = /^\d+ \d\S*$/;

/**
 * Deals the words to the columns, in order. A value may stand off its name, or be pushed aside by a long one.
 * `isPart` is for one line of a wrapped row, in which any cell may be empty.
 */
export function placeWords(words: readonly WordSpan[], columns: readonly TableColumn[], isPart = false): Cells {
  const aligned = isPart ? undefined : placeAligned(words, columns);
  if (aligned) return aligned;
  const searched = withTailJoined(words, columns);
  if (searched.length * columns.length > MAX_SEARCH_SIZE) return oneEach(words, columns) ?? [];
  const cells = placeCheapest(searched, columns, isPart);
  return isPart || isTidy(cells, columns) ? cells : (oneEach(words, columns) ?? cells);
}

/** Most rows need no search: each cell begins or ends at its column's edge. */
function placeAligned(words: readonly WordSpan[], columns: readonly TableColumn[]): Cells | undefined {
  const cells: (WordSpan | undefined)[] = [];
  for (const word of words) {
    const [cell, next] = [cells.at(-1), columns[cells.length]];
    const isBeforeNext = !next || (word.end < next.heading.start && !next.hasEdgeAt(word.start, word.end));
    if (cell && word.start === cell.end + 1 && isBeforeNext && columns[cells.length - 1]?.hasSpaces) {
      cells[cells.length - 1] = spanOverBoth(cell, word);
      continue;
    }
    for (let column = next; !column?.hasEdgeAt(word.start, word.end); column = columns[cells.length]) {
      if (!column || column.isAlwaysFilled) return undefined;
      cells.push(undefined);
    }
    if (word.start < (columns[cells.length - 1]?.heading.end ?? 0)) return undefined;
    cells.push(word);
  }
  const isWhole = !columns.slice(cells.length).some(({ isAlwaysFilled }) => isAlwaysFilled);
  return isWhole ? columns.map((_, index) => cells[index]) : undefined;
}

/** Words far to the right of the last name can only be free text, and count as one. */
function withTailJoined(words: readonly WordSpan[], columns: readonly TableColumn[]): readonly WordSpan[] {
  const edge = (columns.at(-1)?.heading.end ?? 0) + MAX_SHIFT;
  const at = words.findIndex(({ start }, index) => start > edge && index >= columns.length);
  return at === -1 ? words : [...words.slice(0, at), words.slice(at).reduce(spanOverBoth)];
}

/** Whether no cell has padding in it, no counter was pushed into the next cell, and most stand under their names. */
function isTidy(cells: Cells, columns: readonly TableColumn[]): boolean {
  const filled = cells.filter((cell) => cell !== undefined);
  const standing = countStanding(cells, columns);
  // The last cell may be several padded values, as chrony's "+0ns[   +0ns] +/-" is.
  const checked = standing >= filled.length - 1 && filled.length === cells.length ? filled.slice(0, -2) : filled;
  const hasPadding = checked.some(({ text }) => text.includes('  '));
  const hasPushedCounter =
    filled.length < cells.length && filled.slice(0, -1).some(({ text }) => COUNTER_AND_FIGURE.test(text));
  return !hasPadding && !hasPushedCounter && (filled.length === cells.length || standing >= filled.length * 0.75);
}

/** A row that keeps to no column can still be read if it has just one word, or one run of words, for each. */
function oneEach(words: readonly WordSpan[], columns: readonly TableColumn[]): Cells | undefined {
  const exact = [phrasesOf(words), words].find(({ length }) => length === columns.length);
  const last = columns.length - 1;
  const rest = phrasesOf(words.slice(last));
  // As in the output of `ps`, the last column may have several words. Many figures before it show where it begins.
  const figures = words.slice(0, last).filter(({ text }) => cellKindOf(text) === 'number').length;
  return exact ?? (rest.length === 1 && figures > last / 2 ? [...words.slice(0, last), ...rest] : undefined);
}

/** How many cells stand in their column, and reach under no other column's name. */
export function countStanding(cells: Cells, columns: readonly TableColumn[]): number {
  return columns.filter((column, index) => {
    const cell = cells[index];
    if (!cell) return false;
    if (column.isAligned(cell.start, cell.end)) return true;
    const neighbours = [columns[index - 1], columns[index + 1]];
    return overlaps(cell, column.heading) && !neighbours.some((other) => other && overlaps(cell, other.heading));
  }).length;
}
