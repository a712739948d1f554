import { tryParseBlock } from '../../address/block.js';
import { attachMask } from '../../address/join-masks.js';
import { isLoneNetmask } from '../../address/lists.js';
import { listOf } from '../../words.js';
import { splitRecord } from '../parse/formats/csv/record.js';
import { actionOf, errorOnLine, type ListItems, type ListOptions, NotedLines } from './list.js';
import { chooseColumns, maskInCell, type SheetColumns, valuesInCell } from './sheet-columns.js';
import { isAddressLike, isCommentLine, isShortAddress, listLinesOf, listWordsOf } from './words.js';

/** Runs of spaces separate the columns of a sheet that was printed. */
const SPACES = '  ';
const SEPARATORS = ['\t', ',', ';', '|', SPACES];
const SAMPLE_ROWS = 200;
const SAMPLE_LENGTH = 256 * 1024;
/** A quote that stays open for longer is a stray one, and spoils only its own line. */
const MAX_LINES_IN_CELL = 20;
// |---|:--:|, under the header of a Markdown table
const RULE_LINE = /^[\s|+:=-]*$/;
// A cell of a printed sheet: words with single spaces between them
const PRINTED_CELL = /\S+(?: \S+)*/g;
const LETTER_OR_DIGIT = /[\p{L}\d]/u;

interface SheetRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** In a printed sheet, where on the line each cell begins. */
  readonly starts?: readonly number[];
}

export interface Sheet {
  readonly separator: string;
  readonly header: SheetRow | undefined;
  /** The first rows that hold a value. */
  readonly sample: readonly (readonly string[])[];
}

/** The sheet that a text is, if its values fill whole cells and it has a header or other columns. */
export function findSheet(text: string, { isValue }: ListOptions): Sheet | undefined {
  const start = text.slice(0, SAMPLE_LENGTH);
  const isOtherCell = (cell: string): boolean =>
    LETTER_OR_DIGIT.test(cell) && !isShortAddress(cell) && !listWordsOf(cell).some(isValue);
  const sheets = SEPARATORS.filter((separator) => start.includes(separator)).flatMap((separator) => {
    const rows: SheetRow[] = [];
    for (const row of rowsOf(start, separator)) if (rows.push(row) === SAMPLE_ROWS) break;
    const filled = rows.filter(({ cells }) => cells.some((cell) => valuesInCell(cell, isValue)));
    const mentioning = rows.filter(({ cells }) => cells.some((cell) => listWordsOf(cell).some(isValue)));
    const header = headerAbove(rows, filled[0]);
    const withOtherCells = filled.filter(({ cells }) => cells.some(isOtherCell));
    const isSheet = filled.length > mentioning.length / 2 && (header || withOtherCells.length > filled.length / 2);
    return isSheet ? [{ separator, header, sample: filled.map((row) => cellsUnder(header, row)) }] : [];
  });
  return sheets.sort((a, b) => widthOf(b) - widthOf(a))[0];
}

function widthOf({ sample }: Sheet): number {
  return sample.reduce((sum, cells) => sum + cells.length, 0);
}

/** The nearest row above the values that has a heading over one of them and at least one more. */
function headerAbove(rows: readonly SheetRow[], first: SheetRow | undefined): SheetRow | undefined {
  if (!first || first.cells.length < 2) return undefined;
  const isHeader = ({ line, cells }: SheetRow): boolean =>
    line < first.line && cells.filter(Boolean).length >= Math.max(2, first.cells.filter(Boolean).length / 2);
  const candidates = rows.filter(isHeader);
  const widest = Math.max(...candidates.map(({ cells }) => cells.filter(Boolean).length));
  return candidates.findLast(({ cells }) => cells.filter(Boolean).length === widest);
}

function* rowsOf(text: string, separator: string): Generator<SheetRow, void> {
  const lines = [...listLinesOf(text, separator)];
  for (let index = 0; index < lines.length; index++) {
    const { text: written = '', number: line = 0 } = lines[index] ?? {};
    if (RULE_LINE.test(written)) continue;
    if (separator === SPACES) {
      const found = [...written.matchAll(PRINTED_CELL)];
      yield { line, cells: found.map(([cell]) => cell), starts: found.map((cell) => cell.index) };
      continue;
    }
    let cells = splitRecord(written, separator);
    for (let more = 1; cells === 'open' && more <= MAX_LINES_IN_CELL; more++) {
      const joined = lines.slice(index, index + more + 1).map((one) => one.text);
      cells = splitRecord(joined.join('\n'), separator);
      if (cells !== 'open') index += more;
    }
    if (cells === 'open') cells = written.split(separator).map((cell) => cell.trim());
    if (cells.some(Boolean)) yield { line, cells };
  }
}

/** An empty cell of a printed sheet is only more spaces, so the other cells go under the headings that they are nearest. */
function cellsUnder(header: SheetRow | undefined, { cells, starts }: SheetRow): readonly string[] {
  if (!header?.starts || !starts || cells.length === header.cells.length) return cells;
  const placed = header.cells.map(() => '');
  for (const [index, cell] of cells.entries()) {
    const middle = (starts[index] ?? 0) + cell.length / 2;
    const column = Math.max(
      0,
      header.starts.findLastIndex((start) => start <= middle),
    );
    placed[column] = `${placed[column]} ${cell}`.trim();
  }
  return placed;
}

