import type { TableColumn } from './column.js';
import { cellKindOf, joinSpans, overlaps, phrasesOf, type WordSpan } from './words.js';

/** A cell for each column; `undefined` is an empty one. */
export type Cells = readonly (WordSpan | undefined)[];

/** What counts against a way to deal a line's words to the columns. Only the sizes beside each other matter. */
const COST = {
  underName: 0.3,
  pushedAside: 0.3,
  besideName: 0.8,
  underOtherName: 1.5,
  emptyCell: 0.5,
  emptyCellInMostlyFullColumn: 1,
  emptyCellInFullColumn: 2,
  furtherWord: 0.05,
  firstSpaceInColumn: 1,
  wordOfNextColumn: 1,
  startsInPreviousColumn: 1.2,
  wordBeforeAlignedOne: 1,
  cutInPhrase: 0.8,
  gapInCell: 1.5,
  gapInLastCell: 0.4,
  newKind: 0.7,
} as const;
/** Of a cell that is not the last. It bounds the work for a line. */
const MAX_CELL_WORDS = 16;

/** The cheapest way found to put the first words into the first columns. */
interface Step {
  readonly cost: number;
  readonly previous?: Step;
  /** How many words are used up. */
  readonly used: number;
  /** How far the last cell began to the right of its name. */
  readonly shift: number;
}

/**
 * Deals the words to the columns, in order. A value may stand off its name, or be pushed aside by a long one.
 * `isPart` is for one line of a wrapped row, in which any cell may be empty.
 */
export function placeWords(words: readonly WordSpan[], columns: readonly TableColumn[], isPart = false): Cells {
  const isPlain = words.length === columns.length && words.every((w, at) => columns[at]?.isAligned(w.start, w.end));
  if (isPlain) return words;
  let steps: (Step | undefined)[] = [{ cost: 0, used: 0, shift: 0 }];
  for (const index of columns.keys()) steps = nextSteps(steps, words, columns, index, isPart);
  const cells: (WordSpan | undefined)[] = [];
  for (let step = steps[words.length]; step?.previous; step = step.previous) {
    const own = words.slice(step.previous.used, step.used);
    cells.push(own.length > 0 ? own.reduce(joinSpans) : undefined);
  }
  cells.reverse();
  return isPart || isTidy(cells, columns) ? cells : (oneEach(words, columns) ?? cells);
}

/** Whether no cell has padding in it, and most stand under their names. */
function isTidy(cells: Cells, columns: readonly TableColumn[]): boolean {
  const filled = cells.filter((cell) => cell !== undefined);
  const hasPadding = filled.some(({ text }) => text.includes('  '));
  return !hasPadding && (filled.length === cells.length || countStanding(cells, columns) >= filled.length * 0.75);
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

/** Extends each step by one column, and keeps the cheapest for each number of words used. */
function nextSteps(
  steps: readonly (Step | undefined)[],
  words: readonly WordSpan[],
  columns: readonly TableColumn[],
  index: number,
  isPart: boolean,
): (Step | undefined)[] {
  const [before, column, after] = [columns[index - 1], columns[index], columns[index + 1]];
  const next: (Step | undefined)[] = [];
  if (!column) return next;
  const offer = (previous: Step, used: number, cost: number, shift: number): void => {
    if (previous.cost + cost < (next[used]?.cost ?? Number.POSITIVE_INFINITY)) {
      next[used] = { cost: previous.cost + cost, previous, used, shift };
    }
  };
  for (const step of steps) {
    if (!step) continue;
    offer(step, step.used, isPart ? 0 : emptyCost(column), step.shift);
    const first = words[step.used];
    if (!first) continue;
    const shift = first.start - column.heading.start;
    const isInPhrase = words[step.used - 1]?.end === first.start - 1;
    const isPushed = shift > 0 && shift === step.shift;
    let inner = !column.hasSpaces && column.isNewKind(cellKindOf(first.text)) ? COST.newKind : 0;
    if (before && first.start < before.heading.end) inner += COST.startsInPreviousColumn;
    const limit = after ? Math.min(words.length, step.used + MAX_CELL_WORDS) : words.length;
    for (let at = step.used; at < limit; at++) {
      const [left, word = first] = [words[at - 1], words[at]];
      if (at === step.used + 1 && !column.hasSpaces) inner += COST.firstSpaceInColumn;
      if (left && at > step.used) inner += furtherWordCost(left, word, column, after);
      const place = placeCost(first.start, word.end, column, before, after);
      const cut = isInPhrase && place > COST.underName ? COST.cutInPhrase : 0;
      offer(step, at + 1, inner + (isPushed ? Math.min(place, COST.pushedAside) : place + cut), shift);
    }
  }
  return next;
}

function emptyCost({ isAlwaysFilled, isMostlyFilled }: TableColumn): number {
  if (isAlwaysFilled) return COST.emptyCellInFullColumn;
  return isMostlyFilled ? COST.emptyCellInMostlyFullColumn : COST.emptyCell;
}

function furtherWordCost(left: WordSpan, word: WordSpan, { heading }: TableColumn, after?: TableColumn): number {
  const isInLastColumn = !after && left.start >= heading.start;
  const padding = isInLastColumn ? COST.gapInLastCell : COST.gapInCell;
  const gap = word.start - left.end > 1 ? padding : COST.furtherWord;
  if (word.start === heading.start) return gap + COST.wordBeforeAlignedOne;
  return gap + (after && word.end > after.heading.start ? COST.wordOfNextColumn : 0);
}

function placeCost(start: number, end: number, column: TableColumn, before?: TableColumn, after?: TableColumn): number {
  const { heading } = column;
  if (column.isAligned(start, end)) return 0;
  if (start < heading.end && end > heading.start) return COST.underName;
  const isBeside = start >= (before?.heading.end ?? 0) && end <= (after?.heading.start ?? end);
  const distance = Math.max(heading.start - end, start - heading.end);
  return (isBeside ? COST.besideName : COST.underOtherName) + Math.min(distance, 40) / 100;
}
