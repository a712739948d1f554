import type { Header } from './header.js';
import { firstWordColumn, isDetail, isPadded, isScriptOutput, isWordy, mayBeHeader, type TableLine } from './lines.js';
import { countAligned, phrasesOf, type WordSpan } from './words.js';

/** How many of the rows below a header are studied to find the columns. */
const STUDIED_ROWS = 200;
/** How many other lines may stand between two of them. */
const MAX_GAP = 2;

/** The lines that seem to be the rows of the header at `at`, also below each later copy of it. */
export function rowLinesOf(lines: readonly TableLine[], at: number, header: Header): TableLine[] {
  const height = header.lines.length + (header.rule ? 1 : 0);
  const body: TableLine[] = [];
  for (let start = at; start < lines.length && body.length < STUDIED_ROWS; start++) {
    const isCopy = header.lines.every(({ text }, index) => lines[start + index]?.text === text);
    if (isCopy) body.push(...rowsFrom(lines, start + height, header));
  }
  const [firstName, ...otherNames] = phrasesOf(header.lines.at(-1)?.words ?? []);
  const isWhole = ({ words }: TableLine): boolean => {
    const start = words[0]?.start ?? 0;
    if (words.length < 2) return false;
    // The end of a wrapped row says little about the columns.
    return start <= (firstName?.end ?? 0) || (phrasesOf(words).length > 1 && start < (otherNames.at(-1)?.start ?? 0));
  };
  return body.filter(isWhole).slice(0, STUDIED_ROWS);
}

function rowsFrom(lines: readonly TableLine[], start: number, header: Header): TableLine[] {
  const names = header.lines.flatMap(({ words }) => words);
  const hasPadding = header.lines.some(isPadded);
  const rows: TableLine[] = [];
  let [gap, isAfterText] = [0, false];
  for (let at = start; rows.length < STUDIED_ROWS && gap <= MAX_GAP; at++) {
    const line = lines[at];
    if (!line || line.kind === 'prompt' || line.text === header.lines[0]?.text) break;
    const isAligned = keepsTo(line, names) && !isScriptOutput(line);
    if (rows.length > 0 && gap === 0 && !isAligned && isDetail(line, firstWordColumn(rows.at(-1)))) continue;
    const isSentence = hasPadding && !isPadded(line) && !isAligned && isWordy(line);
    if (isSentence || (line.kind !== 'text' && !(line.kind !== 'rule' && isAligned && isPadded(line)))) {
      gap++;
      isAfterText ||= line.kind !== 'blank' && line.kind !== 'rule';
      continue;
    }
    const isAfterEnd = gap > 0 && (rows.length > 0 ? !isAligned : isAfterText && mayBeHeader(line));
    if (isAfterEnd || beginsAnother(line, lines[at + 1], rows)) break;
    gap = 0;
    rows.push(line);
  }
  return rows;
}

function keepsTo(line: TableLine, names: readonly WordSpan[]): boolean {
  const pieces = isPadded(line) ? phrasesOf(line.words) : line.words;
  return countAligned(line.words, names) >= Math.max(2, pieces.length * (isPadded(line) ? 0.6 : 0.8));
}

function beginsAnother(line: TableLine, next: TableLine | undefined, rows: readonly TableLine[]): boolean {
  const [first] = rows;
  if (!first || line.words.length < 2 || /\d/.test(line.text) || !mayBeHeader(line)) return false;
  const isIndented = (line.words[0]?.start ?? 0) > (first.words[0]?.end ?? 0);
  return !isIndented && (next?.kind === 'rule' || !mayBeHeader(first));
}
