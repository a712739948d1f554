import { randomUUID } from 'node:crypto';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf, NetdeskError } from '../errors.js';
import type { Progress } from '../progress.js';
import { waitingOptionsFor } from '../store/queue-connection.js';
import { SITE_PREFIX, siteKey } from '../store/site-keys.js';
import { cancelKeyOf, progressSchema, SILENCE_MS, type SiteJob } from './protocol.js';

export interface AskOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

interface Waiter {
  heartbeat(progress: unknown): void;
  resolve(result: unknown): void;
  reject(error: NetdeskError): void;
}

/** The caller's end of one site's queue. */
export class SiteQueue {
  /** Once set, this one is closed and a new one must be made. */
  isBroken = false;
  private readonly queue: Queue<SiteJob>;
  private readonly events: QueueEvents;
  private readonly waiters = new Map<string, Waiter>();

  /** `now` is Redis's time. Events are read from then on, so that none is missed while the listener connects. */
  constructor(
    private readonly site: string,
    private readonly redis: Redis,
    url: string,
    now: number,
  ) {
    this.queue = new Queue(site, { connection: redis, prefix: SITE_PREFIX });
    const connection = waitingOptionsFor(url);
    this.events = new QueueEvents(site, { connection, prefix: SITE_PREFIX, lastEventId: `${now}-0`, autorun: false });
    // An outage shows as a failed `add` or as silence, which each have a message.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    // The result comes in the event itself, so a job can be removed as soon as it is done.
    this.events.on('completed', ({ jobId, returnvalue }) => this.waiters.get(jobId)?.resolve(returnvalue));
    this.events.on('progress', ({ jobId, data }) => this.waiters.get(jobId)?.heartbeat(data));
    this.events.on('failed', ({ jobId }) => this.waiters.get(jobId)?.reject(this.failure('failed', 'lost the job')));
    this.events.run().catch(() => this.giveUp('sent something that cannot be read'));
  }

  /** Gives the site's result, which is not validated yet. */
  async ask(job: SiteJob, { signal, onProgress }: AskOptions): Promise<unknown> {
    const jobId = randomUUID();
    const done = new AbortController();
    let silence: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        let hasStarted = false;
        const onSilence = (): void =>
          reject(
            this.failure(
              'timeout',
              hasStarted ? 'stopped answering in the middle of the work' : 'did not take the job',
            ),
          );
        silence = setTimeout(onSilence, SILENCE_MS);
        const heartbeat = (data: unknown): void => {
          hasStarted = true;
          silence?.refresh();
          const progress = progressSchema.safeParse(data).data;
          if (progress) onProgress(progress);
        };
        this.waiters.set(jobId, { heartbeat, resolve, reject });
        signal.throwIfAborted();
        const onAbort = (): void => reject(this.failure('timeout', 'had not answered when the work was stopped'));
        signal.addEventListener('abort', onAbort, { signal: done.signal });
        this.queue.add(job.command, job, { jobId, removeOnComplete: true, removeOnFail: true }).catch((error) => {
          this.giveUp(`could not be given the job (${messageOf(error)})`);
        });
      });
    } catch (error) {
      await this.cancel(jobId);
      throw error;
    } finally {
      clearTimeout(silence);
      done.abort();
      this.waiters.delete(jobId);
    }
  }

  async close(): Promise<void> {
    this.isBroken = true;
    await Promise.allSettled([this.queue.close(), this.events.close()]);
  }

  /** Takes back a job that waits, and stops one that runs. If Redis is down, the job's own deadline does that. */
  private async cancel(jobId: string): Promise<void> {
    const key = siteKey(this.site, cancelKeyOf(jobId));
    // A terminal exits next, so this is waited for, but not through an outage.
    const cancelled = Promise.allSettled([this.redis.set(key, '1', 'PX', 2 * SILENCE_MS), this.queue.remove(jobId)]);
    await Promise.race([cancelled, new Promise((resolve) => setTimeout(resolve, 300).unref())]);
  }

  private giveUp(what: string): void {
    for (const waiter of this.waiters.values()) waiter.reject(this.failure('failed', what));
    if (!this.isBroken) void this.close();
  }

  private failure(code: 'failed' | 'timeout', what: string): NetdeskError {
    return new NetdeskError(code, `The site ${this.site} ${what}.`);
  }
}
