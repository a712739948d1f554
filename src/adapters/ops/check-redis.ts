import { messageOf } from '../../core/errors.js';
import { redisOptionsFor } from '../../core/store/redis-options.js';
import { RedisStore } from '../../core/store/redis-store.js';
import { type Check, checkResult } from './check.js';

const CONNECT_MS = 4000;

/** What Redis or the system said, and what to do about it. The first that matches holds. */
const REMEDIES: readonly (readonly [said: RegExp, remedy: string])[] = [
  [/^(?:WRONGPASS|NOAUTH)|invalid password/, 'Correct the user and password in REDIS_URL, and percent-encode them.'],
  [/^NOPERM.*'select'/, 'Give the user in REDIS_URL the right +select, or use database 0.'],
  [/^NOPERM/, 'Give the user in REDIS_URL these rights: ~netdesk:v1:* +set +mget +incr +pttl.'],
  [/^(?:READONLY|MASTERDOWN)/, 'This server is a replica. Point REDIS_URL at the primary.'],
  [/^(?:MOVED|ASK|CLUSTERDOWN)/, 'This server is a node of a Redis Cluster. Point REDIS_URL at a single primary.'],
  [/DB index|SELECT is not allowed/, 'Correct the database number at the end of REDIS_URL.'],
  [/unknown command .(?:set|mget|incr|pttl)/i, 'This server seems to be a Sentinel. Point REDIS_URL at the primary.'],
  [/^OOM/, 'Redis is full. Free its memory, or raise maxmemory.'],
  [/^MISCONF/, 'Redis cannot save to its disk, so it refuses writes. Its own log says why.'],
  [/^NOREPLICAS/, 'Redis has fewer replicas than min-replicas-to-write demands.'],
  [/^(?:LOADING|BUSY)/, 'Redis is busy. Try again in a moment.'],
  [/^DENIED/, 'Redis is in protected mode. Give it a password, and put that in REDIS_URL.'],
  [/altnames/, 'In REDIS_URL, use a name that the certificate holds.'],
  [/certificate has expired/, "Renew the server's certificate."],
  [/certificate required/, 'Redis demands a client certificate, and netdesk has none. Set tls-auth-clients no.'],
  [/certificate/, "Name the authority of the server's certificate in NODE_EXTRA_CA_CERTS."],
  [/ENOTFOUND|EAI_AGAIN/, 'Correct the host name in REDIS_URL.'],
  [/ECONNREFUSED/, 'Start Redis, or correct the host and port in REDIS_URL.'],
];

export async function checkRedis(url: string): Promise<Check> {
  const store = new RedisStore(url);
  try {
    await store.check(CONNECT_MS);
    return checkResult('Redis', 'ok', 'takes reads and writes');
  } catch (error) {
    const said = messageOf(error);
    const remedy = REMEDIES.find(([pattern]) => pattern.test(said))?.[1] ?? remedyForSilence(url);
    // Redis repeats the arguments of a command that it does not know, and one of them may be the password.
    return checkResult('Redis', 'failed', said.split(', with args', 1)[0]?.trim() ?? said, remedy);
  } finally {
    await store.close();
  }
}

/** A server that expects TLS, or does not, gives no answer that says so. */
function remedyForSilence(url: string): string {
  const otherScheme = redisOptionsFor(url).tls ? 'has no TLS, use redis://' : 'has TLS, use rediss://';
  return `If this port ${otherScheme} in REDIS_URL. Otherwise check the host, the port and the firewall.`;
}
