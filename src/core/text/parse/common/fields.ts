import type { Json } from '../../../json.js';
import { setField } from '../../../json.js';
import type { Row } from '../../../table/table.js';

// -12.5%, 192.0.2.1 or 2025-03-04T10:15:01Z
const NUMERIC = /^[-+]?\d[\d.,:/ TZ+%-]*$/i;
// 2001:db8::1 or 00:00:5e:00:53:01
const HEX_GROUPS = /^[\da-f]{0,4}(?::[\da-f]{0,4}){2,}$/i;
const YEAR = /^(?:19|20)\d\d$/;

/** A name for each column: its number where the header has none, and `name_2` for one that is used already. */
export function fieldNames(heads: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return heads.map((head, index) => {
    const base = head || String(index + 1);
    let name = base;
    while (uses.has(name)) {
      const use = (uses.get(base) ?? 1) + 1;
      uses.set(base, use);
      name = `${base}_${use}`;
    }
    uses.set(name, 1);
    return name;
  });
}

export function rowOf(fields: readonly string[], cells: readonly Json[]): Row {
  const row = {};
  for (let index = 0; index < fields.length; index++) setField(row, fields[index] ?? '', cells[index] ?? null);
  return row;
}

/** An address, a time or a number, which no column is called. A year may be. */
export function looksLikeData(cell: string): boolean {
  return (NUMERIC.test(cell) || HEX_GROUPS.test(cell)) && !YEAR.test(cell);
}

/** Where a header was cut off, the first row stands in its place. It begins with a number, or shares a value with the next. */
export function isFirstOfRows(cells: readonly string[], next: readonly string[]): boolean {
  return /^\d+$/.test(cells.find(Boolean) ?? '') || cells.some((cell, at) => cell !== '' && cell === next[at]);
}
