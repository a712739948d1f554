import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { SITE_NAME } from '../settings.js';
import { redisNow } from '../store/queue-connection.js';
import { siteKey } from '../store/site-keys.js';
import { SILENCE_MS } from './protocol.js';

/** A site that has been down this long is forgotten. */
export const REMEMBERED_MS = 7 * 86_400_000;
export const MAX_SITES = 100;
const MAX_PROCESSES = 100;
/** How long the events of finished jobs, with their results, stay in Redis. */
const EVENTS_KEPT_MS = 60_000;
/** A sorted set. A member is `<start time>/<id>` for each process, and its score is the last heartbeat. */
const PRESENCE = 'presence:v1';
/** The member that a process leaves behind when it stops. */
const STOPPED = 'stopped';

export type SiteStatus = {
  site: string;
  up: boolean;
  /** Since when it has been up, or down. */
  since: string;
  processes: number;
};

/** One process's entry among those that serve a site. */
export class Presence {
  private member: string | undefined;
  private readonly key: string;

  constructor(private readonly site: string) {
    this.key = siteKey(site, PRESENCE);
  }

  async beat(redis: Redis, now: number): Promise<void> {
    this.member ??= `${now}/${randomUUID()}`;
    await Promise.all([
      redis.zadd(this.key, now, this.member),
      redis.zremrangebyscore(this.key, 0, now - SILENCE_MS),
      redis.pexpire(this.key, REMEMBERED_MS),
      redis.xtrim(siteKey(this.site, 'events'), 'MINID', now - EVENTS_KEPT_MS),
    ]);
  }

  async leave(redis: Redis): Promise<void> {
    if (!this.member) return;
    await Promise.all([redis.zadd(this.key, await redisNow(redis), STOPPED), redis.zrem(this.key, this.member)]);
  }
}

/** `undefined` for a site that is not known. What a site writes is not trusted, so a damaged entry means down. */
export async function statusOf(redis: Redis, site: string, now: number): Promise<SiteStatus | undefined> {
  const reply = await redis.zrevrange(siteKey(site, PRESENCE), 0, MAX_PROCESSES, 'WITHSCORES').catch((error: Error) => {
    if (!error.message.startsWith('WRONGTYPE')) throw error;
    return [STOPPED, String(now)];
  });
  const entries = reply.flatMap((member, index) => (index % 2 === 0 ? { member, seen: Number(reply[index + 1]) } : []));
  const [latest] = entries;
  if (!latest) return undefined;
  const alive = entries.filter(({ member, seen }) => member !== STOPPED && seen > now - SILENCE_MS);
  const since = alive.length > 0 ? Math.min(...alive.map(({ member }) => Number.parseInt(member, 10))) : latest.seen;
  return {
    site,
    up: alive.length > 0,
    since: new Date(since >= 0 && since <= now ? since : now).toISOString(),
    processes: alive.length,
  };
}

/** A confined site can write to no shared list, so the sites are found by their keys. */
export async function findSiteNames(redis: Redis): Promise<string[]> {
  const [before = '', after = ''] = siteKey('*', PRESENCE).split('*');
  const names = new Set<string>();
  let cursor = '0';
  do {
    const [next, keys] = await redis.scan(cursor, 'MATCH', siteKey('*', PRESENCE), 'COUNT', 5000);
    for (const key of keys) names.add(key.slice(before.length, -after.length));
    cursor = next;
  } while (cursor !== '0');
  return [...names].filter((name) => SITE_NAME.test(name)).sort();
}
