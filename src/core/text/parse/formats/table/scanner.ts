import type { Line } from '../../format.js';
import { borderedLayout } from './bordered.js';
import { fixedWidthLayout } from './fixed-width.js';
import { iptablesLayout } from './iptables.js';
import type { Placement, TableLayout } from './layout.js';
import { isDetail, isScriptOutput, mayBeHeader, type TableLine, tableLineOf } from './lines.js';
import type { Cells } from './words.js';
import { isFinishedBy, isOverflowOf, joinRows } from './wrapped-rows.js';

/** How many lines below a header are at hand when it is judged. */
const LOOK_AHEAD = 250;
/** After so many other lines, a line that happens to fit the columns is no row. */
const MAX_LINES_BETWEEN_ROWS = 8;
const MAX_DETAIL_LINES = 200;

export interface TableEvents {
  header(layout: TableLayout): void;
  /** A row of the last header, and the lines below it that are about it. */
  row(cells: readonly (string | null)[], details: readonly TableLine[]): void;
  /** A line that is in no table. */
  other(line: TableLine): void;
}

/** Finds the tables in a stream of lines, and their rows. It holds a few hundred lines, so that it can look ahead. */
export class TableScanner {
  private lines: TableLine[] = [];
  private at = 0;
  private layout: TableLayout | undefined;
  /** The last row, which the next line may go on with. */
  private openRow: Cells | undefined;
  private details: TableLine[] = [];
  private isBelowRow = false;
  private linesSinceRow = 0;
  /** Whether more than a rule stands between the last row and this line. */
  private isApart = true;

  /** `known` has headers that are settled already, by the number of their first line. */
  constructor(
    private readonly events: TableEvents,
    private readonly known: ReadonlyMap<number, TableLayout> = new Map(),
  ) {}

  add(line: Line): void {
    this.lines.push(tableLineOf(line));
    if (this.lines.length < 2 * LOOK_AHEAD) return;
    this.scan(LOOK_AHEAD);
    // A header is judged by the line above it too.
    this.lines = this.lines.slice(this.at - 1);
    this.at = 1;
  }

  finish(): void {
    this.scan(this.lines.length);
    this.closeRow();
  }

  private scan(end: number): void {
    for (let line = this.lines[this.at]; line && this.at < end; line = this.lines[this.at]) this.at += this.take(line);
  }

  /** Gives the number of lines that it used. */
  private take(line: TableLine): number {
    if (line.kind === 'blank' || line.kind === 'rule') {
      const isBelowHeader = this.isBelowRow && !this.openRow;
      this.closeRow();
      this.isBelowRow = isBelowHeader;
      this.isApart ||= line.kind === 'blank';
      return 1;
    }
    if (line.kind === 'prompt') this.layout = undefined;
    const placement = this.layout?.place(line);
    const layout = this.known.get(line.number) ?? this.repeatedHeader() ?? this.newHeader(line, placement);
    if (layout) {
      this.closeRow();
      [this.layout, this.isBelowRow, this.isApart, this.linesSinceRow] = [layout, true, false, 0];
      this.events.header(layout);
      return layout.header.length;
    }
    const used = this.layout && placement ? this.takeRow(line, placement, this.layout) : 0;
    if (
      used === 0 &&
      this.openRow &&
      isDetail(line, this.openRow[0]?.start ?? 0) &&
      this.details.length < MAX_DETAIL_LINES
    ) {
      this.details.push(line);
      return 1;
    }
    [this.isBelowRow, this.isApart] = [used > 0, used === 0];
    this.linesSinceRow = used > 0 ? 0 : this.linesSinceRow + 1;
    if (used > 0) return used;
    this.closeRow();
    this.events.other(line);
    return 1;
  }

  private repeatedHeader(): TableLayout | undefined {
    const { layout, lines, at } = this;
    const isCopy = (isSame: (a: TableLine, b: TableLine) => boolean): boolean =>
      layout?.header.every((line, index) => {
        const other = lines[at + index];
        return other !== undefined && isSame(line, other);
      }) ?? false;
    if (isCopy((a, b) => a.text === b.text)) return layout;
    // A program may make the columns of each copy as wide as its own rows need.
    return isCopy(hasSameWords) ? (findLayout(lines, at, true) ?? layout) : undefined;
  }

