import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import { messageOf, NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import { redisOptionsFor } from './redis-options.js';

const TIMEOUT_MS = 2000;

/** For BullMQ's workers and listeners, which wait out an outage on connections of their own. */
export function waitingOptionsFor(url: string): RedisOptions & { retryStrategy: (attempt: number) => number } {
  return {
    keepAlive: 10_000,
    ...redisOptionsFor(url),
    retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
    maxRetriesPerRequest: null,
  };
}

export function queueConnectionOf({ settings }: Services): QueueConnection {
  if (!settings.REDIS_URL) throw new NetdeskError('settings', 'REDIS_URL is not set.');
  return new QueueConnection(settings.REDIS_URL);
}

/** The connection for putting work on a queue. It fails at once in an outage, so that nothing is queued late. */
export class QueueConnection {
  private readonly redis: Redis;
  private connectionError: Error | undefined;
  private readonly firstAttempt: Promise<unknown>;

  constructor(readonly url: string) {
    this.redis = new Redis({
      ...waitingOptionsFor(url),
      commandTimeout: TIMEOUT_MS,
      connectTimeout: TIMEOUT_MS,
      disconnectTimeout: 100,
      socketTimeout: 2 * TIMEOUT_MS,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
    });
    // BullMQ adds listeners for each queue that shares the connection.
    this.redis.setMaxListeners(0).on('error', (error: Error) => {
      this.connectionError = error instanceof AggregateError ? error.errors[0] : error;
    });
    this.firstAttempt = once(this.redis, 'ready', { signal: AbortSignal.timeout(2 * TIMEOUT_MS) }).catch(() => {});
  }

  /** Runs work on Redis. Its failure becomes an error for the user, which says what `cannot` be done. */
  async run<T>(cannot: string, work: (redis: Redis) => Promise<T>): Promise<T> {
    await this.firstAttempt;
    try {
      if (this.redis.status !== 'ready') throw this.connectionError ?? new Error('no answer');
      this.connectionError = undefined;
      return await work(this.redis);
    } catch (error) {
      if (error instanceof NetdeskError) throw error;
      throw new NetdeskError(
        'failed',
        `${cannot}, because Redis cannot be used: ${messageOf(error).replace(/\.$/, '')}.`,
      );
    }
  }

  close(): void {
    this.redis.disconnect();
  }
}

/** Redis's clock in milliseconds. Every machine reads the same one, however wrong its own is. */
export async function redisNow(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}
