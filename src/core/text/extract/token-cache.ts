import { hashOf, UNITS } from './characters.js';
import { detachText } from './values.js';

const units = UNITS;
const HASHES = 2 ** 16;
const MAX_TOKEN = 256;
/** When either is reached, everything is forgotten. */
const MAX_TOKENS = 50_000;
const MAX_POOL = 2 ** 21;

/**
 * What tokens were read as. Logs repeat themselves, so most tokens cost one look-up and no string.
 * The spellings lie side by side in one array: as strings they would be all over the heap, out of the processor's cache.
 */
export class TokenCache {
  /** By hash, where an entry begins in `pool`, or 0. Of two tokens with one hash, the later is remembered. */
  private readonly entries = new Int32Array(HASHES);
  /** An entry is the index of its reading, the token's length, and its characters. */
  private pool = new Uint16Array(2048);
  private used = 1;
  private readonly readers: unknown[] = [];
  private readonly readings: unknown[] = [];

  /** `read(text.slice(start, end))`, where `text` is what `UNITS` holds. */
  readCached<T>(read: (token: string) => T, text: string, start: number, end: number): T {
    const hash = hashOf(start, end, 0) & (HASHES - 1);
    const entry = this.entries[hash] as number;
    if (entry > 0 && this.hasSpelling(entry, start, end)) {
      const index = this.pool[entry] as number;
      if (this.readers[index] === read) return this.readings[index] as T;
    }
    const reading = read(detachText(text.slice(start, end)));
    if (end - start <= MAX_TOKEN) this.remember(hash, start, end, read, reading);
    return reading;
  }

  private hasSpelling(entry: number, start: number, end: number): boolean {
    const { pool } = this;
    if (pool[entry + 1] !== end - start) return false;
    for (let at = start, place = entry + 2; at < end; at++, place++) if (pool[place] !== units[at]) return false;
    return true;
  }

  private remember(hash: number, start: number, end: number, read: unknown, reading: unknown): void {
    if (this.readings.length === MAX_TOKENS || this.used + MAX_TOKEN + 2 > MAX_POOL) this.forget();
    if (this.used + MAX_TOKEN + 2 > this.pool.length) {
      const larger = new Uint16Array(4 * this.pool.length);
      larger.set(this.pool);
      this.pool = larger;
    }
    const { pool } = this;
    this.entries[hash] = this.used;
    pool[this.used++] = this.readings.push(reading) - 1;
    pool[this.used++] = end - start;
    for (let at = start; at < end; at++) pool[this.used++] = units[at] as number;
    this.readers.push(read);
  }

  private forget(): void {
    this.entries.fill(0);
    this.used = 1;
    this.readers.length = this.readings.length = 0;
  }
}
