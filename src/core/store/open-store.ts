import type { Services } from '../services.js';
import { FailoverStore } from './failover-store.js';
import { MemoryStore } from './memory-store.js';
import type { Store } from './store.js';

export function storeOf({ settings, events }: Services): Store {
  const url = settings.REDIS_URL;
  if (!url) return new MemoryStore();
  return new FailoverStore(
    async () => new (await import('./redis-store.js')).RedisStore(url),
    (problem) => events.emit('connection', { to: 'redis', up: problem === undefined, problem }),
  );
}
