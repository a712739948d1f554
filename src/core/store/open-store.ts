import type { Services } from '../services.js';
import { FailoverStore } from './failover-store.js';
import { MemoryStore } from './memory-store.js';
import { siteKey } from './site-keys.js';
import type { Store } from './store.js';

/** Claims and rates. The replicas of a bot share them, and a site with no chat platform keeps its own. */
export function storeOf(services: Services): Store {
  const { SLACK_BOT_TOKEN, DISCORD_TOKEN, NETDESK_SITE } = services.settings;
  return openStore(services, SLACK_BOT_TOKEN || DISCORD_TOKEN ? undefined : NETDESK_SITE, true);
}

/** Sites see different networks, so each has its own cache entries. */
export function cacheStoreOf(services: Services): Store {
  const { NETDESK_SITE } = services.settings;
  return NETDESK_SITE ? openStore(services, NETDESK_SITE, false) : services.use(storeOf);
}

function openStore({ settings, events }: Services, site: string | undefined, reportsOutages: boolean): Store {
  const url = settings.REDIS_URL;
  if (!url) return new MemoryStore();
  return new FailoverStore(
    async () => new (await import('./redis-store.js')).RedisStore(url, site && siteKey(site, 'v1:')),
    (problem) => reportsOutages && events.emit('connection', { to: 'redis', up: problem === undefined, problem }),
  );
}
