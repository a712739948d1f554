import { MAX_FIELDS } from '../../../../table/row-collector.js';
import { isFirstOfRows } from '../../common/fields.js';
import { MAX_HEADER_LINES, type Placement, type TableLayout } from './layout.js';
import { BAR, type TableLine } from './lines.js';
import { type Cells, cellKindOf } from './words.js';

/** The table whose header is at `at`, if bars stand between all its columns, as in MySQL's output or in Markdown. */
export function borderedLayout(lines: readonly TableLine[], at: number, isForced: boolean): TableLayout | undefined {
  const first = lines[at];
  if (!first || first.kind === 'rule' || !BAR.test(first.text)) return undefined;
  const hasFrame = BAR.test(first.text.trimStart().charAt(0));
  const block = lines.slice(at, at + MAX_HEADER_LINES + 1);
  const ruleAt = block.findIndex((line, index) => index > 0 && !continuesHeader(line, hasFrame));
  const rule = block[ruleAt]?.kind === 'rule' ? block[ruleAt] : undefined;
  const nameLines = rule ? block.slice(0, ruleAt) : [first];
  const names = namesOf(nameLines, hasFrame);
  // Some switches draw a bar only between groups of columns.
  const hasGroups =
    !hasFrame && (names.some((name) => name.includes('  ')) || (rule?.words.length ?? 0) > names.length);
  const hasData = names.some((name) => cellKindOf(name) === 'address' || (!rule && name.includes(':')));
  const isDrawn = rule !== undefined || hasFrame || isForced;
  if (names.length < 2 || names.length > MAX_FIELDS || hasGroups || hasData || !isDrawn) return undefined;
  const header = rule ? [...nameLines, rule] : nameLines;
  const placePart = (line: TableLine): Cells => {
    const texts = split(line, hasFrame);
    return texts.length === names.length ? texts.map((text) => (text ? { text, start: 0, end: 0 } : undefined)) : [];
  };
  const place = (line: TableLine): Placement => {
    const cells = placePart(line);
    return { cells, fit: cells.length > 0 ? 'good' : 'none', wordsForFigures: 0 };
  };
  const below = lines[at + header.length];
  if (!below || place(below).fit === 'none') return undefined;
  // A rule below the names outweighs a value that happens to equal one.
  if (!isForced && isFirstOfRows(names, rule ? [] : split(below, hasFrame))) return undefined;
  return { header, names, isRuled: rule !== undefined, widths: [], place, placePart };
}

function split({ text }: TableLine, hasFrame: boolean): string[] {
  const cells = text.split(BAR).map((cell) => cell.trim());
  return hasFrame ? cells.slice(1, -1) : cells;
}

function continuesHeader(line: TableLine, hasFrame: boolean): boolean {
  return line.kind !== 'rule' && BAR.test(line.text) && !split(line, hasFrame).some((cell) => /^\d/.test(cell));
}

/** The last line has a cell for each column. A name above it that spans several columns is left out. */
function namesOf(lines: readonly TableLine[], hasFrame: boolean): string[] {
  const cellsByPlace = lines.map(({ text }) => {
    const cells = new Map<string, string>();
    let start = 0;
    for (const cell of text.split(BAR)) {
      cells.set(`${start} ${cell.length}`, cell.trim());
      start += cell.length + 1;
    }
    return cells;
  });
  const places = [...(cellsByPlace.at(-1)?.keys() ?? [])];
  const columns = hasFrame ? places.slice(1, -1) : places;
  return columns.map((place) => cellsByPlace.flatMap((cells) => cells.get(place) || []).join(' '));
}
