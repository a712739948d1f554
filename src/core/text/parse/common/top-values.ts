import { table } from '../../../table/parts.js';
import { detach, type Table } from '../../../table/table.js';
import { plural, shorten } from '../../../words.js';
import { Ordinals } from './ordinals.js';

export const MAX_RANKED_VALUES = 100_000;
const MAX_VALUE_LENGTH = 200;
const TOP = 5;

export type Ranked = { value: string; count: number };

/** Counts values for a finding, in bounded memory: once it is full, new values are left out and it says so. */
export class TopValues {
  total = 0;
  private readonly ordinals = new Ordinals(MAX_RANKED_VALUES);
  private readonly counts: number[] = [];
  private readonly leaders: (Ranked & { ordinal: number })[] = [];
  private isFull = false;

  /** `noun` names one value: "address". */
  constructor(private readonly noun: string) {}

  add(written: string | null, times = 1): void {
    this.total += times;
    if (written === null) return;
    const ordinal = this.ordinals.of(written);
    if (ordinal === undefined) {
      this.isFull = true;
      return;
    }
    const count = (this.counts[ordinal] ?? 0) + times;
    this.counts[ordinal] = count;
    // Only a value that is among the leaders is ever shown, so no other is kept.
    const { leaders } = this;
    if (count <= (leaders[TOP - 1]?.count ?? 0)) return;
    const leader = leaders.find((known) => known.ordinal === ordinal);
    if (leader) leader.count = count;
    else
      leaders[Math.min(leaders.length, TOP - 1)] = {
        ordinal,
        count,
        value: detach(shorten(written, MAX_VALUE_LENGTH)),
      };
    if (leaders.some((one, index) => one.count > (leaders[index - 1] ?? one).count))
      leaders.sort((a, b) => b.count - a.count);
  }

  /** How many different values there were, if that is known. */
  get distinct(): number | null {
    return this.isFull ? null : this.ordinals.size;
  }

  top(): Ranked[] {
    return this.leaders.map(({ value, count }) => ({ value, count }));
  }

  /** " from 192.0.2.1", or " from 9 addresses, most from 192.0.2.1". */
  origins(): string {
    const [first, second] = this.top();
    if (!first) return '';
    if (!second && first.count === this.total) return ` from ${first.value}`;
    const leads = second && first.count > second.count && !this.isFull;
    return ` from ${this.howMany()}${leads ? `, most from ${first.value}` : ''}`;
  }

  private howMany(): string {
    return `${this.isFull ? 'over ' : ''}${plural(this.ordinals.size, this.noun)}`;
  }

  /** The most frequent values. `unit` names what was counted. */
  table(unit: string): Table {
    const columns = [
      { field: 'value', label: this.noun },
      { field: 'count', label: unit, bar: true },
    ];
    const partial = `Of the first ${plural(MAX_RANKED_VALUES, this.noun)}; --count-by takes more`;
    return table(this.top(), columns, { aside: true, title: this.isFull ? partial : undefined });
  }

  /** The table, unless there are so few rows that they say it all. */
  parts(unit: string): Table[] {
    return this.total > TOP && this.ordinals.size > 0 ? [this.table(unit)] : [];
  }
}
