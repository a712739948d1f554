import type { TableLine } from './lines.js';
import type { Cells } from './words.js';

/** How a line goes with the rows of a table. */
export interface Placement {
  readonly cells: Cells;
  /** `good` stands in the columns and has their kinds of value. `fair` is a row only right below another one. */
  readonly fit: 'good' | 'fair' | 'none';
  /** How many cells have a word where the column has figures, as the header of another table would. */
  readonly wordsForFigures: number;
}

/** A header, and how to cut the lines below it into cells. */
export interface TableLayout {
  /** The lines from the first of the header to the last, or to the rule below it. */
  readonly header: readonly TableLine[];
  /** An empty one stands for a column without a name. */
  readonly names: readonly string[];
  readonly isRuled: boolean;
  /** Where a value is cut off and goes on in the next line, for each column whose width is drawn. */
  readonly widths: readonly (number | undefined)[];
  place(line: TableLine): Placement;
  /** The cells of a line that may be only part of a row, so that empty cells do not count against a reading. */
  placePart(line: TableLine): Cells;
}

export const MAX_HEADER_LINES = 4;
