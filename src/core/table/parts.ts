import type { Column, Row, Table, TableRole } from './table.js';

/** What a reply is made of. A log format describes its finding in these too. */
export type Part = Facts | Table | Picture | Note;

export interface Facts {
  readonly kind: 'facts';
  readonly entries: readonly (readonly [label: string, value: string])[];
}

/** Preformatted lines. A phone shows about 36 characters of each. */
export interface Picture {
  readonly kind: 'picture';
  readonly text: string;
}

export interface Note {
  readonly kind: 'note';
  readonly text: string;
}

/** Leaves out what does not apply. */
export function facts(values: Record<string, string | number | null | undefined | false>): Facts {
  const entries = Object.entries(values).filter(([, value]) => value || value === 0);
  return { kind: 'facts', entries: entries.map(([label, value]) => [label, String(value)]) };
}

/** A column given as a string shows that field under its own name. */
export function table(
  rows: readonly Row[],
  columns: readonly (string | Column)[],
  options: TableRole & Pick<Table, 'title' | 'hidden' | 'fields'>,
): Table {
  const described = columns.map((column) => (typeof column === 'string' ? { field: column } : column));
  return { kind: 'table', rows, columns: described, ...options };
}

export function picture(text: string): Picture {
  return { kind: 'picture', text };
}

export function note(text: string): Note {
  return { kind: 'note', text };
}