export function* sheetItems(text: string, sheet: Sheet, options: ListOptions, notes: string[]): ListItems {
  const { header, separator } = sheet;
  const columns = chooseColumns(header?.cells ?? [], sheet.sample, options);
  const skipped = new NotedLines();
  for (const row of rowsOf(text, separator)) {
    const [line, cells] = [row.line, cellsUnder(header, row)];
    if (header && cells.join() === header.cells.join()) continue;
    const values = header && line < header.line ? [] : valuesInRow({ line, cells }, columns, options);
    const name = cells[columns.name ?? -1]?.replace(/\s+/g, ' ') || undefined;
    const action = actionOf(cells[columns.action ?? -1] ?? '');
    if (header && !options.takesEverything && cells.slice(header.cells.length).some(isAddressLike)) {
      throw errorOnLine(line, 'The row has an address beyond the last column of the header.');
    }
    if (values.length === 0) skipped.add(line);
    for (const value of values) yield { text: value, line, name, action };
  }
  notes.push(describeColumns(columns, header?.cells ?? []));
  notes.push(...skipped.notes((lines) => `Skipped ${lines}, with no value in that column.`));
  notes.push(...commentedRows(text, separator).notes((lines) => `Skipped ${lines}, marked as a comment.`));
}

/** A row named "#1 North" looks like a comment, so the reply names such rows. */
function commentedRows(text: string, separator: string): NotedLines {
  const rows = new NotedLines();
  for (const [index, line] of text.split('\n').entries()) {
    if (isCommentLine(line) && line.includes(separator) && listWordsOf(line).some(isAddressLike)) rows.add(index + 1);
  }
  return rows;
}

function valuesInRow({ line, cells }: SheetRow, columns: SheetColumns, options: ListOptions): string[] {
  const { isValue, takesEverything } = options;
  const mask = maskInCell(cells[columns.mask ?? -1] ?? '');
  const last = cells[columns.last ?? -1];
  const values = columns.values.flatMap((column) => {
    // A cell may have a remark beside its value. A broken value is passed on, to be refused with its reason.
    const found = listWordsOf(cells[column] ?? '').filter((word) => isValue(word) || isShortAddress(word));
    if (found.length === 0 && takesEverything) return cells[column] || [];
    // In a row that has slipped, the mask stands here. Left by itself, it is refused.
    if (!takesEverything && isLoneNetmask(found[0] ?? '')) return found;
    const isBare = column === columns.values[0] && found.length === 1 && !found[0]?.includes('/');
    if (!isBare && mask && column === columns.values[0] && !takesEverything)
      refuseOtherMask(line, found[0] ?? '', mask);
    if (isBare && last) return `${found[0]}-${last}`;
    if (isBare && !mask && columns.mask !== undefined && !takesEverything) {
      throw errorOnLine(line, `${found[0]} has no mask in the mask column.`);
    }
    return isBare && mask ? attachMask(found[0] ?? '', mask) : found;
  });
  if (takesEverything && options.column === undefined) {
    const isStray = (cell: string, column: number): boolean =>
      !columns.values.includes(column) &&
      column !== columns.mask &&
      isAddressLike(cell) &&
      isValue(cell) &&
      !isLoneNetmask(cell);
    return [...values, ...cells.filter(isStray).flatMap((cell) => valuesInCell(cell, isValue) ?? [])];
  }
  const isElsewhere = (cell: string, column: number): boolean =>
    !columns.others.includes(column) && !columns.values.includes(column) && cell.includes('/') && isAddressLike(cell);
  const hasSubnet = values.some((value) => value.includes('/') || value.includes('-'));
  if (!takesEverything && !hasSubnet && cells.some(isElsewhere)) {
    throw errorOnLine(line, 'The subnet is not in the same column as in the other rows.');
  }
  return values;
}

function refuseOtherMask(line: number, subnet: string, mask: string): void {
  const [own, other] = [subnet, attachMask(subnet.split('/', 1)[0] ?? '', mask)].map(tryParseBlock);
  if (own && other && own.prefix !== other.prefix)
    throw errorOnLine(line, `${subnet} disagrees with ${mask} in the mask column.`);
}

function describeColumns({ values, mask, last, others }: SheetColumns, headings: readonly string[]): string {
  const label = (column: number): string => (headings[column] ? `"${headings[column]}"` : String(column + 1));
  const list = (some: readonly number[]): string =>
    `${some.length === 1 ? 'column' : 'columns'} ${listOf(some.map(label))}`;
  return [
    `Took ${list(values)}`,
    mask === undefined ? '' : `, with the mask from ${list([mask])}`,
    last === undefined ? '' : `, as ranges up to ${list([last])}`,
    others.length === 0 ? '.' : `. Left out ${list(others)}; --column chooses another.`,
  ].join('');
}
