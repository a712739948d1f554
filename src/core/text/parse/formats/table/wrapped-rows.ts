import type { TableLayout } from './layout.js';
import type { Cells } from './words.js';

/** A cell grows no further, so that endless wrapped lines cannot fill the memory. */
const MAX_CELL_LENGTH = 32 * 1024;

function filledIndexes(cells: Cells): number[] {
  return cells.flatMap((cell, index) => (cell ? [index] : []));
}

/** Whether a row stops early, after a value that was too long, and `next` has the rest of its columns. */
export function isFinishedBy(cells: Cells, next: Cells): boolean {
  const [last, rest] = [cells.findLastIndex(Boolean), filledIndexes(next)];
  return cells[0] !== undefined && rest.length > 1 && (rest[0] ?? 0) > last;
}

/** Whether `next` holds only the ends of values that were too long for the row above. `isRow`: it could stand alone. */
export function isOverflowOf(cells: Cells, next: Cells, { widths, names }: TableLayout, isRow: boolean): boolean {
  const filled = filledIndexes(next);
  if (filled.some((index) => (cells[index]?.text.length ?? 0) > MAX_CELL_LENGTH)) return false;
  // A line that is indented within the first column is a remark on the row.
  if (names[0] === '' && next[1]) return false;
  if (next[0]) return filled.length === 1 && next[0].start > (cells[0]?.start ?? 0) + 1 && cells[0]?.start === 0;
  if (!isRow && filled.every((index) => cells[index])) return true;
  if (filled.length === 1 || filled.some((index) => cells[index]?.text.endsWith(','))) return true;
  return filled.length <= cells.length / 2 && filled.some((index) => fillsColumn(cells, index, widths));
}

function fillsColumn(cells: Cells, index: number, widths: TableLayout['widths']): boolean {
  const cell = cells[index];
  return cell !== undefined && cell.end - cell.start === widths[index];
}

/** One row from two lines. A word that was cut at the edge of its column is joined without a space. */
export function joinRows(cells: Cells, next: Cells, { widths }: TableLayout): Cells {
  return cells.map((cell, index) => {
    const more = next[index];
    if (!cell || !more) return cell ?? more;
    const isCutWord = fillsColumn(cells, index, widths) && !/[ ,]/.test(cell.text);
    return { ...more, start: cell.start, text: `${cell.text}${isCutWord ? '' : ' '}${more.text}` };
  });
}
