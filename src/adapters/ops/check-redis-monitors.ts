import { Redis } from 'ioredis';
import { MONITOR_PREFIX } from '../../core/monitors/keys.js';
import { redisOptionsFor } from '../../core/store/redis-options.js';
import { type Check, checkResult } from './check.js';

const TIMEOUT_MS = 2000;
// aof_enabled:1
const INFO_FIELD = /^(?<name>\w+):(?<value>\S*)/gm;

/** What monitors need of a Redis that works. It gives only warnings, because all other commands need none of it. */
export async function checkRedisForMonitors(url: string): Promise<Check[]> {
  const redis = new Redis({
    ...redisOptionsFor(url),
    commandTimeout: TIMEOUT_MS,
    enableReadyCheck: false,
    disableClientInfo: true,
  }).on('error', () => {});
  try {
    const [info, snapshots, mayRunScripts] = await Promise.all([
      redis.info().catch(() => ''),
      redis.config('GET', 'save').then(
        (answer) => (answer as string[])[1],
        () => undefined,
      ),
      redis.eval('return 1', 1, `${MONITOR_PREFIX}:check`).catch(() => 0),
    ]);
    const fields = Object.fromEntries(
      [...info.matchAll(INFO_FIELD)].map(({ groups }) => [groups?.name, groups?.value]),
    );
    if (!mayRunScripts || info === '') return [LACKS_RIGHTS];
    return [...persistenceWarnings(fields.aof_enabled, snapshots), ...evictionWarnings(fields.maxmemory_policy)];
  } finally {
    redis.disconnect();
  }
}

const LACKS_RIGHTS = checkResult(
  'Redis rights',
  'warning',
  'too few for monitors, and to read the persistence and eviction settings',
  'To use monitors and --from, give the user in REDIS_URL the rights in docs/production.md.',
);

/** `snapshots` is the setting `save`, which a hosted Redis may not show. */
function persistenceWarnings(appendOnly: string | undefined, snapshots: string | undefined): Check[] {
  if (appendOnly === '1') return [];
  const finding =
    snapshots === ''
      ? 'off, so a restart of Redis ends every monitor'
      : 'no append-only file, so a crash of Redis loses recent monitors';
  return [checkResult('Redis persistence', 'warning', finding, 'Set appendonly yes.')];
}

function evictionWarnings(policy = 'not shown'): Check[] {
  if (policy === 'noeviction') return [];
  const finding = `the policy is ${policy}, so a full Redis may drop what monitors need`;
  return [checkResult('Redis eviction', 'warning', finding, 'Set maxmemory-policy noeviction.')];
}