  private newHeader(line: TableLine, placement: Placement | undefined): TableLayout | undefined {
    const { lines, at, isBelowRow, isApart } = this;
    if (placement?.fit === 'good' && isBelowRow && placement.wordsForFigures === 0) return undefined;
    const found = findLayout(lines, at);
    if (!found || !placement || placement.fit === 'none') return found;
    // The line could be a row as well, so it must be set apart, or be followed by rows of another shape.
    const below = lines[at + found.header.length];
    const fitsBelow = below !== undefined && this.layout?.place(below).fit === 'good';
    if (found.isRuled)
      return !fitsBelow || placement.wordsForFigures > 0 || (mayBeHeader(line) && isApart) ? found : undefined;
    const namesEachColumn = placement.wordsForFigures > 1 && (placement.cells.every(Boolean) || !fitsBelow || isApart);
    return namesEachColumn || (!fitsBelow && isApart) ? found : undefined;
  }

  /** Gives the number of lines that it used, which is none if the line is no row. */
  private takeRow(line: TableLine, { cells, fit }: Placement, layout: TableLayout): number {
    if (this.linesSinceRow > MAX_LINES_BETWEEN_ROWS) return 0;
    const { openRow, isBelowRow } = this;
    if (isScriptOutput(line) && !layout.header.some(({ text }) => text.includes('|'))) return 0;
    const next = this.lines[this.at + 1];
    const isIndented = (cells[0]?.start ?? 0) > (openRow?.[0]?.end ?? Number.POSITIVE_INFINITY);
    const isWhole = cells.at(-1) !== undefined || (next?.words[0]?.start ?? 0) <= (cells[0]?.start ?? 0);
    if (fit === 'good' && cells[0] && cells.filter(Boolean).length > 1 && isWhole && !isIndented)
      return this.beginRow(cells, 1);
    const own = layout.placePart(line);
    const rest = next?.kind === 'text' && !own.at(-1) ? layout.placePart(next) : undefined;
    if (
      rest &&
      line.kind === 'text' &&
      isFinishedBy(own, rest) &&
      (fit !== 'none' || isBelowRow || line.words.length === 1)
    ) {
      return this.beginRow(joinRows(own, rest, layout), 2);
    }
    if (
      openRow &&
      line.kind === 'text' &&
      !isScriptOutput(line) &&
      own.length > 0 &&
      isOverflowOf(openRow, own, layout, fit !== 'none')
    ) {
      this.openRow = joinRows(openRow, own, layout);
      return 1;
    }
    if (fit === 'none' || (fit === 'fair' && !isBelowRow)) return 0;
    if (cells.filter(Boolean).length > 1) return this.beginRow(cells, 1);
    // A line with one cell is more often a footer than a row.
    const isAmongRows = isBelowRow && (cells.length === 2 || (next && layout.place(next).fit === 'good'));
    return cells[0] && isAmongRows && cells[0].start === (openRow?.[0] ?? cells[0]).start ? this.beginRow(cells, 1) : 0;
  }

  private beginRow(cells: Cells, lineCount: number): number {
    this.closeRow();
    this.openRow = cells;
    return lineCount;
  }

  private closeRow(): void {
    if (this.openRow)
      this.events.row(
        this.openRow.map((cell) => cell?.text ?? null),
        this.details,
      );
    [this.openRow, this.details] = [undefined, []];
  }
}

function hasSameWords(a: TableLine, b: TableLine): boolean {
  if (a.kind === 'rule') return b.kind === 'rule';
  return a.words.length === b.words.length && a.words.every(({ text }, index) => text === b.words[index]?.text);
}

export function findLayout(lines: readonly TableLine[], at: number, isForced = false): TableLayout | undefined {
  return iptablesLayout(lines[at]) ?? borderedLayout(lines, at, isForced) ?? fixedWidthLayout(lines, at, isForced);
}
