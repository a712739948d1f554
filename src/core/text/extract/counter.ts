import { hashOf, UNITS } from './characters.js';

// An entry is three numbers.
const HASH = 0;
const COUNT = 1;
const SPELLING = 2;
const ENTRY = 3;

const END = 0x0a;
const units = UNITS;

/** What is counted: 32 bits and an empty stretch, or 0 and a stretch of `UNITS` with no line break in it. */
export interface CounterKey {
  bits: number;
  start: number;
  end: number;
}

/**
 * Counts keys of one kind, and numbers them as they come. With tens of thousands of keys, a `Map` of strings spends
 * its time waiting for memory. Here the entries and the spellings lie in the order in which they came, so
 * the frequent ones, which come early, lie close together in memory.
 */
export class Counter {
  size = 0;
  /** How many characters the spellings take up. */
  characters = 0;
  /** By hash, one more than the index of an entry, or 0. At most half are in use. */
  private slots = new Int32Array(16);
  private entries = new Int32Array(8 * ENTRY);
  private spellings = new Uint16Array(0);
  /** Random, so that no input can be made to collide. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  /** Adds one to the count of a key, and says whether the key is known. */
  increment(key: CounterKey): boolean {
    const index = this.indexOf(key);
    if (index >= 0) (this.entries[index * ENTRY + COUNT] as number)++;
    return index >= 0;
  }

  /** Gives a new key the next index and a count of one. */
  insert(key: CounterKey): void {
    if (this.size * ENTRY === this.entries.length) this.grow();
    const entry = this.size * ENTRY;
    this.entries[entry + HASH] = this.hashOf(key);
    this.entries[entry + COUNT] = 1;
    if (key.end > key.start) this.entries[entry + SPELLING] = this.keep(key);
    this.enter(this.size++);
  }

  /** -1 for a key that is not known. */
  indexOf(key: CounterKey): number {
    const { slots, entries } = this;
    const hash = this.hashOf(key);
    for (let slot = hash & (slots.length - 1); ; slot++) {
      const index = (slots[slot & (slots.length - 1)] as number) - 1;
      if (index < 0) return index;
      const entry = index * ENTRY;
      if (entries[entry + HASH] === hash && this.hasSpelling(key, entries[entry + SPELLING] as number)) return index;
    }
  }

  countOf(index: number): number {
    return this.entries[index * ENTRY + COUNT] as number;
  }

  /** The spellings, by index. */
  texts(): string[] {
    let text = '';
    for (let at = 0; at < this.characters; at += 8192) {
      const piece = this.spellings.subarray(at, Math.min(at + 8192, this.characters));
      text += Reflect.apply(String.fromCharCode, null, piece);
    }
    return text.split('\n', this.size);
  }

  private hashOf({ bits, start, end }: CounterKey): number {
    return hashOf(start, end, bits ^ this.seed);
  }

  private hasSpelling({ start, end }: CounterKey, spelling: number): boolean {
    const { spellings } = this;
    let place = spelling;
    for (let at = start; at < end; at++) if (spellings[place++] !== units[at]) return false;
    return start === end || spellings[place] === END;
  }

  private keep({ start, end }: CounterKey): number {
    const spelling = this.characters;
    this.characters += end - start + 1;
    if (this.characters > this.spellings.length) {
      const larger = new Uint16Array(2 * this.characters);
      larger.set(this.spellings);
      this.spellings = larger;
    }
    const { spellings } = this;
    let place = spelling;
    for (let at = start; at < end; at++) spellings[place++] = units[at] as number;
    spellings[place] = END;
    return spelling;
  }

  private enter(index: number): void {
    const { slots } = this;
    let slot = (this.entries[index * ENTRY + HASH] as number) & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = index + 1;
  }

  private grow(): void {
    const old = this.entries;
    this.entries = new Int32Array(2 * old.length);
    this.entries.set(old);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.size; index++) this.enter(index);
  }
}
