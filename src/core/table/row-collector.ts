import { NetdeskError } from '../errors.js';
import { formatMegabytes, MEGABYTE } from '../words.js';
import { csvHeader, csvLine, widenCsv } from './csv.js';
import { table } from './parts.js';
import { RowShaper } from './row-shaper.js';
import { RowSorter } from './row-sorter.js';
import { type Collected, type Column, detach, type OutputOptions, type Row, type Table } from './table.js';

export const SHOWN_ROWS = 200;
export const MAX_FIELDS = 1000;
export const MAX_ATTACHED_BYTES = 10 * MEGABYTE;
const MAX_HELD_BYTES = 1024 * MEGABYTE;
/** Rows that are megabytes long would otherwise all be held, and drawn. */
const MAX_SHOWN_LENGTH = 2 * MEGABYTE;
const SHOWN = { rows: SHOWN_ROWS, length: MAX_SHOWN_LENGTH };
const CHUNK_LENGTH = 60 * 1024;
const UTF8 = new TextEncoder();

export interface CollectOptions {
  readonly output: OutputOptions;
  /** `stream` is a terminal that takes output as it is made. `memory` keeps every row as an object. */
  readonly destination: 'chat' | 'terminal' | 'stream' | 'memory';
}

/** Plain data, so that it can leave a worker. */
export interface Collection extends Collected {
  /** The first rows. */
  readonly rows: readonly Row[];
  readonly fields: readonly string[];
}

/** Encoded rows, and how many fields were known when they were written. */
interface EncodedRows {
  bytes: Uint8Array;
  readonly width: number;
}

/** Applies the table options to rows as they are made, and keeps them as bytes, which take far less memory than objects. */
export class RowCollector {
  private readonly shaper: RowShaper;
  private readonly sorter: RowSorter | undefined;
  private readonly rows: Row[] = [];
  private readonly streams: boolean;
  private encodes: boolean;
  private pieces: EncodedRows[] = [];
  private pending = '';
  private width = 0;
  private heldBytes = 0;
  private shownLength = 0;
  /** At least what the rows in the sorter will come to when they are encoded. */
  private sortedLength = 0;
  private isFirstRow = true;
  private total = 0;
  private offered = 0;

  /** Give `fields` if every row has just those. Otherwise the fields are in the order seen, after any `firstFields`. */
  constructor(
    private readonly options: CollectOptions,
    fields?: readonly string[],
    firstFields?: readonly string[],
  ) {
    const { output, destination } = options;
    this.shaper = new RowShaper(output, fields ?? firstFields, fields !== undefined);
    const wantsAll = destination === 'chat' || (destination !== 'memory' && output.format !== 'text');
    this.encodes = wantsAll && output.countBy === undefined;
    // Where a later row may bring a new field, the header has to wait for the last one.
    const headerIsKnown = (fields ?? output.fields) !== undefined;
    this.streams = this.encodes && destination === 'stream' && output.format === 'csv' && headerIsKnown;
    if (this.streams) this.pending = csvHeader(this.shaper.fields);
    this.sorter = output.sort && output.countBy === undefined ? new RowSorter(output.sort) : undefined;
    if (!this.encodes && destination !== 'memory') this.sorter?.keepOnlyFirst(SHOWN);
  }

  /** False if the row was refused, because it would take the table past `MAX_FIELDS`. */
  add(row: Row, times = 1): boolean {
    if (!this.shaper.hasRoomFor(row, MAX_FIELDS)) return false;
    this.offered += times;
    const shaped = this.shaper.shape(row, times);
    if (!shaped) return true;
    this.total += times;
    if (this.sorter) this.addToSorter(this.sorter, row, shaped, times);
    else this.keep(shaped, times);
    return true;
  }

  /** Hands on what can be written already. Call it after each chunk of input, and after `finish`. */
  async drain(emit: (chunk: Uint8Array) => Promise<void>): Promise<void> {
    if (!this.streams) return;
    this.heldBytes = 0;
    for (const { bytes } of this.pieces.splice(0)) await emit(bytes);
  }

