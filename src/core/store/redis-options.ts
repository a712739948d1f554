import { isIP } from 'node:net';
import { unescape as percentDecode } from 'node:querystring';
import type { RedisOptions } from 'ioredis';

/**
 * What every connection to `REDIS_URL` needs: where Redis is, how to sign in, TLS, and how to follow a failover.
 * Timeouts, queueing and a key prefix are left to the caller, because a queue needs other ones than the store.
 */
export function redisOptionsFor(url: string): RedisOptions {
  // ioredis can read a URL itself, but it takes REDISS:// for a plain connection and throws at a stray %.
  const { protocol, hostname, port, username, password, pathname, searchParams } = new URL(url);
  const { family, db, tls, ...otherOptions } = Object.fromEntries(searchParams);
  const host = hostname.replace(/^\[|\]$/g, '') || 'localhost';
  return {
    host,
    port: Number(port || 6379),
    db: Number.parseInt(pathname.slice(1) || db || '0', 10),
    family: Number(family ?? 0),
    ...otherOptions,
    ...((username || password) && { username: percentDecode(username), password: percentDecode(password) }),
    // Hosted Redis picks the certificate and the database by the server name, which may not be an address.
    ...((protocol === 'rediss:' || tls) && { tls: isIP(host) ? {} : { servername: host.replace(/\.$/, '') } }),
    // A primary that was demoted keeps its connections. A new connection reaches the new primary.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
  };
}
