import { type Job, Worker } from 'bullmq';
import type { Dispatcher } from '../bot/dispatcher.js';
import { messageOf } from '../errors.js';
import { pause } from '../probe/pacer.js';
import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import { type QueueConnection, queueConnectionOf, redisNow, waitingOptionsFor } from '../store/queue-connection.js';
import { SITE_PREFIX, siteKey } from '../store/site-keys.js';
import { Presence } from './presence.js';
import { cancelKeyOf, HEARTBEAT_MS, SILENCE_MS } from './protocol.js';
import { runSiteJob } from './run-site-job.js';

/** Most jobs only wait for packets. Sweeps and the probe rate have limits of their own. */
const JOBS_AT_ONCE = 200;
const CANNOT = 'The site takes no jobs';

/** Serves one site's queue. Several processes may serve the same site. */
export class SiteWorker {
  private readonly connection: QueueConnection;
  private readonly presence: Presence;
  private readonly stopping = new AbortController();
  private readonly beating: Promise<void>;
  private worker: Worker | undefined;
  /** Redis's clock less this machine's. */
  private clockOffsetMs = 0;
  private problem: string | undefined = 'not connected yet';

  constructor(
    private readonly site: string,
    private readonly dispatcher: Dispatcher,
    private readonly services: Services,
  ) {
    this.connection = services.use(queueConnectionOf);
    this.presence = new Presence(site);
    this.beating = this.beatUntilStopped();
  }

  /** Takes no more jobs, and resolves when those in hand are done. */
  async stop(): Promise<void> {
    this.stopping.abort();
    const closed = this.worker?.close();
    await this.beating;
    await this.connection.run(CANNOT, (redis) => this.presence.leave(redis)).catch(() => {});
    await closed;
  }

  private async beatUntilStopped(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      await this.beat().then(
        () => this.report(undefined),
        (error) => this.report(messageOf(error)),
      );
      await pause(HEARTBEAT_MS, signal);
    }
  }

  private beat(): Promise<void> {
    return this.connection.run(CANNOT, async (redis) => {
      const asked = Date.now();
      const now = await redisNow(redis);
      // Measured from before the question, so that a delay can make a job seem older but never younger.
      this.clockOffsetMs = now - asked;
      // BullMQ runs scripts. A user who may not must not be listed as up.
      await redis.eval('return 1', 1, siteKey(this.site, 'meta'));
      if (this.stopping.signal.aborted) return;
      this.worker ??= this.startWorker();
      await this.presence.beat(redis, now);
    });
  }

  private report(problem: string | undefined): void {
    if (problem !== this.problem) this.services.events.emit('connection', { to: 'site', up: !problem, problem });
    this.problem = problem;
  }

  private startWorker(): Worker {
    const worker = new Worker(this.site, (job) => this.process(job), {
      connection: waitingOptionsFor(this.connection.url),
      prefix: SITE_PREFIX,
      concurrency: JOBS_AT_ONCE,
      // The job of a process that died has been given up by its caller, so it is dropped and not run again.
      maxStalledCount: 0,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
      runRetryDelay: HEARTBEAT_MS,
      autorun: false,
    });
    // The heartbeat reports an outage once. BullMQ would report it at each retry.
    worker.on('error', () => {});
    worker.run().catch(() => {
      this.worker = undefined;
      worker.close(true).catch(() => {});
    });
    return worker;
  }

  private async process(job: Job): Promise<string> {
    const { site, dispatcher } = this;
    const givenUp = new AbortController();
    let progress: Progress | undefined;
    // With no heartbeat for this long the caller has given up, as after an outage or when this process was paused.
    const silence = setTimeout(() => givenUp.abort(), SILENCE_MS);
    const heartbeat = setInterval(async () => {
      const isWanted = await this.isStillWanted(job, progress).catch(() => undefined);
      if (isWanted === false) givenUp.abort();
      else if (isWanted) silence.refresh();
    }, HEARTBEAT_MS);
    const onProgress = (latest: Progress): void => {
      progress = latest;
    };
    try {
      const now = Date.now() + this.clockOffsetMs;
      return await runSiteJob(job.data, { site, dispatcher, now, signal: givenUp.signal, onProgress });
    } finally {
      clearInterval(heartbeat);
      givenUp.abort();
      clearTimeout(silence);
    }
  }

  private isStillWanted(job: Job, progress: Progress | undefined): Promise<boolean> {
    return this.connection.run(CANNOT, async (redis) => {
      const cancelled = redis.exists(siteKey(this.site, cancelKeyOf(job.id ?? '')));
      const [count] = await Promise.all([cancelled, job.updateProgress(progress ?? 0)]);
      return count === 0;
    });
  }
}
