import type { Line } from '../../format.js';
import { findLayout, findRepeatedLayout } from './find-layout.js';
import type { Placement, TableLayout } from './layout.js';
import { firstWordColumn, isDetail, isScriptOutput, mayBeHeader, type TableLine, tableLineOf } from './lines.js';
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
    return this.layout && findRepeatedLayout(this.layout, this.lines, this.at);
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

  /** Gives the number of lines that it used, which is none if the line is no row. The surest reading is tried first. */
  private takeRow(line: TableLine, placement: Placement, layout: TableLayout): number {
    if (this.linesSinceRow > MAX_LINES_BETWEEN_ROWS) return 0;
    if (isScriptOutput(line) && !layout.header.some(({ text }) => text.includes('|'))) return 0;
    if (this.isWholeRow(placement)) return this.beginRow(placement.cells, 1);
    const used = line.kind === 'text' ? this.takeWrapped(line, placement, layout) : 0;
    if (used > 0) return used;
    return this.isWeakRow(placement, layout) ? this.beginRow(placement.cells, 1) : 0;
  }

  private get nextLine(): TableLine | undefined {
    return this.lines[this.at + 1];
  }

  /** It fits well, does not continue the row above, and does not go on in the line below. */
  private isWholeRow({ cells, fit }: Placement): boolean {
    const [first] = cells;
    if (fit !== 'good' || !first || cells.filter(Boolean).length < 2) return false;
    const isIndented = first.start > (this.openRow?.[0]?.end ?? Number.POSITIVE_INFINITY);
    const mayGoOn = cells.at(-1) === undefined && firstWordColumn(this.nextLine) > first.start;
    return !isIndented && !mayGoOn;
  }

  /** Takes the line as the first half of a row, or else as the rest of the row above. Gives the lines used. */
  private takeWrapped(line: TableLine, { fit }: Placement, layout: TableLayout): number {
    const { openRow, nextLine } = this;
    const own = layout.placePart(line);
    const rest = nextLine?.kind === 'text' && !own.at(-1) ? layout.placePart(nextLine) : undefined;
    const mayBeginRow = fit !== 'none' || this.isBelowRow || line.words.length === 1;
    if (rest && mayBeginRow && isFinishedBy(own, rest)) return this.beginRow(joinRows(own, rest, layout), 2);
    if (!openRow || isScriptOutput(line) || own.length === 0) return 0;
    if (!isOverflowOf(openRow, own, layout, fit !== 'none')) return 0;
    this.openRow = joinRows(openRow, own, layout);
    return 1;
  }

  /** A line that fits less well, or has few cells, is a row only in the company of others. */
  private isWeakRow({ cells, fit }: Placement, layout: TableLayout): boolean {
    const { openRow, isBelowRow, nextLine } = this;
    if (fit === 'none' || (fit === 'fair' && !isBelowRow)) return false;
    if (cells.filter(Boolean).length > 1) return true;
    // A line with one cell is more often a footer than a row.
    const [first] = cells;
    if (!first || !isBelowRow || first.start !== (openRow?.[0] ?? first).start) return false;
    return cells.length === 2 || (nextLine !== undefined && layout.place(nextLine).fit === 'good');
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
