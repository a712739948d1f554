import type { Redis } from 'ioredis';
import type { Reply } from '../bot/reply.js';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import { SITE_NAME } from '../settings.js';
import { type QueueConnection, queueConnectionOf, redisNow } from '../store/queue-connection.js';
import { closest } from '../suggest.js';
import { formatDuration, listOf, quote } from '../words.js';
import { findSiteNames, MAX_SITES, type SiteStatus, statusOf } from './presence.js';
import {
  decodeResult,
  MAX_JOB_LENGTH,
  PROTOCOL_VERSION,
  type SiteJob,
  START_WITHIN_MS,
  siteJobSchema,
} from './protocol.js';
import type { AskOptions, SiteQueue } from './site-queue.js';

/** A search of all the keys is reused for this many times as long as it took, so that it stays a small part of Redis's work. */
const SEARCH_REUSE = 20;
const CANNOT = 'The sites cannot be reached';

export type SiteAnswer = { readonly site: string } & ({ readonly reply: Reply } | { readonly error: NetdeskError });

type SiteQuestion = Pick<SiteJob, 'command' | 'asker'> & { readonly values: Readonly<Record<string, unknown>> };

export function sitesOf(services: Services): Sites {
  if (!services.settings.REDIS_URL) {
    const needs = 'Set REDIS_URL here, and run netdesk site with NETDESK_SITE and the same Redis at each site.';
    throw new NetdeskError('settings', `Sites need Redis. ${needs}`);
  }
  return new Sites(services.use(queueConnectionOf));
}

/** The sites as a caller sees them. */
export class Sites {
  private readonly queues = new Map<string, SiteQueue>();
  private search: { names: Promise<string[]>; until: number } | undefined;

  constructor(private readonly connection: QueueConnection) {}

  /** Every site that was up lately, by name. */
  list(): Promise<SiteStatus[]> {
    return this.connection.run(CANNOT, async (redis) => (await this.find(redis, ['all'])).statuses);
  }

  /** Asks the sites at once. One that is dead, slow or broken has an error in place of its reply. */
  async ask(names: readonly string[], question: SiteQuestion, options: AskOptions): Promise<SiteAnswer[]> {
    // Loaded before the clock is read, because a job must start within seconds of that.
    const { SiteQueue } = await import('./site-queue.js');
    return this.connection.run(CANNOT, async (redis) => {
      const { statuses, now } = await this.find(redis, names);
      if (statuses.length === 0)
        throw new NetdeskError('failed', 'There is no site yet. Start one with NETDESK_SITE=<name> netdesk site.');
      const job = jobFor(question, now);
      const askOne = async ({ site, up, since }: SiteStatus): Promise<Reply> => {
        const downFor = formatDuration((now - Date.parse(since)) / 1000);
        if (!up) throw new NetdeskError('failed', `The site ${site} is down. It was last heard from ${downFor} ago.`);
        const known = this.queues.get(site);
        const queue = known && !known.isBroken ? known : new SiteQueue(site, redis, this.connection.url, now);
        this.queues.set(site, queue);
        const reply = decodeResult(await queue.ask(job, options));
        if (reply) return reply;
        throw new NetdeskError(
          'failed',
          `The site ${site} sent an answer that cannot be read. It may run another version.`,
        );
      };
      return Promise.all(statuses.map((status) => answerOf(status.site, askOne(status))));
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.queues.values()].map((queue) => queue.close()));
  }

  private async find(redis: Redis, names: readonly string[]): Promise<{ statuses: SiteStatus[]; now: number }> {
    const wanted = [...new Set(names.map((name) => name.toLowerCase()))];
    const sites = wanted.includes('all') ? await this.siteNames(redis) : wanted;
    if (sites.length > MAX_SITES) throw new NetdeskError('limit', `At most ${MAX_SITES} sites can be asked at once.`);
    const now = await redisNow(redis);
    const found = await Promise.all(
      sites.map((site) => (SITE_NAME.test(site) ? statusOf(redis, site, now) : undefined)),
    );
    const statuses = found.filter((status) => status !== undefined);
    const unknown = wanted.find((name) => name !== 'all' && !statuses.some(({ site }) => site === name));
    if (unknown !== undefined) throw unknownSite(unknown, await this.siteNames(redis));
    return { statuses, now };
  }

  private siteNames(redis: Redis): Promise<string[]> {
    const started = performance.now();
    if (this.search && started < this.search.until) return this.search.names;
    const search = { names: findSiteNames(redis), until: Number.POSITIVE_INFINITY };
    this.search = search;
    const reuse = (times: number) => (): void => {
      search.until = performance.now() + times * (performance.now() - started);
    };
    search.names.then(reuse(SEARCH_REUSE), reuse(0));
    return search.names;
  }
}

function jobFor(question: SiteQuestion, now: number): SiteJob {
  const text = JSON.stringify({ ...question, version: PROTOCOL_VERSION, startBy: now + START_WITHIN_MS });
  const job = text.length > MAX_JOB_LENGTH ? undefined : siteJobSchema.safeParse(JSON.parse(text)).data;
  if (!job) throw new NetdeskError('limit', 'The command line is too long to be sent to a site.');
  return job;
}

async function answerOf(site: string, reply: Promise<Reply>): Promise<SiteAnswer> {
  try {
    return { site, reply: await reply };
  } catch (error) {
    if (error instanceof NetdeskError) return { site, error };
    throw error;
  }
}

function unknownSite(name: string, known: readonly string[]): NetdeskError {
  const guess = closest(name, [...known, 'all']);
  const list = known.length > 0 ? `The sites are ${listOf(known)}.` : 'No site has connected yet.';
  return new NetdeskError('usage', `There is no site ${quote(name)}. ${guess ? `Did you mean ${guess}?` : list}`);
}
