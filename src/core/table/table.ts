import type { Json, JsonObject } from '../json.js';

export type Row = JsonObject;

export interface Column {
  readonly field: string;
  readonly label?: string;
  /** Draw a small bar beside the number. */
  readonly bar?: boolean;
}

/**
 * Rows with the few columns that suit a phone; `--fields`, `--where` and `--csv` see every field of a row.
 * A column with no value in any row is not drawn.
 */
export interface Table {
  readonly kind: 'table';
  readonly title?: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** Fields that the rows may have, for when there are no rows to tell. */
  readonly fields?: readonly string[];
  /** Where the reply's `data` holds these rows, so that the table options reach them there. See `TableRole`. */
  readonly key?: string;
  /** A summary beside the main rows. The table options leave it out. */
  readonly aside?: boolean;
  /** Drawn only when a table option asks for it, because other parts already say the same. */
  readonly hidden?: boolean;
  /** Set by a `RowCollector`: the options are applied already, and `rows` holds only the first few. */
  readonly collected?: Collected;
}

/**
 * A table is either a summary, or it names the key of its rows in the reply's `data`.
 * A key with dots leads through objects and lists: `queries.records` is the `records` of each of the `queries`.
 */
export type TableRole = { readonly key: string } | { readonly aside: true };

export interface Collected {
  readonly total: number;
  /** How many rows there were before `--where`. */
  readonly offered?: number;
  /** How many rows `--where` left out because their value was not of the kind that it compares. */
  readonly uncompared?: number;
  /** The rows have gone to the terminal already. */
  readonly streamed?: boolean;
  /** All the rows: the items of a JSON array under `--json`, and otherwise CSV. Absent if they were not kept. */
  readonly chunks?: readonly Uint8Array[];
  readonly counts?: readonly ValueCount[];
}

export type ValueCount = { value: Json; count: number };

export interface SortField {
  readonly field: string;
  readonly isDescending: boolean;
}

export interface OutputOptions {
  readonly format: 'text' | 'json' | 'csv';
  readonly fields?: readonly string[];
  /** As they were typed. `conditions.ts` reads them. */
  readonly where: readonly string[];
  readonly sort?: readonly SortField[];
  readonly countBy?: string;
}

export const NO_TABLE_OPTIONS: OutputOptions = { format: 'text', where: [] };

/** Whether an option picks, orders or counts rows, which makes the rows the point of the reply. */
export function hasTableOptions({ fields, where, sort, countBy }: OutputOptions): boolean {
  return where.length > 0 || fields !== undefined || sort !== undefined || countBy !== undefined;
}

/** A value as a table, a CSV file and `--where` see it. */
export function cellText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  const isFlatList = Array.isArray(value) && value.every((item) => item === null || typeof item !== 'object');
  return isFlatList ? value.map((item) => item ?? '*').join(' ') : JSON.stringify(value);
}

/** An own field only: rows from users' text may be asked for `constructor`. */
export function fieldOf(row: Row, field: string): Json | undefined {
  return Object.hasOwn(row, field) ? row[field] : undefined;
}

/** A copy to keep, because a substring keeps the whole chunk of input that it was cut from alive. */
export function detach<T extends Json>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}
