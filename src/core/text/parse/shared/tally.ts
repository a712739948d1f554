import { table } from '../../../bot/reply.js';
import { detach, type Table } from '../../../table/table.js';
import { plural, shorten } from '../../../words.js';

export const MAX_RANKED_VALUES = 100_000;
const MAX_VALUE_LENGTH = 200;
const TOP = 5;

export type Ranked = { value: string; count: number };

/** Counts values for a finding, in bounded memory: once it is full, new values are left out and it says so. */
export class Tally {
  total = 0;
  private readonly entries = new Map<string, Ranked>();
  private isFull = false;

  /** `noun` names one value: "address". */
  constructor(private readonly noun: string) {}

  add(written: string | null, times = 1): void {
    this.total += times;
    if (written === null) return;
    const key = shorten(written, MAX_VALUE_LENGTH);
    const entry = this.entries.get(key);
    if (entry) entry.count += times;
    else if (this.entries.size === MAX_RANKED_VALUES) this.isFull = true;
    else {
      const value = detach(key);
      this.entries.set(value, { value, count: times });
    }
  }

  /** How many different values there were, if that is known. */
  get distinct(): number | null {
    return this.isFull ? null : this.entries.size;
  }

  top(): Ranked[] {
    const top: Ranked[] = [];
    for (const entry of this.entries.values()) {
      if (entry.count <= (top[TOP - 1]?.count ?? 0)) continue;
      top.splice(top.findLastIndex(({ count }) => count >= entry.count) + 1, 0, entry);
      top.length = Math.min(top.length, TOP);
    }
    return top;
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
    return `${this.isFull ? 'over ' : ''}${plural(this.entries.size, this.noun)}`;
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
    return this.total > TOP && this.entries.size > 0 ? [this.table(unit)] : [];
  }
}
