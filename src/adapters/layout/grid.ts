import type { Facts } from '../../core/bot/reply.js';
import { bar } from '../../core/charts.js';
import { type Column, cellText, fieldOf, type Row, type Table } from '../../core/table/table.js';
import { widthOf } from '../../core/text/width.js';
import { formatCount, shorten } from '../../core/words.js';
import { oneLine } from './printable.js';

export interface Grid {
  readonly header: string;
  /** One entry a row, which takes several lines where the table is folded. */
  readonly rows: readonly string[];
  /** Whether a cell was cut short. */
  readonly shortened: boolean;
}

export interface GridLimits {
  /** A wider table folds its columns onto further lines. */
  readonly width: number;
  readonly rows: number;
  readonly cell: number;
}

interface Strip {
  /** The label, then a cell for each row, all of one width. */
  readonly cells: readonly string[];
  readonly width: number;
}

const GAP = '  ';
const BAR_WIDTH = 6;
/** Past two lines a row, it is hard to tell which header a cell belongs to. */
const MAX_BANDS = 2;
/** One long cell runs on, and does not push the rest of its column out of sight. */
const MAX_PADDING = 64;

// -1,024.5%
const NUMBER_OR_EMPTY = /^(?:-?\d[\d,]*(?:\.\d+)?%?)?$/;

export function layOutTable(table: Table, limits: GridLimits): Grid {
  const rows = table.rows.slice(0, limits.rows);
  let shortened = false;
  const strips = table.columns.flatMap((column) => {
    const full = rows.map((row) => oneLine(textOf(row, column)));
    if (full.every((text) => text === '')) return [];
    shortened ||= full.some((text) => text.length > limits.cell);
    const cells = [oneLine(column.label ?? column.field), ...full].map((text) => shorten(text, limits.cell));
    const isNumeric = full.every((text) => NUMBER_OR_EMPTY.test(text));
    return [strip(cells, isNumeric), ...(column.bar ? [barStrip(rows, column)] : [])];
  });
  const bands = fold(strips, limits.width);
  if (bands.length > MAX_BANDS) return { header: '', rows: rows.map((_, index) => card(strips, index + 1)), shortened };
  const [header = '', ...lines] = Array.from({ length: rows.length + 1 }, (_, index) =>
    bands
      .map((band) =>
        band
          .map(({ cells }) => cells[index])
          .join(GAP)
          .trimEnd(),
      )
      .filter((line, band) => band === 0 || line !== '')
      .join(`\n${GAP}`),
  );
  return { header, rows: lines, shortened };
}

function textOf(row: Row, column: Column): string {
  const value = fieldOf(row, column.field);
  return column.bar && typeof value === 'number' ? formatCount(value) : cellText(value);
}

function strip(texts: readonly string[], alignRight: boolean): Strip {
  const widths = texts.map(widthOf);
  const width = Math.min(
    MAX_PADDING,
    widths.reduce((a, b) => Math.max(a, b)),
  );
  const cells = texts.map((text, index) => {
    const padding = ' '.repeat(Math.max(0, width - (widths[index] ?? 0)));
    return alignRight ? padding + text : text + padding;
  });
  return { cells, width };
}

/** Equal bars say nothing, so none are drawn. */
function barStrip(rows: readonly Row[], { field }: Column): Strip {
  const values = rows.map((row) => Number(fieldOf(row, field)) || 0);
  const max = values.reduce((a, b) => Math.max(a, b), 0);
  const areEqual = values.every((value) => value === max);
  return strip(['', ...values.map((value) => (areEqual ? '' : bar(value, max, BAR_WIDTH)))], false);
}

/** Groups the columns into lines that fit. A last column that starts early may run on: wrapping reads well enough. */
function fold(strips: readonly Strip[], maxWidth: number): Strip[][] {
  const bands: Strip[][] = [[]];
  let used = 0;
  for (const next of strips.filter(({ width }) => width > 0)) {
    const mayRunOn = next === strips.at(-1) && used <= maxWidth / 3;
    if (used > 0 && used + next.width > maxWidth && !mayRunOn) {
      bands.push([]);
      used = GAP.length;
    }
    bands.at(-1)?.push(next);
    used += next.width + GAP.length;
  }
  return bands;
}

/** A row as its first cell, and below that a labelled line for each of the others. */
function card(strips: readonly Strip[], index: number): string {
  const labelled = strips
    .map(({ cells }) => [cells[0]?.trim(), cells[index]?.trim()])
    .filter(([label, cell]) => label && cell);
  return labelled.map(([label, cell], line) => `${line === 0 ? '' : GAP}${label}: ${cell}`).join('\n');
}

/** A line for each fact. A value that does not fit goes below its label, and if most do not, all of them do. */
export function layOutFacts({ entries }: Facts, maxWidth: number): string[] {
  const labels = strip(['', ...entries.map(([label]) => oneLine(label))], false);
  const lines = entries.map(([, value], index) => `${labels.cells[index + 1]}${GAP}${oneLine(value)}`);
  const isStacked = lines.filter((line) => widthOf(line) > maxWidth).length > lines.length / 2;
  return entries.map(([label, value], index) => {
    const line = lines[index] ?? '';
    return isStacked || widthOf(line) > maxWidth ? `${oneLine(label)}\n${GAP}${oneLine(value)}` : line;
  });
}

/** Whether a table has anything to draw. */
export function isDrawn(table: Table): boolean {
  return !table.hidden && table.rows.length > 0;
}

export function rowCountOf(table: Table): number {
  return table.collected?.total ?? table.rows.length;
}
