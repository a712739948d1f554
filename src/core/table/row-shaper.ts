import { NetdeskError } from '../errors.js';
import type { Json } from '../json.js';
import { closest } from '../suggest.js';
import { formatCount, quote, shorten } from '../words.js';
import { type Condition, cellText, detach, fieldOf, type OutputOptions, type Row, type ValueCount } from './table.js';

const MAX_COUNTED_VALUES = 1_000_000;

/** `--where`, `--fields` and `--count-by`, one row at a time. Every table goes through here. */
export class RowShaper {
  private readonly known: Set<string>;
  private listed: readonly string[] = [];
  private readonly tally = new Map<string | null, ValueCount>();

  /** With `fixed`, no row has a field beyond `fields`, so a wrong name is refused before any row is read. */
  constructor(
    private readonly options: OutputOptions,
    fields: readonly string[] = [],
    private readonly fixed = false,
  ) {
    this.known = new Set(fields);
    if (fixed) this.checkFields();
  }

  /** The fields of the rows that `shape` has returned. */
  get fields(): readonly string[] {
    if (this.listed.length < this.known.size) this.listed = [...this.known];
    return this.options.fields ?? this.listed;
  }

  /** Whether the row can be taken without the table having more than `max` fields. */
  hasRoomFor(row: Row, max: number): boolean {
    if (this.fixed) return true;
    let count = this.known.size;
    for (const field in row) if (!this.known.has(field)) count++;
    return count <= max;
  }

  /** The row as it should be shown, or `undefined` if it is filtered out. It counts `times` times. */
  shape(row: Row, times = 1): Row | undefined {
    const { countBy } = this.options;
    if (!this.fixed) for (const field in row) this.known.add(field);
    const selected = this.select(row);
    if (selected && countBy !== undefined) this.count(fieldOf(row, countBy) ?? null, times);
    return selected;
  }

  /** As `shape`, for a second copy of a row, which must not be counted again. */
  select(row: Row): Row | undefined {
    const { where, fields } = this.options;
    for (const condition of where) if (!holds(condition, row)) return undefined;
    return fields ? Object.fromEntries(fields.map((field) => [field, fieldOf(row, field) ?? null])) : row;
  }

  /** Refuses unknown field names, and gives the counts, largest first, if they were asked for. */
  finish(): ValueCount[] | undefined {
    this.checkFields();
    return this.options.countBy === undefined ? undefined : [...this.tally.values()].sort((a, b) => b.count - a.count);
  }

  private count(value: Json, times: number): void {
    const key = value === null ? null : cellText(value);
    const entry = this.tally.get(key);
    if (entry) {
      entry.count += times;
      return;
    }
    if (this.tally.size === MAX_COUNTED_VALUES) {
      throw new NetdeskError('limit', `--count-by takes at most ${formatCount(MAX_COUNTED_VALUES)} distinct values.`);
    }
    const kept = detach(value);
    this.tally.set(kept === null ? null : cellText(kept), { value: kept, count: times });
  }

  private checkFields(): void {
    const { where, fields = [], countBy } = this.options;
    const asked = [...fields, ...where.map(({ field }) => field), ...(countBy === undefined ? [] : [countBy])];
    const unknown = asked.find((field) => !this.known.has(field));
    if (unknown === undefined || this.known.size === 0) return;
    const guess = closest(unknown, [...this.known]);
    const known = shorten([...this.known].join(', '), 1000);
    throw new NetdeskError(
      'usage',
      `There is no field ${quote(unknown)}${guess ? ` (did you mean ${guess}?)` : ''}. The fields are: ${known}.`,
    );
  }
}

/** A list matches if any item does. Letter case is ignored. */
function holds({ field, value, negated }: Condition, row: Row): boolean {
  const cell = fieldOf(row, field);
  const wanted = value.toLowerCase();
  const equals = (item: Json | undefined): boolean => cellText(item).toLowerCase() === wanted;
  return (equals(cell) || (Array.isArray(cell) && cell.some(equals))) !== negated;
}
