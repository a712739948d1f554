import { createHash } from 'node:crypto';
import { type QueueConnection, redisNow } from '../store/queue-connection.js';
import { MONITOR_KEYS } from './keys.js';
import type { MonitorLimits, MonitorStore, NewEntry } from './monitor-store.js';

const KEYS = [MONITOR_KEYS.entries, MONITOR_KEYS.owners, MONITOR_KEYS.newest];
/** Less than the connection's timeout, so that a monitor whose asker was refused is not added late. */
const ADD_WITHIN_MS = 1500;

const ADD = `
local entries, owners, newest = unpack(KEYS)
local id, owner, text, inAll, perUser, deadline = unpack(ARGV)
local time = redis.call('TIME')
if time[1] * 1000 + time[2] / 1000 > tonumber(deadline) then return redis.error_reply('ERR it answers too slowly') end
local ids = redis.call('HKEYS', entries)
if #ids >= tonumber(inAll) then return 'inAll' end
local owned = 0
for _, other in ipairs(ids) do
  if redis.call('HGET', owners, other) == owner then owned = owned + 1 end
end
if owned >= tonumber(perUser) then return 'perUser' end
redis.call('HSET', entries, id, text)
redis.call('HSET', owners, id, owner)
redis.call('SET', newest, id)`;

const REPLACE = `
local entries, owners, newest = unpack(KEYS)
local id, hashBefore, after = unpack(ARGV)
local stored = redis.call('HGET', entries, id)
if not stored or (hashBefore ~= '' and redis.sha1hex(stored) ~= hashBefore) then return 0 end
if after ~= '' then
  redis.call('HSET', entries, id, after)
  return 1
end
redis.call('HDEL', entries, id)
redis.call('HDEL', owners, id)
if redis.call('EXISTS', entries) == 0 then redis.call('DEL', owners, newest) end
return 1`;

export class RedisMonitorStore implements MonitorStore {
  constructor(private readonly connection: QueueConnection) {}

  add({ id, owner, text }: NewEntry, { inAll, perUser }: MonitorLimits): Promise<keyof MonitorLimits | undefined> {
    return this.connection.run('The monitor cannot be started', async (redis) => {
      const deadline = (await redisNow(redis)) + ADD_WITHIN_MS;
      const passed = await redis.eval(ADD, KEYS.length, ...KEYS, id, owner, text, inAll, perUser, deadline);
      return (passed as keyof MonitorLimits | null) ?? undefined;
    });
  }

  get(id: string): Promise<string | undefined> {
    return this.connection.run(
      'The monitor cannot be read',
      async (redis) => (await redis.hget(MONITOR_KEYS.entries, id)) ?? undefined,
    );
  }

  all(): Promise<[string, string][]> {
    return this.connection.run('The monitors cannot be read', async (redis) =>
      Object.entries(await redis.hgetall(MONITOR_KEYS.entries)),
    );
  }

  replace(id: string, before: string | undefined, after: string | undefined): Promise<boolean> {
    const hash = before === undefined ? '' : createHash('sha1').update(before).digest('hex');
    return this.connection.run(
      'The monitor cannot be changed',
      async (redis) => (await redis.eval(REPLACE, KEYS.length, ...KEYS, id, hash, after ?? '')) === 1,
    );
  }
}
