import { type Key, textOf } from './finding.js';

/** A slot is four numbers. One whose count is 0 is free. */
const HASH = 0;
const COUNT = 1;
const INDEX = 2;
/** Where a string is spelt, or the number itself. */
const SPELLING = 3;
const SLOT = 4;
const END = 0x0a;

/**
 * Counts keys of one kind, and numbers them as they come. With tens of thousands of keys, a `Map` spends its time
 * waiting for memory; here a count sits beside its hash, and the spellings lie side by side.
 */
export class Counter {
  size = 0;
  /** How many characters the keys take up. */
  characters = 0;
  private slots = new Int32Array(16 * SLOT);
  private spellings = new Uint16Array(0);
  /** Random, so that no input can be made to collide. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 32) | 1;

  /** Adds one to the count of a key, and says whether the key is known. */
  increment(key: Key): boolean {
    const slot = this.slotOf(key, this.hashOf(key));
    const count = this.slots[slot + COUNT] as number;
    if (count > 0) this.slots[slot + COUNT] = count + 1;
    return count > 0;
  }

  /** Gives a new key the next index and a count of one. */
  insert(key: Key): void {
    if (2 * SLOT * ++this.size > this.slots.length) this.grow();
    const hash = this.hashOf(key);
    const slot = this.slotOf(key, hash);
    this.slots[slot + HASH] = hash;
    this.slots[slot + COUNT] = 1;
    this.slots[slot + INDEX] = this.size - 1;
    this.slots[slot + SPELLING] = typeof key === 'string' ? this.keep(key) : key;
  }

  /** The text and the count of each key, by index. */
  entries(): { texts: string[]; counts: Int32Array } {
    const counts = new Int32Array(this.size);
    const numbers = new Int32Array(this.size);
    const { slots } = this;
    for (let slot = 0; slot < slots.length; slot += SLOT) {
      if (slots[slot + COUNT] === 0) continue;
      counts[slots[slot + INDEX] as number] = slots[slot + COUNT] as number;
      numbers[slots[slot + INDEX] as number] = slots[slot + SPELLING] as number;
    }
    if (this.characters === 0) return { texts: Array.from(numbers, textOf), counts };
    return { texts: textOfUnits(this.spellings.subarray(0, this.characters - 1)).split('\n'), counts };
  }

  private hashOf(key: Key): number {
    let hash = typeof key === 'number' ? key ^ this.seed : this.seed;
    if (typeof key === 'string') {
      for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ key.charCodeAt(at), 0x01000193);
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b);
    return hash ^ (hash >>> 16);
  }

  /** The slot of the key, or the free one where it belongs. */
  private slotOf(key: Key | undefined, hash: number): number {
    const { slots } = this;
    for (let slot = Math.imul(hash, SLOT); ; slot += SLOT) {
      slot &= slots.length - 1;
      if (slots[slot + COUNT] === 0) return slot;
      if (slots[slot + HASH] === hash && key !== undefined && this.isAt(key, slots[slot + SPELLING] as number))
        return slot;
    }
  }

  private isAt(key: Key, spelling: number): boolean {
    if (typeof key === 'number') return key === spelling;
    for (let at = 0; at < key.length; at++) if (this.spellings[spelling + at] !== key.charCodeAt(at)) return false;
    return this.spellings[spelling + key.length] === END;
  }

  /** No key holds a line break, so one ends each spelling. */
  private keep(key: string): number {
    const start = this.characters;
    this.characters += key.length + 1;
    if (this.characters > this.spellings.length) {
      const larger = new Uint16Array(2 * this.characters);
      larger.set(this.spellings);
      this.spellings = larger;
    }
    for (let at = 0; at < key.length; at++) this.spellings[start + at] = key.charCodeAt(at);
    this.spellings[start + key.length] = END;
    return start;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + COUNT] === 0) continue;
      const to = this.slotOf(undefined, old[from + HASH] as number);
      for (let field = 0; field < SLOT; field++) this.slots[to + field] = old[from + field] as number;
    }
  }
}

function textOfUnits(units: Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192));
  return text;
}
