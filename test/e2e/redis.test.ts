import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { checkRedis } from '../../src/adapters/ops/check-redis.js';
import { FailoverStore } from '../../src/core/store/failover-store.js';
import { redisOptionsFor } from '../../src/core/store/redis-options.js';
import { RedisStore } from '../../src/core/store/redis-store.js';
import { eventually, startBot } from '../support/bot-process.js';
import { startDiscord } from '../support/discord/discord.js';
import { freePort } from '../support/ports.js';
import { startRedis } from '../support/redis.js';
import { lacks } from '../support/tools.js';

const MANUAL = readFileSync('docs/production.md', 'utf8');
const LEAST_ACL = /^ACL SETUSER netdesk on >password (.*)$/m.exec(MANUAL)[1].split(' ');

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function ownRedis(configure?) {
  const redis = await startRedis(configure);
  onTestFinished(() => redis.stop());
  return redis;
}

test.each([
  ['redis://db.example', { host: 'db.example', port: 6379, db: 0 }],
  [
    'REDISS://u:p%40ss@db.example.:6380/2',
    { username: 'u', password: 'p@ss', db: 2, tls: { servername: 'db.example' } },
  ],
  ['rediss://:100%@[2001:db8::1]', { host: '2001:db8::1', password: '100%', tls: {} }],
  ['redis://db.example?family=6&db=3&password=p', { family: 6, db: 3, password: 'p' }],
])('%s is read', (url, wanted) => {
  const options = redisOptionsFor(url);
  expect(options).toMatchObject(wanted);
  expect(options.tls).toEqual(wanted.tls);
});

test('REDISS:// in capitals speaks TLS, and sends the server name', async () => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`no certificate ${names.push(name)}`));
  const port = await listening(createTlsServer({ SNICallback }));
  await checkRedis(`REDISS://:hush@localhost:${port}?family=4`);
  expect(names[0]).toBe('localhost');
});

describe.skipIf(lacks('redis-server'))('with a real Redis', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  async function urlOfUser(name: string, rights: string[]) {
    await redis.call('ACL', 'SETUSER', name, 'on', '>100%hush', ...rights);
    return `redis://${name}:100%hush@127.0.0.1:${redis.port}`;
  }

  test("the bot works with the manual's least ACL, and follows a failover away from a demoted primary", async () => {
    const [old, promoted, discord] = await Promise.all([ownRedis(), ownRedis(), startDiscord()]);
    for (const one of [old, promoted]) await one.call('ACL', 'SETUSER', 'netdesk', 'on', '>hush', ...LEAST_ACL);
    // Like a provider's address, it leads each new connection to the primary, and leaves the open ones alone.
    let primary = old;
    const port = await listening(
      createServer((client) => {
        const server = connect(primary.port, '127.0.0.1').on('error', () => client.destroy());
        client.on('error', () => server.destroy());
        client.pipe(server).pipe(client);
      }),
    );
    const bot = await startBot({ ...discord.env, REDIS_URL: `redis://netdesk:hush@127.0.0.1:${port}` });
    onTestFinished(() => bot.stop().then(discord.close));
    const isClaimedIn = async (one) => {
      const turn = await discord.message('!mask /8');
      expect((await turn.next()).content).toContain('255.0.0.0');
      return (await one.call('EXISTS', `netdesk:v1:claim:discord:${turn.id}`)) === 1;
    };
    await eventually(() => isClaimedIn(old), 'a claim in the first primary');

    primary = promoted;
    await old.call('REPLICAOF', '127.0.0.1', promoted.port);
    await eventually(() => isClaimedIn(promoted), 'a claim in the new primary');
    await bot.logged(/READONLY/);
    expect(bot.stderr()).toBe('');
  });

  test.each(LEAST_ACL.filter((right) => right.startsWith('+')))(
    'without %s, doctor names it, and the store never claims to be up',
    async (right) => {
      const command = right.slice(1);
      const url = await urlOfUser(command, [...LEAST_ACL, `-${command}`]);
      expect(await checkRedis(url)).toMatchObject({
        finding: expect.stringContaining(`'${command}'`),
        remedy: expect.stringContaining(LEAST_ACL.join(' ')),
      });
      const changes = [];
      const store = new FailoverStore(
        async () => new RedisStore(url),
        (problem) => changes.push(problem),
      );
      onTestFinished(() => store.close());
      expect((await store.increment('rate', 60_000)).count).toBe(1);
      expect(changes).toEqual([expect.any(String)]);
    },
  );

  test('doctor takes a stray % in a password as it stands, and needs no EVAL', async () => {
    expect((await checkRedis(await urlOfUser('scriptless', ['~*', '+@all', '-@scripting']))).status).toBe('ok');
  });

  test.each([
    ['a wrong password', async () => `redis://nobody:hush@127.0.0.1:${redis.port}`, /WRONGPASS/, /password/],
    ['a closed port', async () => `redis://:hush@localhost:${await freePort()}`, /ECONNREFUSED/, /Start Redis/],
    ['TLS to a plain port', async () => redis.url.replace('redis', 'rediss'), /\w/, /use redis:\/\//],
    ['a database that does not exist', async () => `${redis.url}/99`, /DB index/, /database number/],
    ['a database that is forbidden', async () => `${await urlOfUser('one', LEAST_ACL)}/1`, /NOPERM/, /\+select/],
    [
      'a server without data commands, as a Sentinel is',
      async () => (await ownRedis(() => ['--rename-command', 'MGET', ''])).url,
      /unknown command/,
      /Sentinel/,
    ],
    ['a replica', async () => (await ownRedis(() => ['--replicaof', '127.0.0.1', '9'])).url, /READONLY/, /primary/],
    ['a full server', async () => (await ownRedis(() => ['--maxmemory', '1'])).url, /OOM/, /maxmemory/],
    [
      'a node of a cluster',
      async () => {
        const bus = String(await freePort());
        return (await ownRedis(() => ['--cluster-enabled', 'yes', '--cluster-port', bus])).url;
      },
      /CLUSTERDOWN/,
      /Redis Cluster/,
    ],
  ])('doctor names %s', async (_, urlOf, finding, remedy) => {
    const check = await checkRedis(await urlOf());
    expect([check.status, check.finding, check.remedy]).toEqual([
      'failed',
      expect.stringMatching(finding),
      expect.stringMatching(remedy),
    ]);
    expect(check.finding).not.toContain('hush');
  });
});
