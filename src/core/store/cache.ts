import { once } from 'node:events';
import * as z from 'zod';
import type { Services } from '../services.js';
import { cacheStoreOf } from './open-store.js';
import type { Store } from './store.js';

export interface CacheQuery<T> {
  /** Begins with its kind, which labels the metric: `dns:…`, `ping:…`. */
  readonly key: string;
  /** What is read back and does not fit counts as a miss. */
  readonly schema: z.ZodType<T>;
  /** Skip what is stored, and store the new answer. */
  readonly fresh?: boolean;
  readonly signal: AbortSignal;
  /** Its signal aborts once every caller has given up. What it returns after that is passed on but not stored. */
  ask(signal: AbortSignal): Promise<T>;
  /** How long an answer holds; 0 for one that must not be kept. */
  ttlMs(answer: T): number;
}

export interface CacheResult<T> {
  readonly value: T;
  /** `null` unless it came from the store. */
  readonly ageMs: number | null;
}

interface PendingQuery {
  readonly answer: Promise<CacheResult<unknown>>;
  readonly abandon: AbortController;
  waiting: number;
}

const storedEntry = z.object({ at: z.number(), value: z.unknown() });

export function cacheOf(services: Services): Cache {
  return new Cache(services.use(cacheStoreOf), (kind, hit) => services.events.emit('cache', { kind, hit }));
}

export class Cache {
  private readonly pendingQueries = new Map<string, PendingQuery>();

  constructor(
    private readonly store: Store,
    private readonly onLookup: (kind: string, hit: boolean) => void = () => {},
  ) {}

  /** The stored answer, or else a new one. The same question asked by many at once goes out once. */
  async remember<T>(question: CacheQuery<T>): Promise<CacheResult<T>> {
    const { signal } = question;
    signal.throwIfAborted();
    const pendingKey = `${question.fresh ? 'fresh' : 'any'} ${question.key}`;
    const running = this.pendingQueries.get(pendingKey);
    const pending = running && !running.abandon.signal.aborted ? running : this.start(pendingKey, question);
    const done = new AbortController();
    const givenUp = once(signal, 'abort', { signal: done.signal }).then(() => {
      if (--pending.waiting > 0) throw signal.reason;
      pending.abandon.abort(signal.reason);
      return pending.answer;
    });
    pending.waiting++;
    try {
      return (await Promise.race([pending.answer, givenUp])) as CacheResult<T>;
    } finally {
      done.abort();
    }
  }

  private start<T>(pendingKey: string, question: CacheQuery<T>): PendingQuery {
    const abandon = new AbortController();
    const answer = this.answer(question, abandon.signal).finally(() => {
      if (this.pendingQueries.get(pendingKey) === pending) this.pendingQueries.delete(pendingKey);
    });
    const pending: PendingQuery = { answer, abandon, waiting: 0 };
    this.pendingQueries.set(pendingKey, pending);
    return pending;
  }

  private async answer<T>(question: CacheQuery<T>, signal: AbortSignal): Promise<CacheResult<T>> {
    const key = `cache:${question.key}`;
    if (!question.fresh) {
      const stored = readStored(await this.store.get(key), question);
      this.onLookup(question.key.split(':', 1)[0] ?? '', stored !== undefined);
      if (stored) return stored;
    }
    const value = await question.ask(signal);
    const ttlMs = signal.aborted ? 0 : Math.floor(question.ttlMs(value));
    if (ttlMs > 0) await this.store.set(key, JSON.stringify({ at: Date.now(), value }), ttlMs);
    return { value, ageMs: null };
  }
}

function readStored<T>(text: string | undefined, { schema, ttlMs }: CacheQuery<T>): CacheResult<T> | undefined {
  if (text === undefined) return undefined;
  try {
    const stored = storedEntry.parse(JSON.parse(text));
    const answer = { value: schema.parse(stored.value), ageMs: Math.max(0, Date.now() - stored.at) };
    return answer.ageMs < ttlMs(answer.value) ? answer : undefined;
  } catch {
    return undefined;
  }
}
