import type { TableColumn } from './column.js';
import type { Placement } from './layout.js';
import { isPadded, type TableLine } from './lines.js';
import { countStanding, placeWords } from './placement.js';
import { type Cells, cellKindOf, phrasesOf } from './words.js';

/** A line with more is not cut into cells, which bounds the work for it. */
export const MAX_ROW_WORDS = 400;

/** How many of a line's cells speak for its being a row, and how many against. */
interface RowEvidence {
  filled: number;
  /** Empty where every other row has a value. */
  missing: number;
  standing: number;
  newKinds: number;
  /** In the columns that hold figures, the cells that have one and the cells that are words. */
  figures: number;
  wordsForFigures: number;
  /** Cuts between two words that are one space apart, at a place where no column begins. */
  cutsInSentence: number;
}

/** `isWordEach` is for a table whose rows keep to no columns, but have a word for each. */
export function placeLine(line: TableLine, columns: readonly TableColumn[], isWordEach: boolean): Placement {
  const { words } = line;
  if (words.length > MAX_ROW_WORDS) return { cells: [], fit: 'none', wordsForFigures: 0 };
  const isCounted = isWordEach && (words.length === columns.length || lacksOnlyLast(line, columns));
  const cells = isCounted ? columns.map((_, index) => words[index]) : placeWords(words, columns);
  if (cells.length === 0) return { cells, fit: 'none', wordsForFigures: 0 };
  const evidence = evidenceOf(cells, columns);
  if (isCounted) [evidence.standing, evidence.cutsInSentence] = [evidence.filled, 0];
  const isRemark = line.kind !== 'text' && !isRowInDisguise(line, cells, columns, evidence);
  // With neither places nor a count to go by, only the last cell can be known to have several words.
  const isGuess = isWordEach && !isCounted && !isPadded(line) && !isOneWordEach(cells);
  return {
    cells,
    fit: isRemark || isGuess ? 'none' : fitOf(line, evidence),
    wordsForFigures: evidence.wordsForFigures,
  };
}

function lacksOnlyLast(line: TableLine, columns: readonly TableColumn[]): boolean {
  const { words } = line;
  const fits = words.every(({ text }, index) => !columns[index]?.isNewKind(cellKindOf(text)));
  return words.length === columns.length - 1 && words.length > 2 && !isPadded(line) && fits;
}

function isOneWordEach(cells: Cells): boolean {
  return cells.slice(0, -1).every((cell) => cell && !cell.text.includes(' '));
}

function evidenceOf(cells: Cells, columns: readonly TableColumn[]): RowEvidence {
  const standing = countStanding(cells, columns);
  const evidence = { filled: 0, missing: 0, standing, newKinds: 0, figures: 0, wordsForFigures: 0, cutsInSentence: 0 };
  let wordEnd: number | undefined;
  for (const [index, column] of columns.entries()) {
    const cell = cells[index];
    if (!cell) {
      if (column.isAlwaysFilled) evidence.missing++;
      continue;
    }
    const kind = cellKindOf(cell.text);
    evidence.filled++;
    if (column.isNewKind(kind)) evidence.newKinds++;
    if (column.holdsFigures && kind !== 'placeholder') evidence[kind === 'word' ? 'wordsForFigures' : 'figures']++;
    const isInSentence = wordEnd === cell.start - 1 && /^\p{L}{2}/u.test(cell.text);
    if (isInSentence && !column.hasEdgeAt(cell.start, cell.end)) evidence.cutsInSentence++;
    wordEnd = /\p{L}{2}$/u.test(cell.text) ? cell.end : undefined;
  }
  return evidence;
}

function fitOf(line: TableLine, evidence: RowEvidence): Placement['fit'] {
  const { filled, missing, standing, newKinds, figures, wordsForFigures, cutsInSentence } = evidence;
  const isSpaced = isPadded(line);
  const phrases = phrasesOf(line.words).length;
  const isPlain = wordsForFigures === 0 && phrases >= Math.max(3, filled * 0.8);
  const isComplete = missing === 0 && newKinds <= filled / 4 && (figures > wordsForFigures || isPlain);
  const isSentence = cutsInSentence >= (isSpaced ? 2 : 1) || (!isSpaced && filled > 1 && wordsForFigures > figures);
  const isScrap = missing > filled && newKinds + wordsForFigures > 0;
  if (isSpaced && standing === filled && newKinds + wordsForFigures === 0 && filled >= 3) return 'good';
  if (!isComplete && (isSentence || isScrap)) return 'none';
  if (!isComplete && standing < (isSpaced ? filled * 0.6 : filled)) {
    const hasMostCells = phrases >= Math.max(3, (filled + missing) * 0.6);
    return hasMostCells && figures > wordsForFigures * 2 ? 'fair' : 'none';
  }
  if (wordsForFigures > Math.max(1, figures)) return standing === filled ? 'fair' : 'none';
  return newKinds <= filled / 4 && wordsForFigures <= figures / 3 && missing <= filled / 2 ? 'good' : 'fair';
}

/** A row can look like a label or a legend, as "Mem:  15Gi" and "eth0  - spare" do. Then it must fit in every way. */
function isRowInDisguise(line: TableLine, cells: Cells, columns: readonly TableColumn[], found: RowEvidence): boolean {
  const hasRowLabels = columns[0]?.heading.text === '';
  const isTotal = !hasRowLabels && Boolean(cells[0]?.text.includes(':'));
  // The "Swap:" row of `free` has only the first three values.
  const isWhole = found.missing === 0 || (hasRowLabels && found.figures >= 2 && found.standing === found.filled);
  const fits = isWhole && found.standing >= found.filled * 0.75 && found.cutsInSentence === 0;
  return !isTotal && fits && found.wordsForFigures + found.newKinds === 0 && isPadded(line);
}

/** Each piece must be within its column. Only a first cell may be too long, since that is why a row is wrapped. */
export function placePart({ words }: TableLine, columns: readonly TableColumn[]): Cells {
  if (words.length > MAX_ROW_WORDS) return [];
  const cells = placeWords(words, columns, true);
  const strays = cells.filter((cell, index) => {
    const [before, after] = [columns[index - 1]?.heading, columns[index + 1]?.heading];
    if (!cell || (index === cells.findLastIndex(Boolean) && index <= 1 && cells[0] && !cell.text.includes(' ')))
      return false;
    return cell.start < (before?.end ?? 0) || cell.end > (after?.start ?? cell.end);
  });
  const filled = cells.filter(Boolean).length;
  return strays.length <= Math.floor(filled / 3) ? cells : [];
}
