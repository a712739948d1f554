import { NetdeskError } from '../errors.js';
import { formatCount, formatMegabytes, MEGABYTE } from '../words.js';
import { compareSortKeys, type SortKey, sortKeyOf } from './row-order.js';
import { detach, type Row, type SortField } from './table.js';

export const MAX_SORTED_ROWS = 1_000_000;
export const MAX_SORTED_LENGTH = 256 * MEGABYTE;
/** When only the first rows are wanted, this many times as much is gathered between two sorts. */
const BATCH_FACTOR = 4;

/** A number of rows, and their length as JSON. */
export interface RowLimit {
  readonly rows: number;
  readonly length: number;
}

interface HeldRow {
  readonly key: SortKey;
  /** As text, a row takes a fraction of the memory that it takes as an object. */
  readonly json: string;
  readonly times: number;
}

/** Holds rows that arrive one at a time, and gives them back in the order of `--sort`. */
export class RowSorter {
  private held: HeldRow[] = [];
  private length = 0;
  private wanted: RowLimit | undefined;
  /** A row that does not come before this one cannot be among the first. */
  private cutOff: SortKey | undefined;

  constructor(private readonly fields: readonly SortField[]) {}

  /** From now on, only the rows that come first are held, so there is no limit on how many arrive. */
  keepOnlyFirst(wanted: RowLimit): void {
    this.wanted = wanted;
  }

  /** `shown` is what is given back. It may lack the fields that `row` is sorted by. */
  add(row: Row, shown: Row, times: number): void {
    const { wanted, cutOff, fields } = this;
    const key = sortKeyOf(row, fields);
    if (cutOff && compareSortKeys(key, cutOff, fields) >= 0) return;
    const json = JSON.stringify(shown);
    this.held.push({ key: key.map((value) => (typeof value === 'string' ? detach(value) : value)), json, times });
    this.length += json.length;
    if (wanted) {
      if (this.held.length > wanted.rows * BATCH_FACTOR || this.length > wanted.length * BATCH_FACTOR)
        this.dropLaterRows(wanted);
    } else if (this.held.length > MAX_SORTED_ROWS || this.length > MAX_SORTED_LENGTH) {
      const limit = `${formatCount(MAX_SORTED_ROWS)} rows and ${formatMegabytes(MAX_SORTED_LENGTH)}`;
      throw new NetdeskError(
        'limit',
        `--sort with --csv or --json takes at most ${limit}. Narrow the rows with --where or --fields.`,
      );
    }
  }

  /** Empties the sorter. Rows that are equal keep the order in which they came. */
  *sorted(): Generator<[row: Row, times: number]> {
    const last = this.sort().reverse();
    for (let one = last.pop(); one; one = last.pop()) yield [JSON.parse(one.json), one.times];
  }

  private sort(): HeldRow[] {
    return this.held.sort((a, b) => compareSortKeys(a.key, b.key, this.fields));
  }

  private dropLaterRows(wanted: RowLimit): void {
    const kept: HeldRow[] = [];
    this.length = 0;
    for (const one of this.sort()) {
      if (kept.length === wanted.rows || this.length > wanted.length) break;
      kept.push(one);
      this.length += one.json.length;
    }
    if (kept.length < this.held.length) this.cutOff = kept.at(-1)?.key;
    this.held = kept;
  }
}
