import { randomInt } from 'node:crypto';

const SLOT = 3;

/**
 * Numbers strings in the order of their first appearance. It keeps a 64-bit fingerprint of each, and not the string:
 * a `Map` of a large log's clients and paths takes a fifth of the time to parse it.
 */
export class Ordinals {
  size = 0;
  /** For each slot the two halves of a fingerprint, and the ordinal plus one. Open addressing. */
  private slots = new Int32Array(64 * SLOT);
  private readonly seeds = [randomInt(2 ** 30), randomInt(2 ** 30)] as const;

  constructor(private readonly capacity: number) {}

  /** `undefined` for a new string once the capacity is reached. */
  of(text: string): number | undefined {
    let a = this.seeds[0];
    let b = this.seeds[1];
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      a = Math.imul(a ^ code, 0x85ebca6b);
      a ^= a >>> 15;
      b = Math.imul(b ^ code, 0xc2b2ae35);
      b ^= b >>> 13;
    }
    const at = this.find(a, b);
    const known = this.slots[at + 2];
    if (known) return known - 1;
    if (this.size === this.capacity) return undefined;
    this.put(at, a, b, ++this.size);
    if (this.size * SLOT * 2 > this.slots.length) this.grow();
    return this.size - 1;
  }

  private put(at: number, a: number, b: number, entry: number): void {
    this.slots[at] = a;
    this.slots[at + 1] = b;
    this.slots[at + 2] = entry;
  }

  private find(a: number, b: number): number {
    const { slots } = this;
    let at = (a & (slots.length / SLOT - 1)) * SLOT;
    while (slots[at + 2] !== 0 && (slots[at] !== a || slots[at + 1] !== b)) at = (at + SLOT) % slots.length;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    for (let at = 0; at < old.length; at += SLOT) {
      const [a = 0, b = 0, entry] = [old[at], old[at + 1], old[at + 2]];
      if (entry) this.put(this.find(a, b), a, b, entry);
    }
  }
}
