import type { TableColumn } from './column.js';
import { type Cells, cellKindOf, spanOverBoth, type WordSpan } from './words.js';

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
  figureAfterNumber: 1,
  firstSpaceInColumn: 1,
  wordOfNextColumn: 1,
  startsInPreviousColumn: 1.2,
  wordBeforeAlignedOne: 1,
  cutInPhrase: 0.8,
  gapInCell: 1.5,
  gapInLastCell: 0.4,
  newKind: 0.7,
} as const;
/** Of a cell that is not the last. */
const MAX_CELL_WORDS = 16;

/** The cheapest way found to put the first words into the first columns. */
interface PlacementStep {
  readonly cost: number;
  readonly previous?: PlacementStep;
  /** How many words are used up. */
  readonly used: number;
  /** How far the last cell began to the right of its name. */
  readonly shift: number;
}

/** Tries every way to deal the words to the columns in order, by dynamic programming. */
export function placeCheapest(words: readonly WordSpan[], columns: readonly TableColumn[], isPart: boolean): Cells {
  let steps: (PlacementStep | undefined)[] = [{ cost: 0, used: 0, shift: 0 }];
  for (const index of columns.keys()) steps = nextSteps(steps, words, columns, index, isPart);
  const cells: (WordSpan | undefined)[] = [];
  for (let step = steps[words.length]; step?.previous; step = step.previous) {
    const own = words.slice(step.previous.used, step.used);
    cells.push(own.length > 0 ? own.reduce(spanOverBoth) : undefined);
  }
  return cells.reverse();
}

/** Extends each step by one column, and keeps the cheapest for each number of words used. */
function nextSteps(
  steps: readonly (PlacementStep | undefined)[],
  words: readonly WordSpan[],
  columns: readonly TableColumn[],
  index: number,
  isPart: boolean,
): (PlacementStep | undefined)[] {
  const [before, column, after] = [columns[index - 1], columns[index], columns[index + 1]];
  const next: (PlacementStep | undefined)[] = [];
  if (!column) return next;
  const offer = (previous: PlacementStep, used: number, cost: number, shift: number): void => {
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
  // Long counters push each other aside until they are one space apart.
  const areCounters = after && cellKindOf(left.text) === 'number' && cellKindOf(word.text) !== 'word';
  const gap = word.start - left.end > 1 ? padding : areCounters ? COST.figureAfterNumber : COST.furtherWord;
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
