import type { Counter } from './counter.js';

/** The most that one list can hold. Values that are known go on being counted past any cap. */
export const MAX_DISTINCT = 100_000;
export const MAX_CHARACTERS = 8_000_000;
/** What each list has to itself, so that a flood of URLs cannot shut out the addresses. */
export const RESERVED_DISTINCT = 5000;
const RESERVED_CHARACTERS = 400_000;

/** What a request's lists may hold together beyond their reserves. It bounds the memory however many of them fill up. */
export class DistinctValueBudget {
  constructor(
    private values = MAX_DISTINCT - RESERVED_DISTINCT,
    private characters = MAX_CHARACTERS - RESERVED_CHARACTERS,
  ) {}

  /** Claims a place in the list for one more value of this length, if there is one. */
  claim(list: Counter, length: number): boolean {
    if (list.size < RESERVED_DISTINCT && list.characters < RESERVED_CHARACTERS) return true;
    if (this.values <= 0 || this.characters <= 0) return false;
    this.values--;
    this.characters -= length;
    return true;
  }
}
