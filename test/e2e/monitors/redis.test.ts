import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkRedisForMonitors } from '../../../src/adapters/ops/check-redis-monitors.js';
import { eventually } from '../../support/bot-process.js';
import { runCli } from '../../support/cli.js';
import { startRedis } from '../../support/redis.js';
import { startSite } from '../../support/site-process.js';
import { tcpTarget } from '../../support/tcp-target.js';
import { lacks } from '../../support/tools.js';
import { answerOf, moreRuns, SETTINGS, world } from './set-up.js';

const ENTRIES = 'netdesk:monitor:entries';
const lineFor = ({ address }) => `monitor ping ${address} -c 1 --every 1s`;

/** Makes the user of the manual's line that matches, and gives its URL. */
async function userFromManual(redis, line: RegExp) {
  const manual = readFileSync('docs/production.md', 'utf8').split('\n');
  await redis.call(...manual.find((text) => text.startsWith('ACL SETUSER') && line.test(text)).split(' '));
  return `redis://netdesk:password@127.0.0.1:${redis.port}`;
}

describe.skipIf(lacks('redis-server'))('monitors on Redis', { timeout: 120_000 }, () => {
  test('two replicas tell each change once, also when they are killed in the middle of a post', async () => {
    const { slack, discord, redis, bot, message, titles } = await world();
    const [a, b, target] = await Promise.all([bot(slack.env, discord.env), bot(slack.env, discord.env), tcpTarget()]);
    const ids = [
      (await answerOf(slack.mention(lineFor(target)))).id,
      (await answerOf(discord.mention(lineFor(target)))).id,
    ];
    const all = (number: number) => Promise.all(ids.map((id) => message(id, number)));
    await moreRuns(target, 6);
    target.close();
    await all(1);

    // Slack takes the next post, but its sender dies before it hears so.
    const release = slack.hold('chat.postMessage');
    slack.fail('chat.postMessage', undefined);
    await target.open();
    await eventually(() => slack.api.faults.get('chat.postMessage').length === 0, 'the post');
    for (const { child } of [a, b]) child.kill('SIGKILL');
    await Promise.all([a.exited, b.exited]);
    release();

    // From here on, each platform has a replica of its own.
    await Promise.all([bot(slack.env), bot(discord.env)]);
    await all(2);
    target.close();
    await all(3);
    expect(ids.map(titles)).toEqual(Array(2).fill(['Down', 'Up', 'Down']));

    const operator = (...argv) => runCli(['monitor', ...argv, '--json'], { env: { REDIS_URL: redis.url } });
    expect((await operator('list')).json().monitors.map(({ id }) => id)).toEqual(ids);
    for (const id of ids) expect((await operator('stop', id)).exitCode).toBe(0);
    await all(4);
    expect(ids.map((id) => titles(id).slice(3))).toEqual([['Stopped'], ['Stopped']]);
    const leftOver = async () =>
      (await redis.call('KEYS', 'netdesk:monitor:*')).filter((key) => /entries|owners|newest|:monitor-/.test(key));
    await eventually(async () => (await leftOver()).length === 0, 'the keys to go');
  });

  test('in an outage others answer and a new monitor is refused, and the old one resumes', async () => {
    const { slack, redis, bot, message, titles } = await world();
    const [running, target] = await Promise.all([bot(slack.env, { NETDESK_SHUTDOWN_SECONDS: '600' }), tcpTarget()]);
    const { id } = await answerOf(slack.mention(lineFor(target)));
    await moreRuns(target);
    await redis.stop();
    expect((await answerOf(slack.mention('mask /24'))).all).toContain('255.255.255.0');
    expect((await answerOf(slack.mention(lineFor(target)))).all).toMatch(/cannot be started, because Redis/);
    target.close();
    await redis.restart();
    await message(id, 1);

    redis.hang();
    expect((await answerOf(slack.mention(lineFor(target)))).all).toMatch(/cannot be started, because Redis/);
    await target.open();
    redis.resume();
    await message(id, 2);
    await moreRuns(target);
    expect(titles(id)).toEqual(['Down', 'Up']);
    expect(await redis.call('HKEYS', ENTRIES)).toEqual([id]);

    await redis.stop();
    expect(await running.stop()).toBe(0);
  });

  test('after a restart, a damaged entry is reported, a lost job is made again, and the new settings apply', async () => {
    const { slack, redis, bot, message } = await world();
    const [first, target] = await Promise.all([bot(slack.env, { NETDESK_MONITOR_MAX: '3' }), tcpTarget()]);
    const guest = await answerOf(slack.mention(lineFor(target), { user: 'U0GUEST' }));
    const { id } = await answerOf(slack.mention(lineFor(target)));
    await redis.call('HSET', ENTRIES, 'broken', '{"version":1');
    expect((await answerOf(slack.mention(lineFor(target)))).all).toContain('limit of 3 monitors');
    expect((await answerOf(slack.mention('monitor list'))).all).toMatch(/^2 monitors.*"broken" cannot be read/s);
    expect(await first.stop()).toBe(0);

    await redis.call('DEL', ...(await redis.call('KEYS', 'netdesk:monitor:slack:*')));
    slack.api.users.U0GUEST = { is_restricted: true };
    const connections = target.connections;
    const second = await bot(slack.env, { NETDESK_PROBE_ALLOW: '' });
    await second.logged(/broken.*cannot be read: it is not JSON/);
    expect((await message(guest.id, 1)).all).toMatch(/cannot go on.*Guests are not trusted/);
    expect((await message(id, 1)).all).toMatch(/cannot go on.*NETDESK_PROBE_ALLOW/);
    expect(target.connections).toBe(connections);
    expect((await runCli(['monitor', 'stop', 'broken'], { env: { REDIS_URL: redis.url } })).exitCode).toBe(0);
    expect(await redis.call('HEXISTS', ENTRIES, 'broken')).toBe(0);
  });

  test("the manual's full rights are enough for monitors at a site, which leave the asker's rate there alone", async () => {
    const { slack, redis, bot, message } = await world();
    const REDIS_URL = await userFromManual(redis, /netdesk:\*/);
    const [, site, target] = await Promise.all([
      bot(slack.env, { REDIS_URL, NETDESK_PROBE_ALLOW: '' }),
      startSite('fra', { ...SETTINGS, REDIS_URL: redis.url }),
      tcpTarget({ isOpen: false }),
    ]);
    onTestFinished(() => site.stop('SIGKILL'));
    const failed = await answerOf(slack.mention(`ping ${target.address} -c 1 --from all`));
    expect((await answerOf(slack.click(failed, 'Tell me when it is back'))).all).toMatch(/^Monitoring .*--from=all/);
    expect((await answerOf(slack.mention(`${lineFor(target)} --from fro`))).all).toContain('Did you mean fra?');
    const { id } = await answerOf(slack.mention(`${lineFor(target)} --from fra --until up`));
    await target.open();
    expect((await message(id, 1)).all).toMatch(/^Up again/);
    expect(site.requests().map(({ user }) => user)).toContain(`fra:slack:U0USER:monitor:${id}`);
    expect(await checkRedisForMonitors(REDIS_URL)).toEqual([]);
    // Only doctor's question for the snapshot setting is denied, and it can do without.
    expect((await redis.call('ACL', 'LOG')).map((entry) => entry[entry.indexOf('object') + 1])).toEqual(['config|get']);
  });

  test('a bot with no monitors makes no key and runs no script', async () => {
    const { slack, redis, bot } = await world();
    await bot(slack.env);
    expect((await answerOf(slack.mention('monitor list'))).all).toContain('No monitors');
    expect((await redis.call('KEYS', '*')).filter((key) => !key.startsWith('netdesk:v1:'))).toEqual([]);
    expect(await redis.call('INFO', 'commandstats')).not.toMatch(/eval|bzpop/);
  });

  test("with the manual's least rights a bot runs as before, and doctor says what is missing", async () => {
    const { slack, redis, bot } = await world();
    const REDIS_URL = await userFromManual(redis, /netdesk:v1:/);
    const running = await bot(slack.env, { REDIS_URL });
    await eventually(async () => (await redis.call('ACL', 'LOG')).length > 0, 'the look for monitors');
    expect((await answerOf(slack.mention('mask /24'))).all).toContain('255.255.255.0');
    expect(running.log.filter(({ level }) => level !== 'info')).toEqual([]);
    expect(await checkRedisForMonitors(REDIS_URL)).toMatchObject([{ check: 'Redis rights', status: 'warning' }]);
  });

  test("doctor warns of a Redis that forgets or evicts, and not of the Compose file's", async () => {
    const composed = /command: \[redis-server, (.*)\]/.exec(readFileSync('compose.yaml', 'utf8'))[1];
    const [good, bad] = await Promise.all([
      startRedis(() => composed.replaceAll('"', '').split(', ')),
      startRedis(() => ['--maxmemory-policy', 'allkeys-lru']),
    ]);
    onTestFinished(() => Promise.all([good.stop(), bad.stop()]));
    expect(await checkRedisForMonitors(good.url)).toEqual([]);
    const { checks } = (await runCli(['doctor', '--json'], { env: { REDIS_URL: bad.url } })).json();
    expect(checks.filter(({ check }) => check.startsWith('Redis '))).toMatchObject([
      { status: 'warning', remedy: 'Set appendonly yes.' },
      { status: 'warning', remedy: 'Set maxmemory-policy noeviction.' },
    ]);
  });
});
