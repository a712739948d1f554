import type { JsonObject } from '../json.js';
import type { Column, Row, Table } from '../table/table.js';

/** What a command answers: plain data with plain text in it. Only renderers escape. */
export interface Reply {
  /** The finding, in one line. */
  readonly title: string;
  /** A negative answer (invalid, not found, down) exits with 1; a `failed` one could not answer and exits with 2. */
  readonly outcome?: 'negative' | 'failed';
  /** Falsy entries are skipped, so that a part can be written `condition && note(…)`. */
  readonly parts: readonly (Part | false | null | undefined)[];
  readonly buttons?: readonly Button[];
  /** What `--json` prints. */
  readonly data: JsonObject;
  readonly document?: Document;
}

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

/** A click is one more request, and passes the same checks. */
export interface Button {
  readonly label: string;
  readonly argv: readonly string[];
}

/** UTF-8 output to be kept as it is: the terminal prints nothing else, and chat shows or attaches it. */
export interface Document {
  readonly name: string;
  readonly chunks: readonly Uint8Array[];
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
  options: Pick<Table, 'title' | 'aside' | 'hidden' | 'fields'> = {},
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

export function button(label: string, ...argv: string[]): Button {
  return { label, argv };
}

export function partsOf(reply: Reply): Part[] {
  return reply.parts.filter((part): part is Part => Boolean(part));
}

/** A failure with no finding to show. */
export function isError({ outcome, data }: Reply): boolean {
  return outcome === 'failed' && Object.keys(data).every((key) => key === 'error');
}

export function exitCodeOf({ outcome }: Reply): 0 | 1 | 2 {
  return outcome === 'failed' ? 2 : outcome === 'negative' ? 1 : 0;
}
