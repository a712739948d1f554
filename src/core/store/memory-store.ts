import { LRUCache } from 'lru-cache';
import type { Store, WindowCount } from './store.js';

const MAX_CHARACTERS = 8_000_000;
const ENTRY_OVERHEAD = 150;
const MAX_KEYS = 10_000;

/** The embedded store: one process's view. Each kind of entry has its own bound, so that none crowds another out. */
export class MemoryStore implements Store {
  private readonly values = new LRUCache<string, string>({
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (value, key) => value.length + key.length + ENTRY_OVERHEAD,
  });
  private readonly claims = new LRUCache<string, true>({ max: MAX_KEYS });
  private readonly counts = new LRUCache<string, number>({ max: MAX_KEYS });

  async get(key: string): Promise<string | undefined> {
    return this.values.get(key);
  }

  async set(key: string, value: string, ttlMs: number): Promise<void> {
    this.values.set(key, value, { ttl: ttlMs });
  }

  async claim(key: string, ttlMs: number): Promise<boolean> {
    if (this.claims.has(key)) return false;
    this.claims.set(key, true, { ttl: ttlMs });
    return true;
  }

  async increment(key: string, windowMs: number): Promise<WindowCount> {
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count, { ttl: windowMs, noUpdateTTL: count > 1 });
    return { count, resetsInMs: Math.ceil(this.counts.getRemainingTTL(key)) };
  }

  async close(): Promise<void> {
    for (const entries of [this.values, this.claims, this.counts]) entries.clear();
  }
}
