import { once } from 'node:events';
import { Redis } from 'ioredis';
import type { Store, WindowCount } from './store.js';

/** Raise the version when the meaning of a stored value changes. Old entries then expire unread. */
const KEY_PREFIX = 'netdesk:v1:';
const TIMEOUT_MS = 400;

// Anything under the key that is not a number with an expiry is replaced, so garbage cannot lock a user out.
const INCREMENT = `
local count = redis.pcall('INCR', KEYS[1])
local left = redis.call('PTTL', KEYS[1])
if type(count) == 'number' and count > 0 and left >= 0 then return { count, left } end
redis.call('SET', KEYS[1], 1, 'PX', ARGV[1])
return { 1, tonumber(ARGV[1]) }`;

const CLAIM = `
if redis.call('PTTL', KEYS[1]) >= 0 then return 0 end
redis.call('SET', KEYS[1], 1, 'PX', ARGV[1])
return 1`;

/** Fails fast and queues nothing: waiting for Redis is the business of `FailoverStore`. */
export class RedisStore implements Store {
  private readonly redis: Redis;
  private connectionError: Error | undefined;

  constructor(url: string) {
    this.redis = new Redis(url, {
      keyPrefix: KEY_PREFIX,
      commandTimeout: TIMEOUT_MS,
      connectTimeout: 2000,
      disconnectTimeout: 100,
      // A server that stops answering gets a new connection, which also drops the commands that it never answered.
      socketTimeout: 3000,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
    });
    this.redis.on('error', (error: Error) => {
      this.connectionError = error;
    });
  }

  /** Rejects, with the cause, unless Redis is connected and takes a write. */
  async check(): Promise<void> {
    if (this.redis.status !== 'ready') {
      await once(this.redis, 'ready', { signal: AbortSignal.timeout(2 * TIMEOUT_MS) }).catch(() => {
        throw this.connectionError ?? new Error('no answer');
      });
    }
    this.connectionError = undefined;
    await this.set('check', '1', 1000);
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
    return (await this.redis.eval(CLAIM, 1, key, ttlMs)) === 1;
  }

  async increment(key: string, windowMs: number): Promise<WindowCount> {
    const [count, resetsInMs] = (await this.redis.eval(INCREMENT, 1, key, windowMs)) as [number, number];
    return { count, resetsInMs };
  }

  async close(): Promise<void> {
    this.redis.disconnect();
  }
}
