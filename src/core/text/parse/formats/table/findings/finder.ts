import type { JsonObject } from '../../../../../json.js';
import { type Part, table } from '../../../../../table/parts.js';
import type { Row } from '../../../../../table/table.js';
import { formatCount } from '../../../../../words.js';

export type CellTexts = readonly (string | null)[];

/** What the rows under a known header say. */
export interface TableFinding {
  readonly title: string;
  readonly summary: JsonObject & { readonly kind: string };
  readonly parts: readonly (Part | false)[];
}

/** Takes a row, and the title above its header if there is one. */
export type RowTaker = (cells: CellTexts, section: string | null) => void;

/** Knows the header of one kind of program, and gathers a finding from every table that has it. */
export interface Finder {
  /** `undefined` if these are not the names of its columns. */
  open(names: readonly string[]): RowTaker | undefined;
  /** `undefined` if the rows were not what the header promised. */
  finish(): TableFinding | undefined;
}

/** How many items a finding holds. The rest are only counted. */
export const MAX_LISTED_ITEMS = 1000;
/** How many of them are drawn. */
const DRAWN_ITEMS = 15;

/** The index of the first name that matches, trying the patterns in order, or -1. */
export function columnNamed(names: readonly string[], ...patterns: readonly RegExp[]): number {
  return patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((index) => index >= 0) ?? -1;
}

/** "a, b, c and 4 more", for a title. */
export function firstFew(items: readonly string[], total: number, shown: number): string {
  const more = total - Math.min(shown, items.length);
  return `${items.slice(0, shown).join(', ')}${more > 0 ? ` and ${formatCount(more)} more` : ''}`;
}

/** A table of the first items, with a title if there are more. */
export function firstItemsTable(items: readonly Row[], total: number, columns: readonly string[]): Part {
  const title = total > DRAWN_ITEMS ? `The first ${DRAWN_ITEMS} of ${formatCount(total)}` : undefined;
  return table(items.slice(0, DRAWN_ITEMS), columns, { aside: true, title });
}
