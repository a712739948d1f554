import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { eventually, startBot } from '../support/bot-process.js';
import { startDiscord } from '../support/discord/discord.js';
import { startNsd } from '../support/nsd.js';
import { startRedis } from '../support/redis.js';
import { slackText, startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';
import { ZONES } from './samples.js';

const RATE = 25;

describe.skipIf(lacks('redis-server', 'nsd'))('two replicas on one Redis', () => {
  let slack: Awaited<ReturnType<typeof startSlack>>;
  let discord: Awaited<ReturnType<typeof startDiscord>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let nsd: Awaited<ReturnType<typeof startNsd>>;
  let bots: Awaited<ReturnType<typeof startBot>>[] = [];
  let users = 0;

  const newUser = () => String(200000000000000000n + BigInt(++users));
  const audited = (user: string) => bots.flatMap(({ log }) => log.filter((line) => line.user === user));
  const untilRedisIs = (up: boolean) =>
    Promise.all(
      bots.map((bot) =>
        eventually(
          async () => (await (await bot.get('/readyz')).json()).connections.redis === up,
          `Redis to be ${up ? 'up' : 'down'}`,
        ),
      ),
    );

  async function startReplicas() {
    const env = {
      ...slack.env,
      ...discord.env,
      REDIS_URL: redis.url,
      NETDESK_DNS_SERVERS: nsd.server,
      NETDESK_RATE_PER_MINUTE: String(RATE),
    };
    bots = await Promise.all([startBot(env), startBot(env)]);
    await Promise.all([
      slack.connected(2),
      discord.connected(2),
      ...bots.map((bot) => bot.logged(/"to":"discord","msg":"connected"/)),
    ]);
    await untilRedisIs(true);
  }

  /** Asks in every way that reaches both replicas, and gives the number of times that a command ran. */
  async function askThreeWays() {
    const id = newUser();
    const author = { id, username: 'user' };
    const mention = await slack.mention('dns example.com A', { user: id });
    await mention.retry();
    expect(slackText(await mention.next())).toContain('192.0.2.10');
    expect((await (await discord.message('!dns example.com A', { author })).next()).content).toContain('192.0.2.10');
    expect((await (await discord.slash('dns', { name: 'example.com A' }, { user: author })).next()).content).toContain(
      '192.0.2.10',
    );
    // Slack's connections take turns, so after these two each replica has worked through all that came before.
    const last = newUser();
    for (const _ of bots)
      await (await slack.slash('/net', 'mask /8', { user_id: last })).next(({ via }) => via === 'response_url');
    await eventually(() => audited(last).length === 2, 'the audit lines');
    return audited(id).length;
  }

  beforeAll(async () => {
    [slack, discord, redis, nsd] = await Promise.all([startSlack(), startDiscord(), startRedis(), startNsd(ZONES)]);
    await startReplicas();
  });

  afterAll(async () => {
    await Promise.all(bots.map((bot) => bot.stop()));
    await Promise.all([slack?.close(), discord?.close(), redis?.stop(), nsd?.stop()]);
  });

  test('each request is answered once', async () => {
    for (let round = 0; round < 5; round++) expect(await askThreeWays()).toBe(3);
    expect([...slack.ledger.violations, ...discord.ledger.violations]).toEqual([]);
  });

  test('the cache and the rate limit are shared', async () => {
    const user = newUser();
    const answers = [];
    for (let count = 0; count <= RATE; count++)
      answers.push(slackText(await (await slack.dm('dns popular.example.com A', { user })).next()));
    expect(answers.map((text) => /cached/i.test(text))).toEqual([false, ...Array(RATE - 1).fill(true), false]);
    expect(answers.at(-1)).toContain('NETDESK_RATE_PER_MINUTE');
    expect(bots.map(({ log }) => log.some((line) => line.user === user))).toEqual([true, true]);
  });

  test.each([
    ['hung', () => redis.hang(), () => redis.resume()],
    ['dead', () => redis.stop(), () => redis.restart()],
    ['full', () => redis.call('CONFIG', 'SET', 'maxmemory', 1), () => redis.call('CONFIG', 'SET', 'maxmemory', 0)],
  ])(
    'with Redis %s every request is still answered, and afterwards once again',
    async (_, breakRedis, restoreRedis) => {
      await breakRedis();
      expect(await askThreeWays()).toBeGreaterThanOrEqual(3);
      await untilRedisIs(false);
      await restoreRedis();
      await untilRedisIs(true);
      expect(await askThreeWays()).toBe(3);
    },
  );

  test('garbage in Redis is a miss, not an answer', async () => {
    const user = newUser();
    const ask = async () => slackText(await (await slack.dm('dns example.com A', { user })).next());
    await ask();
    for (const spoil of [
      (key) => redis.call('SET', key, '{"at":0,"value":"6.6.6.6"}'),
      (key) => redis.call('SET', key, '\xff{'),
      (key) => redis.call('DEL', key).then(() => redis.call('LPUSH', key, 'x')),
    ]) {
      for (const key of await redis.call('KEYS', 'netdesk:v1:[cr]a*')) await spoil(key);
      const answer = await ask();
      expect(answer).toContain('192.0.2.10');
      expect(answer).not.toMatch(/cached/i);
    }
  });

  test('buttons work after a restart of everything', async () => {
    const slackAnswer = await (await slack.dm('subnet 10.0.0.0/24')).next();
    const discordAnswer = await (await discord.message('!subnet 10.0.0.0/24')).next();
    expect(await Promise.all(bots.map((bot) => bot.stop()))).toEqual([0, 0]);
    await redis.call('FLUSHALL');
    await startReplicas();
    for (const _ of bots)
      expect((await (await slack.click(slackAnswer, 'Next subnet')).next()).text).toContain('10.0.1.0/24');
    expect((await (await discord.click(discordAnswer, 'Next subnet')).next()).content).toContain('10.0.1.0/24');
  });
});
