import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FailoverStore } from '../../../src/core/store/failover-store.js';
import { MemoryStore } from '../../../src/core/store/memory-store.js';
import { RedisStore } from '../../../src/core/store/redis-store.js';
import { eventually } from '../../support/bot-process.js';
import { runCli, scratchFolder } from '../../support/cli.js';
import { startNsd } from '../../support/nsd.js';
import { freePort } from '../../support/ports.js';
import { startRedis } from '../../support/redis.js';
import { lacks } from '../../support/tools.js';

function keepsTheContract(open) {
  let store: MemoryStore;
  beforeAll(async () => {
    store = await open();
  });
  afterAll(() => store.close());

  test('a value is there until it expires', async () => {
    expect(await store.get('unset')).toBeUndefined();
    await store.set('kept', 'värde', 60_000);
    await store.set('brief', '', 20);
    await sleep(60);
    expect([await store.get('kept'), await store.get('brief')]).toEqual(['värde', undefined]);
  });

  test('of many claims one succeeds, until it expires', async () => {
    const claims = await Promise.all(Array.from({ length: 20 }, () => store.claim('event', 60_000)));
    expect(claims.filter(Boolean)).toHaveLength(1);
    await store.claim('brief-event', 20);
    await sleep(60);
    expect(await store.claim('brief-event', 20)).toBe(true);
  });

  test('a count loses nothing, and its window is not renewed', async () => {
    const tallies = await Promise.all(Array.from({ length: 20 }, () => store.increment('rate', 60_000)));
    expect(new Set(tallies.map(({ count }) => count)).size).toBe(20);
    await sleep(60);
    const { count, resetsInMs } = await store.increment('rate', 60_000);
    expect(count).toBe(21);
    expect(resetsInMs).toBeLessThan(59_960);
    await store.increment('brief-rate', 20);
    await sleep(60);
    expect((await store.increment('brief-rate', 20)).count).toBe(1);
  });
}

describe('the embedded store', () => {
  keepsTheContract(() => new MemoryStore());

  test('a flood of cached answers pushes out old answers, but no claim and no count', async () => {
    const store = new MemoryStore();
    await Promise.all([store.claim('event', 60_000), store.increment('rate', 60_000)]);
    for (let index = 0; index < 100; index++) await store.set(`answer ${index}`, 'x'.repeat(100_000), 60_000);
    expect(await store.get('answer 0')).toBeUndefined();
    expect([await store.claim('event', 60_000), (await store.increment('rate', 60_000)).count]).toEqual([false, 2]);
  });
});

describe('the failover store with no Redis to reach', () =>
  keepsTheContract(
    () =>
      new FailoverStore(
        async () => new RedisStore(`redis://127.0.0.1:${await freePort()}`),
        () => {},
      ),
  ));

describe.skipIf(lacks('redis-server'))('Redis', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  afterAll(() => redis.stop());
  keepsTheContract(async () => {
    redis = await startRedis();
    const store = new RedisStore(redis.url);
    await store.check();
    return store;
  });

  test('a hung server costs one operation its timeout, and the store goes back by itself', async () => {
    const changes = [];
    const store = new FailoverStore(
      async () => new RedisStore(redis.url),
      (problem) => changes.push(problem),
    );
    onTestFinished(() => store.close());
    await store.set('place', 'redis', 60_000);
    redis.hang();
    await store.set('outage', 'memory', 60_000);
    expect([await store.get('place'), await store.get('outage')]).toEqual([undefined, 'memory']);
    redis.resume();
    await eventually(() => store.get('place'), 'Redis to be used again');
    expect(changes).toEqual([undefined, 'Command timed out', undefined]);
  });
});

describe.skipIf(lacks('redis-server', 'openssl', 'nsd'))('rediss:// with a password', () => {
  test('works, and a wrong password or an unknown certificate is named while the command still answers', async () => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
    const subject = ['-subj', '/CN=redis', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'ed25519', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const tls = [
      '--tls-cert-file',
      cert,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
      '--requirepass',
      'p@ss/word',
    ];
    const redis = await startRedis((port) => ['--port', '0', '--tls-port', String(port), ...tls]);
    const nsd = await startNsd({ 'example.com': '@ A 192.0.2.10' });
    onTestFinished(async () => void (await Promise.all([redis.stop(), nsd.stop()])));
    const lookUp = async (password: string, NODE_EXTRA_CA_CERTS?: string) => {
      const env = {
        REDIS_URL: `rediss://:${password}@127.0.0.1:${redis.port}`,
        NETDESK_DNS_SERVERS: nsd.server,
        NODE_EXTRA_CA_CERTS,
      };
      const { json, stderr } = await runCli(['dns', 'example.com', 'A', '--json'], { env });
      return [json().queries[0].cached, stderr];
    };
    expect(await lookUp('p%40ss%2Fword', cert)).toEqual([false, '']);
    expect(await lookUp('p%40ss%2Fword', cert)).toEqual([true, '']);
    expect(await lookUp('wrong', cert)).toEqual([false, expect.stringContaining('WRONGPASS')]);
    expect(await lookUp('p%40ss%2Fword')).toEqual([false, expect.stringContaining('certificate')]);
  });
});
