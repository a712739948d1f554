import { NetdeskError } from '../errors.js';
import type { Caller } from '../policy/roles.js';
import { rightsOf } from '../policy/roles.js';
import type { Services } from '../services.js';
import type { Store } from '../store/store.js';
import type { Request } from './request.js';

/** Slack's last retry of an event comes about six minutes after the first try. */
const CLAIM_MS = 10 * 60_000;
const RATE_WINDOW_MS = 60_000;

/** Loaded late: a terminal needs neither claims nor a rate limit. */
async function store(services: Services): Promise<Store> {
  return services.use((await import('../store/open-store.js')).storeOf);
}

/** Whether this process is the one to answer. */
export async function claim({ id, caller }: Request, services: Services): Promise<boolean> {
  return id === undefined || (await store(services)).claim(`claim:${caller.platform}:${id}`, CLAIM_MS);
}

export async function checkRate(caller: Caller, services: Services): Promise<void> {
  // Monitors have limits of their own, and must not use up their asker's rate.
  if (!rightsOf(caller).isRateLimited || caller.monitorId) return;
  const { platform, userId } = caller;
  const limit = services.settings.NETDESK_RATE_PER_MINUTE;
  const { count, resetsInMs } = await (await store(services)).increment(`rate:${platform}:${userId}`, RATE_WINDOW_MS);
  if (count <= limit) return;
  const wait = Math.max(1, Math.ceil(resetsInMs / 1000));
  throw new NetdeskError(
    'rate-limited',
    `You are past the limit of ${limit} a minute (NETDESK_RATE_PER_MINUTE). Try again in ${wait} s.`,
  );
}
