import { NetdeskError } from '../errors.js';
import type { Json } from '../json.js';
import { closest } from '../suggest.js';
import { formatCount, quote, shorten } from '../words.js';
import { type Condition, readConditions } from './conditions.js';
import { cellText, detach, fieldOf, type OutputOptions, type Row, type ValueCount } from './table.js';

const MAX_COUNTED_VALUES = 1_000_000;

/** `--where`, `--fields` and `--count-by`, one row at a time. Every table goes through here. */
export class RowShaper {
  /** How many rows a comparison left out because it could not read their value. */
  uncompared = 0;
  private readonly known: Set<string>;
  private readonly conditions: readonly (readonly [Condition, ...Condition[]])[];
  private listed: readonly string[] = [];
  private readonly counts = new Map<string | null, ValueCount>();

  /** With `fixed`, no row has a field beyond `fields`, so a wrong name is refused before any row is read. */
  constructor(
    private readonly options: OutputOptions,
    fields: readonly string[] = [],
    private readonly fixed = false,
  ) {
    this.known = new Set(fields);
    this.conditions = options.where.map(readConditions);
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
    const matches = this.matches(row);
    if (matches === undefined) this.uncompared += times;
    if (!matches) return undefined;
    if (countBy !== undefined) this.count(fieldOf(row, countBy) ?? null, times);
    return this.withChosenFields(row);
  }

  /** As `shape`, for a second copy of a row, which must not be counted again. */
  select(row: Row): Row | undefined {
    return this.matches(row) ? this.withChosenFields(row) : undefined;
  }

  /** Refuses unknown field names, and gives the counts, largest first, if they were asked for. */
  finish(): ValueCount[] | undefined {
    this.checkFields();
    return this.options.countBy === undefined ? undefined : [...this.counts.values()].sort((a, b) => b.count - a.count);
  }

  /** `undefined` if the row fails only conditions that could not compare its values. */
  matches(row: Row): boolean | undefined {
    let matches: true | undefined = true;
    for (const readings of this.conditions) {
      const { field, holds } = this.chooseReading(readings);
      const result = holds(fieldOf(row, field));
      if (result === false) return false;
      matches &&= result;
    }
    return matches;
  }

  private chooseReading(readings: readonly [Condition, ...Condition[]]): Condition {
    return readings.find(({ field }) => this.known.has(field)) ?? readings.at(-1) ?? readings[0];
  }

  withChosenFields(row: Row): Row {
    const { fields } = this.options;
    return fields ? Object.fromEntries(fields.map((field) => [field, fieldOf(row, field) ?? null])) : row;
  }

  private count(value: Json, times: number): void {
    const key = value === null ? null : cellText(value);
    const entry = this.counts.get(key);
    if (entry) {
      entry.count += times;
      return;
    }
    if (this.counts.size === MAX_COUNTED_VALUES) {
      throw new NetdeskError('limit', `--count-by takes at most ${formatCount(MAX_COUNTED_VALUES)} distinct values.`);
    }
    const kept = detach(value);
    this.counts.set(kept === null ? null : cellText(kept), { value: kept, count: times });
  }

  private checkFields(): void {
    const { fields = [], sort = [], countBy } = this.options;
    const asked = [
      ...fields,
      ...this.conditions.map((readings) => this.chooseReading(readings).field),
      // With --count-by, it is the counts that are sorted.
      ...(countBy === undefined ? sort.map(({ field }) => field) : [countBy]),
    ];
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
