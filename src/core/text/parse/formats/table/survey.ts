import { isSecretKey } from '../../../../secrets/keys.js';
import type { Line } from '../../format.js';
import { findLayout } from './find-layout.js';
import type { TableLayout } from './layout.js';
import { type TableLine, tableLineOf } from './lines.js';
import { OutsideLines } from './outside-lines.js';
import { TableScanner } from './scanner.js';
import { type FoundTable, TableList } from './table-list.js';

/** How far down the header may be when the user insists that the text is a table. */
const MAX_FORCED_HEADER_LINE = 12;

/** What the start of a text holds. The fields of the rows must be known before the first row is given. */
export interface Survey {
  /** The headers, by the number of their first line. */
  readonly layouts: ReadonlyMap<number, TableLayout>;
  readonly tables: readonly FoundTable[];
  /** The numbers of the tables whose header is repeated under different titles. */
  readonly sectioned: ReadonlySet<number>;
  /** The numbers of the tables that have lines of details below some rows. */
  readonly detailed: ReadonlySet<number>;
}

export function surveyTables(sample: readonly Line[], known?: Survey['layouts']): Survey {
  const layouts = new Map<number, TableLayout>();
  const list = new TableList();
  const outside = new OutsideLines(() => undefined);
  const firstTitles = new Map<number, string | undefined>();
  const sectioned = new Set<number>();
  const detailed = new Set<number>();
  let table: FoundTable | undefined;
  const header = (layout: TableLayout): void => {
    const number = layout.header[0]?.number ?? 0;
    layouts.set(number, layout);
    table = list.tableOf(layout);
    const title = outside.introduce();
    if (!table) return;
    if (!firstTitles.has(table.number)) firstTitles.set(table.number, title);
    const first = firstTitles.get(table.number);
    if (first !== undefined && title !== undefined && title !== first) sectioned.add(table.number);
  };
  const row = (_: unknown, details: readonly TableLine[]): void => {
    outside.discard();
    // A stray line below a password may be the rest of it, and `details` is not masked.
    if (table && details.length > 0 && !table.names.some(isSecretKey)) detailed.add(table.number);
  };
  const scanner = new TableScanner({ header, row, other: (line) => outside.add(line) }, known);
  for (const line of sample) scanner.add(line);
  scanner.finish();
  return { layouts, tables: list.tables, sectioned, detailed };
}

/** Takes the first line that can be a header at all. */
export function surveyByForce(sample: readonly Line[]): Survey {
  const lines = sample.map(tableLineOf);
  const fits = (layout: TableLayout, line: TableLine): boolean => layout.place(line).fit !== 'none';
  for (const [at, { number }] of lines.slice(0, MAX_FORCED_HEADER_LINE).entries()) {
    const layout = findLayout(lines, at, true);
    if (layout && lines.slice(at + 1).some((line) => fits(layout, line))) {
      return surveyTables(sample, new Map([[number, layout]]));
    }
  }
  return surveyTables([]);
}
