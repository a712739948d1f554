import { SCRATCH_START, writeToScratch } from './characters.js';
import { Counter, type CounterKey } from './counter.js';
import { type DistinctValueBudget, MAX_DISTINCT } from './distinct-value-budget.js';
import type { LineCounter } from './line-counter.js';
import type { ScanWindow } from './scan-window.js';
import { AS_WRITTEN, type Counted, formatIpv4Bits, type Key, type Lookalike } from './values.js';

/** Counts the distinct values of one type, in bounded memory. */
export class DistinctValues {
  /** Mentions of values that came after the cap. */
  uncounted = 0;
  private readonly wanted = new Counter();
  /** The values that the filter refused, so that it is asked about each only once. */
  private readonly unwanted = new Counter();
  private readonly counterKey: CounterKey = { bits: 0, start: 0, end: 0 };
  // By the index of each value.
  private readonly firstLines: number[] = [];
  private readonly addresses: number[] = [];
  private readonly lookalikes: Lookalike[] = [];

  constructor(
    private readonly window: ScanWindow,
    private readonly lines: LineCounter,
    private readonly budget: DistinctValueBudget,
    private readonly isWanted?: (value: string) => boolean,
  ) {}

  add(key: Key, start: number, end: number, lookalike?: Lookalike): void {
    const counterKey = this.counterKeyFor(key, start, end);
    // The filter comes before the cap, so that narrowing a search finds what the cap had shut out.
    if (this.wanted.increment(counterKey) || !this.passesFilter(key, start, end)) return;
    if (!this.budget.claim(this.wanted, counterKey.end - counterKey.start)) {
      this.uncounted++;
      return;
    }
    this.wanted.insert(counterKey);
    this.firstLines.push(this.lines.lineAt(start));
    if (typeof key === 'number') this.addresses.push(key);
    if (lookalike) this.lookalikes.push(lookalike);
  }

  /** In the order of their first mention. */
  values(): Counted[] {
    const texts = this.addresses.length > 0 ? this.addresses.map(formatIpv4Bits) : this.wanted.texts();
    return texts.map((value, index) => {
      const counted: Counted = { value, count: this.wanted.countOf(index), firstLine: this.firstLines[index] ?? 0 };
      if (index < this.lookalikes.length) counted.lookalike = this.lookalikes[index];
      return counted;
    });
  }

  /** For each value here, its index among the other list's values, or -1. */
  indexesIn(other: DistinctValues): number[] {
    const keys: Key[] = this.addresses.length > 0 ? this.addresses : this.wanted.texts();
    return keys.map((key) => other.wanted.indexOf(this.counterKeyFor(key, 0, 0)));
  }

  private counterKeyFor(key: Key, start: number, end: number): CounterKey {
    const { counterKey } = this;
    counterKey.bits = typeof key === 'number' ? key : 0;
    counterKey.start = key === AS_WRITTEN ? start : SCRATCH_START;
    counterKey.end = key === AS_WRITTEN ? end : typeof key === 'number' ? SCRATCH_START : writeToScratch(key);
    return counterKey;
  }

  private passesFilter(key: Key, start: number, end: number): boolean {
    if (!this.isWanted) return true;
    if (this.unwanted.increment(this.counterKey)) return false;
    const passes = this.isWanted(this.window.textOf(key, start, end));
    if (!passes && this.unwanted.size < MAX_DISTINCT) this.unwanted.insert(this.counterKey);
    return passes;
  }
}
