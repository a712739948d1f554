import { once } from 'node:events';
import { Redis } from 'ioredis';
import { redisOptionsFor } from './redis-options.js';
import type { Store, WindowCount } from './store.js';

/** Raise the version when the meaning of a stored value changes. Old entries then expire unread. */
const KEY_PREFIX = 'netdesk:v1:';
const TIMEOUT_MS = 400;
/** What PTTL answers for a key that never expires. netdesk writes none, so it is replaced. */
const NO_EXPIRY = -1;
/** Enough keys that some of them belong to another node, if the server is one node of a cluster. */
const SAMPLE_KEYS = Array.from({ length: 16 }, (_, index) => `check:${index}`);

/**
 * Fails fast and queues nothing: `FailoverStore` waits for Redis. It uses only SET, MGET, INCR and PTTL, because many
 * companies forbid scripts.
 */
export class RedisStore implements Store {
  private readonly redis: Redis;
  private connectionError: Error | undefined;

  constructor(url: string, keyPrefix = KEY_PREFIX) {
    this.redis = new Redis({
      keyPrefix,
      commandTimeout: TIMEOUT_MS,
      connectTimeout: 2000,
      disconnectTimeout: 100,
      // A server that stops answering gets a new connection, which also drops the commands that it never answered.
      socketTimeout: 3000,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
      // These would need the right to run INFO and CLIENT.
      enableReadyCheck: false,
      disableClientInfo: true,
      ...redisOptionsFor(url),
    });
    this.redis.on('error', (error: Error) => {
      // A name with several addresses fails with one error for each, and with no message of its own.
      this.connectionError = error instanceof AggregateError ? error.errors[0] : error;
    });
  }

  /** Rejects, with the cause, unless every kind of operation works. A partial check would end an outage falsely. */
  async check(connectMs = 2 * TIMEOUT_MS): Promise<void> {
    if (this.redis.status !== 'ready') {
      await once(this.redis, 'ready', { signal: AbortSignal.timeout(connectMs) }).catch(() => {
        throw this.connectionError ?? new Error('no answer');
      });
    }
    this.connectionError = undefined;
    await Promise.all([this.increment('check', 1000), ...SAMPLE_KEYS.map((key) => this.get(key))]);
  }

  async get(key: string): Promise<string | undefined> {
    // MGET answers nil for a key of another type, where GET fails.
    const [value] = await this.redis.mget(key);
    return value ?? undefined;
  }

  async set(key: string, value: string, ttlMs: number): Promise<void> {
    await this.redis.set(key, value, 'PX', ttlMs);
  }

  async claim(key: string, ttlMs: number): Promise<boolean> {
    if (await this.redis.set(key, '1', 'PX', ttlMs, 'NX')) return true;
    if ((await this.redis.pttl(key)) !== NO_EXPIRY) return false;
    await this.set(key, '1', ttlMs);
    return true;
  }

  async increment(key: string, windowMs: number): Promise<WindowCount> {
    // The three commands are sent together and run in this order.
    const [, count, resetsInMs] = await Promise.all([
      this.redis.set(key, '0', 'PX', windowMs, 'NX'),
      this.redis.incr(key).catch(zeroIfNotANumber),
      this.redis.pttl(key),
    ]);
    if (count > 0 && resetsInMs >= 0) return { count, resetsInMs };
    // The window has just ended, or the key holds something that must not lock a user out.
    await this.set(key, '1', windowMs);
    return { count: 1, resetsInMs: windowMs };
  }

  async close(): Promise<void> {
    this.redis.disconnect();
  }
}

// WRONGTYPE Operation against a key …, ERR value is not an integer …, ERR increment or decrement would overflow
const NOT_A_NUMBER = /^WRONGTYPE|not an integer|would overflow/;

function zeroIfNotANumber(error: Error): number {
  if (NOT_A_NUMBER.test(error.message)) return 0;
  throw error;
}
