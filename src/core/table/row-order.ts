import type { Json } from '../json.js';
import { mapPaced, sortPaced } from '../paced.js';
import { instantOf, readCellTime } from './cell-time.js';
import { compareValues, readCellAddress, readCellNumber } from './cell-values.js';
import { cellText, fieldOf, type Row, type SortField } from './table.js';

/** Cells of different kinds keep this order in both directions, so empty cells are always last. */
const KIND = { number: 0, ipv4: 1, ipv6: 2, time: 3, text: 4, empty: 5 } as const;
/** A longer text is ordered by its start. */
const MAX_KEY_LENGTH = 500;
/** Room beside an address for a port, or a prefix length, plus one. */
const SUFFIX_BITS = 17n;
const DIGITS = /\d+/g;
// 00:00:5e:00:53:01, whose digits are no decimal numbers
const HEXADECIMAL = /^(?:[\da-f]{2}(?:[:-][\da-f]{2}){5,}|[\da-f]{4}(?:\.[\da-f]{4}){2}|[\da-f]{16,})$/;

type SortValue = number | bigint | string;
/** For each field of `--sort`, the cell's kind and then its value. Flat, because a million of them may be held. */
export type SortKey = readonly SortValue[];

export function sortKeyOf(row: Row, fields: readonly SortField[]): SortKey {
  return fields.flatMap(({ field }) => kindAndValueOf(fieldOf(row, field)));
}

export function compareSortKeys(a: SortKey, b: SortKey, fields: readonly SortField[]): number {
  for (let at = 0; at < a.length; at++) {
    const order = compareValues(a[at] ?? 0, b[at] ?? 0);
    if (order !== 0) return at % 2 === 1 && fields[at >> 1]?.isDescending ? -order : order;
  }
  return 0;
}

/** Rows that are equal in all the fields keep their order. */
export async function sortRows<T extends Row>(
  rows: readonly T[],
  fields?: readonly SortField[],
): Promise<readonly T[]> {
  if (!fields) return rows;
  const keyed = await mapPaced(rows, (row) => ({ row, key: sortKeyOf(row, fields) }));
  const sorted = await sortPaced(keyed, (a, b) => compareSortKeys(a.key, b.key, fields));
  return sorted.map(({ row }) => row);
}

/** A list is ordered by its first item. */
function kindAndValueOf(cell: Json | undefined): [kind: number, value: SortValue] {
  const item = Array.isArray(cell) ? cell.find((one) => one !== null) : cell;
  if (typeof item === 'number') return [KIND.number, item];
  const text = cellText(item).slice(0, MAX_KEY_LENGTH);
  if (text === '') return [KIND.empty, 0];
  const number = readCellNumber(text);
  if (number !== undefined) return [KIND.number, number];
  const address = readCellAddress(text);
  if (address) {
    const { ip, suffix } = address;
    return [ip.version === 4 ? KIND.ipv4 : KIND.ipv6, (ip.value << SUFFIX_BITS) + BigInt(suffix + 1)];
  }
  const time = readCellTime(text);
  return time ? [KIND.time, instantOf(time)] : [KIND.text, naturalKeyOf(text.toLowerCase())];
}

/** Puts its length before each run of digits, so that `Gi0/2` comes before `Gi0/10`. */
function naturalKeyOf(text: string): string {
  if (HEXADECIMAL.test(text)) return text;
  return text.replace(DIGITS, (digits) => String(digits.length).padStart(2, '0') + digits);
}