  finish(): Collection {
    const counts = this.shaper.finish();
    for (const [row, times] of this.sorter?.sorted() ?? []) this.keep(row, times);
    this.seal();
    const { fields, uncompared } = this.shaper;
    const { rows, total, offered, streams: streamed } = this;
    const chunks = this.encodes && !streamed ? this.chunks() : undefined;
    return { rows, fields, total, offered, uncompared, streamed, counts, chunks };
  }

  /** Once chat could not attach all the rows, only those that it will show need to be held. */
  private addToSorter(sorter: RowSorter, row: Row, shaped: Row, times: number): void {
    sorter.add(row, shaped, times);
    if (!this.encodes || this.options.destination !== 'chat') return;
    const isJson = this.options.output.format === 'json';
    this.sortedLength += (isJson ? JSON.stringify(shaped) : csvLine(shaped, this.shaper.fields)).length * times;
    if (this.sortedLength <= MAX_ATTACHED_BYTES) return;
    this.encodes = false;
    sorter.keepOnlyFirst(SHOWN);
  }

  private keep(row: Row, times: number): void {
    if (this.options.output.countBy === undefined) this.show(row, times);
    for (let copy = 0; copy < times && this.encodes; copy++) this.encode(row);
  }

  private show(row: Row, times: number): void {
    const keepsAll = this.options.destination === 'memory';
    for (let copy = 0; copy < times; copy++) {
      if (keepsAll) this.rows.push(row);
      else if (this.rows.length === SHOWN_ROWS || this.shownLength > MAX_SHOWN_LENGTH) return;
      else {
        this.rows.push(detach(row));
        this.shownLength += JSON.stringify(row).length;
      }
    }
  }

  private encode(row: Row): void {
    if (this.options.output.format === 'json') {
      this.pending += `${this.isFirstRow ? '' : ','}\n    ${JSON.stringify(row)}`;
      this.isFirstRow = false;
    } else {
      const { fields } = this.shaper;
      if (fields.length !== this.width) this.seal();
      this.width = fields.length;
      this.pending += csvLine(row, fields);
    }
    if (this.pending.length >= CHUNK_LENGTH) this.seal();
  }

  private seal(): void {
    if (this.pending === '' || !this.encodes) return;
    const bytes = UTF8.encode(this.pending);
    this.pending = '';
    this.pieces.push({ bytes, width: this.width });
    this.hold(bytes.length);
  }

  private hold(bytes: number): void {
    this.heldBytes += bytes;
    if (this.options.destination === 'chat' && this.heldBytes > MAX_ATTACHED_BYTES) {
      this.encodes = false;
      this.pieces = [];
    } else if (this.heldBytes > MAX_HELD_BYTES) {
      const limit = formatMegabytes(MAX_HELD_BYTES);
      throw new NetdeskError('limit', `The rows come to more than ${limit}. Narrow them with --where or --fields.`);
    }
  }

  private chunks(): Uint8Array[] | undefined {
    if (this.options.output.format === 'json') return this.pieces.map(({ bytes }) => bytes);
    const { fields } = this.shaper;
    for (const piece of this.pieces.filter(({ width }) => width < fields.length)) {
      const narrow = piece.bytes;
      piece.bytes = Buffer.from(widenCsv(Buffer.from(narrow).toString(), fields.length - piece.width));
      this.hold(piece.bytes.length - narrow.length);
      if (!this.encodes) return undefined;
    }
    return fields.length === 0 ? [] : [Buffer.from(csvHeader(fields)), ...this.pieces.map(({ bytes }) => bytes)];
  }
}

/** Put its `rows` in the reply's `data` too, as `rows`: `--json` prints all the rows in their place. */
export function collectedTable(
  collection: Collection,
  columns: readonly (string | Column)[],
  { fields }: OutputOptions,
): Table {
  const { rows, fields: allFields, ...collected } = collection;
  return { ...table(rows, fields ?? columns, { key: 'rows', fields: allFields }), collected };
}
