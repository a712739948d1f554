import { DelayedError, type Job, Queue, Worker } from 'bullmq';
import type { Recipient } from '../bot/follow-up.js';
import { type QueueConnection, waitingOptionsFor } from '../store/queue-connection.js';
import { MONITOR_PREFIX } from './keys.js';
import type { Schedule, TakeTurn } from './schedule.js';

/** With these, another replica takes over the turn of a killed one within ten seconds. */
const LOCK_MS = 6000;
const STALLED_CHECK_MS = 2000;
/** Nothing reads the queue's events. */
const KEPT_EVENTS = 100;

type ChatPlatform = Recipient['platform'];

/**
 * A monitor is one BullMQ job, which delays itself after each turn. So the job's lock keeps two replicas from the same
 * monitor, and a slow run cannot overlap the next. Each platform has a queue, because replicas may serve different ones.
 */
export class QueueSchedule implements Schedule {
  private readonly queues = new Map<ChatPlatform, Queue>();
  private readonly workers = new Map<ChatPlatform, Worker>();
  private isStopped = false;

  constructor(
    private readonly connection: QueueConnection,
    private readonly takeTurn: TakeTurn,
    private readonly turnsAtOnce: number,
  ) {}

  add(platform: ChatPlatform, ids: readonly string[]): Promise<void> {
    return this.connection.run('The monitors cannot be scheduled', async (connection) => {
      const streams = { events: { maxLen: KEPT_EVENTS } };
      const queue =
        this.queues.get(platform) ??
        new Queue(platform, { connection, prefix: MONITOR_PREFIX, streams }).on('error', () => {});
      this.queues.set(platform, queue);
      const jobs = ids.map((id) => ({
        name: 'monitor',
        data: { id },
        opts: { jobId: `monitor-${id}`, removeOnComplete: true, removeOnFail: true },
      }));
      try {
        await queue.addBulk(jobs);
      } catch (error) {
        // A queue whose first command has failed stays broken.
        this.queues.delete(platform);
        queue.close().catch(() => {});
        throw error;
      }
      if (!this.workers.has(platform) && !this.isStopped) this.startWorker(platform);
    });
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.allSettled([...this.workers.values()].map((worker) => worker.close()));
  }

  private startWorker(platform: ChatPlatform): void {
    const worker = new Worker(platform, (job, token) => this.process(job, token), {
      connection: waitingOptionsFor(this.connection.url),
      prefix: MONITOR_PREFIX,
      concurrency: this.turnsAtOnce,
      lockDuration: LOCK_MS,
      stalledInterval: STALLED_CHECK_MS,
      // A job lives for up to a week, through any number of kills and outages.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: 1000,
      autorun: false,
    });
    // The store reports an outage once. BullMQ would report it at each retry.
    worker.on('error', () => {});
    this.workers.set(platform, worker);
    worker.run().catch(() => {
      this.workers.delete(platform);
      worker.close(true).catch(() => {});
    });
  }

  private async process(job: Job, token: string | undefined): Promise<void> {
    const next = await this.takeTurn(String(job.data?.id));
    if (next === undefined) return;
    // If this fails, the lock runs out and BullMQ gives the job to a worker again.
    await job.moveToDelayed(next, token).catch(() => {});
    throw new DelayedError();
  }
}
