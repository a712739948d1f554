import { hashOf, UNITS } from './characters.js';

// A slot is four numbers. One whose count is 0 is free.
const HASH = 0;
const COUNT = 1;
const INDEX = 2;
const SPELLING = 3;
const SLOT = 4;

const END = 0x0a;
const units = UNITS;

/** What is counted: 32 bits and an empty stretch, or 0 and a stretch of `UNITS` with no line break in it. */
export interface Probe {
  bits: number;
  start: number;
  end: number;
}

/**
 * Counts keys of one kind, and numbers them as they come. With tens of thousands of keys, a `Map` of strings spends
 * its time waiting for memory. Here a count sits beside its hash, and the spellings lie side by side.
 */
export class Counter {
  size = 0;
  /** How many characters the spellings take up. */
  characters = 0;
  private slots = new Int32Array(16 * SLOT);
  private spellings = new Uint16Array(0);
  /** Random, so that no input can be made to collide. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  /** Adds one to the count of a key, and says whether the key is known. */
  increment(key: Probe): boolean {
    const slot = this.slotOf(key, this.hashOf(key));
    const count = this.slots[slot + COUNT] as number;
    if (count > 0) this.slots[slot + COUNT] = count + 1;
    return count > 0;
  }

  /** Gives a new key the next index and a count of one. */
  insert(key: Probe): void {
    if (2 * SLOT * ++this.size > this.slots.length) this.grow();
    const hash = this.hashOf(key);
    const slot = this.slotOf(key, hash);
    this.slots[slot + HASH] = hash;
    this.slots[slot + COUNT] = 1;
    this.slots[slot + INDEX] = this.size - 1;
    if (key.end > key.start) this.slots[slot + SPELLING] = this.keep(key);
  }

  /** -1 for a key that is not known. */
  indexOf(key: Probe): number {
    const slot = this.slotOf(key, this.hashOf(key));
    return this.slots[slot + COUNT] === 0 ? -1 : (this.slots[slot + INDEX] as number);
  }

  counts(): Int32Array {
    const { slots } = this;
    const counts = new Int32Array(this.size);
    for (let slot = 0; slot < slots.length; slot += SLOT) {
      if (slots[slot + COUNT] !== 0) counts[slots[slot + INDEX] as number] = slots[slot + COUNT] as number;
    }
    return counts;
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

  private hashOf({ bits, start, end }: Probe): number {
    return hashOf(start, end, bits ^ this.seed);
  }

  /** The slot of the key, or the free one where it belongs. */
  private slotOf(key: Probe, hash: number): number {
    const { slots } = this;
    for (let slot = Math.imul(hash, SLOT); ; slot += SLOT) {
      slot &= slots.length - 1;
      if (slots[slot + COUNT] === 0) return slot;
      if (slots[slot + HASH] === hash && this.spells(key, slots[slot + SPELLING] as number)) return slot;
    }
  }

  private spells({ start, end }: Probe, spelling: number): boolean {
    const { spellings } = this;
    let place = spelling;
    for (let at = start; at < end; at++) if (spellings[place++] !== units[at]) return false;
    return start === end || spellings[place] === END;
  }

  private keep({ start, end }: Probe): number {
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

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + COUNT] === 0) continue;
      let to = Math.imul(old[from + HASH] as number, SLOT) & (slots.length - 1);
      while (slots[to + COUNT] !== 0) to = (to + SLOT) & (slots.length - 1);
      for (let field = 0; field < SLOT; field++) slots[to + field] = old[from + field] as number;
    }
    this.slots = slots;
  }
}
