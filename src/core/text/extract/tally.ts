import { detach, type Lookalike } from './finding.js';

/** For each type. Values that are known go on being counted past either cap. */
export const MAX_DISTINCT = 100_000;
export const MAX_CHARACTERS = 8_000_000;

export type Counted = { value: string; count: number; firstLine: number; lookalike?: Lookalike };

/** Counts the distinct values of one type, in bounded memory. */
export class Tally {
  /** Occurrences of values that came after the cap. */
  uncounted = 0;
  readonly counted = new Map<string, Counted>();
  private readonly unwanted = new Set<string>();
  private characters = 0;

  constructor(
    private readonly lineAt: (offset: number) => number,
    private readonly isWanted?: (value: string) => boolean,
  ) {}

  add(value: string, offset: number, lookalike?: Lookalike): void {
    const known = this.counted.get(value);
    if (known) known.count++;
    else if (this.admits(value)) {
      const entry = { value: detach(value), count: 1, firstLine: this.lineAt(offset) };
      this.counted.set(entry.value, lookalike ? { ...entry, lookalike } : entry);
      this.characters += value.length;
    }
  }

  /** The filter comes before the cap, so that narrowing a search finds what the cap had shut out. */
  private admits(value: string): boolean {
    if (this.isWanted && (this.unwanted.has(value) || !this.isWanted(value))) {
      if (this.unwanted.size < MAX_DISTINCT && !this.unwanted.has(value)) this.unwanted.add(detach(value));
      return false;
    }
    const hasRoom = this.counted.size < MAX_DISTINCT && this.characters < MAX_CHARACTERS;
    if (!hasRoom) this.uncounted++;
    return hasRoom;
  }
}
