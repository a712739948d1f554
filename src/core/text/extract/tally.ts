import { Counter } from './counter.js';
import { type Counted, type Key, type Lookalike, textOf } from './finding.js';

/** For each type. Values that are known go on being counted past either cap. */
export const MAX_DISTINCT = 100_000;
export const MAX_CHARACTERS = 8_000_000;

/** Counts the distinct values of one type, in bounded memory. */
export class Tally {
  /** Mentions of values that came after the cap. */
  uncounted = 0;
  private readonly wanted = new Counter();
  /** Spares asking the filter about the same value again. */
  private readonly unwanted = new Counter();
  private readonly firstLines: number[] = [];
  private readonly lookalikes: Lookalike[] = [];

  constructor(
    private readonly lineAt: (offset: number) => number,
    private readonly isWanted?: (value: string) => boolean,
  ) {}

  add(key: Key, offset: number, lookalike?: Lookalike): void {
    // The filter comes before the cap, so that narrowing a search finds what the cap had shut out.
    if (this.wanted.increment(key) || !this.passesFilter(key)) return;
    if (isFull(this.wanted)) {
      this.uncounted++;
      return;
    }
    this.wanted.insert(key);
    this.firstLines.push(this.lineAt(offset));
    if (lookalike) this.lookalikes.push(lookalike);
  }

  /** In the order of their first mention. */
  values(): Counted[] {
    const { texts, counts } = this.wanted.entries();
    return texts.map((value, index) => {
      const counted: Counted = { value, count: counts[index] ?? 0, firstLine: this.firstLines[index] ?? 0 };
      if (index < this.lookalikes.length) counted.lookalike = this.lookalikes[index];
      return counted;
    });
  }

  private passesFilter(key: Key): boolean {
    if (!this.isWanted) return true;
    if (this.unwanted.increment(key)) return false;
    const passes = this.isWanted(textOf(key));
    if (!passes && !isFull(this.unwanted)) this.unwanted.insert(key);
    return passes;
  }
}

function isFull({ size, characters }: Counter): boolean {
  return size >= MAX_DISTINCT || characters >= MAX_CHARACTERS;
}
