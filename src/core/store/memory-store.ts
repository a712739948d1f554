import { LRUCache } from 'lru-cache';
import type { Store, Tally } from './store.js';

const MAX_CHARACTERS = 8_000_000;
const ENTRY_OVERHEAD = 150;

/** The embedded store: one process's view, bounded in size. */
export class MemoryStore implements Store {
  private readonly entries = new LRUCache<string, string>({
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (value, key) => value.length + key.length + ENTRY_OVERHEAD,
  });

  async get(key: string): Promise<string | undefined> {
    return this.entries.get(key);
  }

  async set(key: string, value: string, ttlMs: number): Promise<void> {
    this.entries.set(key, value, { ttl: ttlMs });
  }

  async claim(key: string, ttlMs: number): Promise<boolean> {
    if (this.entries.has(key)) return false;
    this.entries.set(key, '1', { ttl: ttlMs });
    return true;
  }

  async increment(key: string, windowMs: number): Promise<Tally> {
    const count = (Number(this.entries.get(key)) || 0) + 1;
    this.entries.set(key, String(count), { ttl: windowMs, noUpdateTTL: count > 1 });
    return { count, resetsInMs: Math.ceil(this.entries.getRemainingTTL(key)) };
  }

  async close(): Promise<void> {
    this.entries.clear();
  }
}
