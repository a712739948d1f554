import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, QueueEvents, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { catalog } from '../../src/commands/index.js';
import { checkArguments, parseArguments } from '../../src/core/bot/arguments.js';
import { loadCommands } from '../../src/core/bot/command.js';
import { commandLineOf } from '../../src/core/bot/command-line.js';
import { route } from '../../src/core/bot/route.js';
import { Presence } from '../../src/core/sites/presence.js';
import { STRANGER, testBot } from '../support/bot.js';
import { eventually } from '../support/bot-process.js';
import { runCli } from '../support/cli.js';
import { startNsd } from '../support/nsd.js';
import { startRedis } from '../support/redis.js';
import { startSite } from '../support/site-process.js';
import { lacks } from '../support/tools.js';

const remote = (await loadCommands(catalog)).filter(({ runsAtSites }) => runsAtSites);

test('only network commands run at sites, and none of them reads a paste', () => {
  expect(remote.map(({ name }) => name).sort()).toEqual([
    'dns',
    'host',
    'http',
    'ping',
    'sweep',
    'tls',
    'trace',
    'why',
  ]);
  expect(remote.filter(({ reads, trusted }) => reads || !trusted)).toEqual([]);
});

test.each(remote.flatMap(({ examples }) => examples))('%s means the same after the trip to a site', async (example) => {
  const argumentsOf = async (line) => {
    const { command, words } = await route(catalog, { line });
    return { command, args: checkArguments(command, parseArguments(command, words).values) };
  };
  const { command, args } = await argumentsOf(example);
  expect((await argumentsOf(commandLineOf(command, args))).args).toEqual(args);
});

test('with no Redis, --from says what it needs', async () => {
  expect((await testBot().ask('host --from fra')).text).toMatch(/^Sites need Redis\. Set REDIS_URL/);
  expect((await runCli(['site'])).stderr).toMatch(/needs NETDESK_SITE/);
  expect((await runCli(['site'], { env: { NETDESK_SITE: 'fra' } })).stderr).toMatch(/needs REDIS_URL/);
});

describe.skipIf(lacks('redis-server', 'nsd'))('sites on loopback', () => {
  const listener = createServer((socket) => socket.end());
  let connections = 0;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let servers: Awaited<ReturnType<typeof startNsd>>[];
  let fra: Awaited<ReturnType<typeof startSite>>;
  let nyc: typeof fra;
  let bot: ReturnType<typeof testBot>;
  let target: string;

  const allowing = (env = {}) => ({ REDIS_URL: redis.url, NETDESK_PROBE_ALLOW: '127.0.0.0/8', ...env });
  const json = (line: string) => bot.json(line.split(' '));
  const queueOptions = () => ({ connection: { host: '127.0.0.1', port: redis.port }, prefix: 'netdesk:site' });

  beforeAll(async () => {
    await once(listener.on('connection', () => connections++).listen(0, '127.0.0.1'), 'listening');
    target = `127.0.0.1:${listener.address().port}`;
    redis = await startRedis();
    servers = await Promise.all(['192.0.2.1', '192.0.2.2'].map((ip) => startNsd({ 'example.com': `@ A ${ip}` })));
    // fra signs in as the user that the manual describes.
    const acl = /^ACL (SETUSER fra .*)$/m.exec(readFileSync('docs/sites.md', 'utf8'))[1];
    await redis.call('ACL', ...acl.split(' '));
    const confined = redis.url.replace('//', '//fra:password@');
    [fra, nyc] = await Promise.all([
      startSite('fra', allowing({ REDIS_URL: confined, NETDESK_DNS_SERVERS: servers[0].server })),
      startSite('nyc', { REDIS_URL: redis.url, NETDESK_DNS_SERVERS: servers[1].server }),
    ]);
    bot = testBot({ REDIS_URL: redis.url });
  });
  afterAll(async () => {
    await Promise.all([bot.close(), fra.stop(), nyc.stop(), ...servers.map(({ stop }) => stop())]);
    await redis.stop();
    listener.close();
  });

  test('sites lists who is up, for trusted callers', async () => {
    expect((await json('sites')).sites).toMatchObject([
      { site: 'fra', up: true, processes: 1 },
      { site: 'nyc', up: true },
    ]);
    expect((await bot.ask('host --from fra', { caller: STRANGER })).reply.data.error.code).toBe('refused');
  });

  test('each site has its own resolver and its own cache', async () => {
    for (const cached of [false, true]) {
      const { sites } = await json('dns example.com A --from fra,nyc');
      expect(sites.map(({ result }) => result.queries[0])).toMatchObject([
        { cached, records: [{ value: '192.0.2.1' }] },
        { cached, records: [{ value: '192.0.2.2' }] },
      ]);
    }
    const { reply, exitCode } = await bot.ask('dns example.com A --from all');
    expect([reply.title, exitCode]).toEqual(['192.0.2.1 from 1 of 2 sites; 192.0.2.2 from nyc', 0]);
    expect(reply.buttons[0]).toEqual({ label: 'From nyc', argv: ['dns', 'example.com', 'A', '--from=nyc'] });
  });

  test('one site gives the usual reply, which the table options reach', async () => {
    expect((await bot.ask('dns example.com A --from FRA')).text).toMatch(
      /^example.com is 192.0.2.1\n.*From the site fra/s,
    );
    expect((await bot.ask('dig example.com +short --from fra')).text).toBe('192.0.2.1\n');
    const { sites } = await json('dns example.com A --from fra --fields value');
    expect(sites).toMatchObject([{ site: 'fra', error: null }]);
    expect(sites[0].result.queries[0].records).toEqual([{ value: '192.0.2.1' }]);
  });

  test('a site holds even a terminal to its own policy, and the worst site sets the exit code', async () => {
    const { json, exitCode } = await runCli(['ping', target, '-c1', '--from', 'all', '--json'], {
      env: { REDIS_URL: redis.url },
    });
    expect(json().sites).toMatchObject([
      { site: 'fra', result: { hosts: [{ state: 'open' }] }, error: null },
      { site: 'nyc', result: null, error: { code: 'refused' } },
    ]);
    expect(exitCode).toBe(2);
    expect(fra.requests().at(-1)).toMatchObject({ platform: 'site', user: 'fra:terminal:operator', command: 'ping' });
  });

  test('a space may follow the comma between two sites', async () => {
    const { sites } = await json('host --from fra, nyc');
    expect(sites.map(({ site }) => site)).toEqual(['fra', 'nyc']);
  });

  test('a mistyped site gets a suggestion', async () => {
    expect((await bot.ask('host --from frs')).text).toMatch(/^There is no site "frs"\. Did you mean fra\?/);
    expect((await bot.ask('host --from x:*')).text).toMatch(/The sites are fra and nyc/);
  });

  test('the confined user reaches no key but its own', async () => {
    const client = new Redis(redis.url.replace('//', '//fra:password@'));
    for (const command of ['GET netdesk:v1:claim:x', 'LPUSH netdesk:site:nyc:wait x', 'SCAN 0', 'KEYS *', 'FLUSHALL']) {
      await expect(client.call(...(command.split(' ') as [string]))).rejects.toThrow(/NOPERM/);
    }
    await expect(client.eval("return redis.call('GET', 'netdesk:v1:claim:x')", 0)).rejects.toThrow(/access|permission/);
    client.disconnect();
  });

  test('a site checks a job, whoever queued it', async () => {
    const [queue, events] = [
      new Queue('fra', queueOptions()),
      new QueueEvents('fra', { ...queueOptions(), lastEventId: '0-0' }),
    ];
    await events.waitUntilReady();
    const good = {
      version: 1,
      command: 'ping',
      values: { host: [target] },
      asker: 'x',
      startBy: Date.now() + 60_000,
    };
    const before = connections;
    for (const [data, reason] of [
      [{ ...good, command: 'redact' }, /does not run "redact"/],
      [{ ...good, values: { from: ['nyc'] } }, /has no option "from"/],
      [{ ...good, command: 'dns', values: { name: ['--from=nyc'] } }, /--from=nyc/],
      [{ ...good, version: 2 }, /cannot read the job/],
      [{ ...good, startBy: Date.now() - 1000 }, /too late, and was not run/],
      ['words', /cannot read the job/],
    ]) {
      const job = await queue.add('any', data, { removeOnComplete: { age: 60 } });
      const result = await job.waitUntilFinished(events);
      expect(JSON.parse(result)).toMatchObject({ outcome: 'failed', title: expect.stringMatching(reason) });
    }
    expect(connections).toBe(before);
    await Promise.all([queue.close(), events.close()]);
  });

  test('a site keeps to its own rate', async () => {
    const slow = await startSite('slow', allowing({ NETDESK_RATE_PER_MINUTE: '1' }));
    expect((await json('host --from slow')).sites[0].error).toBeNull();
    // On a busy machine the count may move between Redis and memory, and so begin again.
    const error = await eventually(async () => (await json('host --from slow')).sites[0].error, 'a refusal');
    expect(error.code).toBe('rate-limited');
    expect(await slow.stop()).toBe(0);
    expect((await json('host --from slow')).sites[0].error.message).toMatch(/^The site slow is down/);
  });

  test('a broken site costs only its own row, and its buttons stay with it', async () => {
    const client = new Redis(redis.url);
    let answer: () => unknown;
    const worker = new Worker('odd', async () => answer(), queueOptions());
    const ask = async (line: string, result: () => unknown) => {
      answer = result;
      await new Presence('odd').beat(client, Date.now());
      return (await bot.ask(line)).reply;
    };
    const reply = (extra) => JSON.stringify({ version: 1, title: 'x', parts: [], data: {}, ...extra });
    for (const result of [
      () => 7,
      () => '{"title":',
      () => reply({ parts: [{ kind: 'table', rows: [null], columns: [] }] }),
      () =>
        reply({ parts: [{ kind: 'table', aside: true, rows: [{ a: [{ toString: 1 }] }], columns: [{ field: 'a' }] }] }),
      () => reply({ parts: [{ kind: 'table', key: 'a', rows: [], columns: [] }], data: { a: [null] } }),
      () => reply({}).replace('"data":{}', `"data":{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`),
      () => Promise.reject(new Error('<!channel>')),
      () => client.xadd('netdesk:site:odd:events', '*', 'event', 'completed', 'jobId', 'x', 'returnvalue', '{'),
    ]) {
      const { data } = await ask('host --from fra,odd', result);
      expect(data.sites).toMatchObject([
        { error: null },
        { result: null, error: { message: expect.stringMatching(/^The site odd /) } },
      ]);
    }
    const buttons = [
      ['monitor', 'stop', 'x'],
      ['host', '--from', 'nyc'],
      ['dns', 'a" --from "nyc'],
    ].map((argv) => ({ label: 'More', argv }));
    const odd = await ask('host --from odd', () => reply({ buttons, document: 'a\x1b[2J\n' }));
    expect(odd.buttons).toEqual([{ label: 'More', argv: ['host', '--from=odd'] }]);
    expect(String(odd.document.chunks[0])).toBe('a\ufffd[2J\n');
    await worker.close();
    client.disconnect();
  });

  test('a job that was given up is not done when its site comes back', async () => {
    const before = connections;
    fra.child.kill('SIGSTOP');
    const { sites } = await json(`ping ${target} -c1 --fresh --from fra`).finally(() => fra.child.kill('SIGCONT'));
    expect(sites[0].error).toEqual({ code: 'timeout', message: 'The site fra did not take the job.' });
    await eventually(async () => (await json('host --from fra')).sites[0].result, 'fra to come back');
    expect(connections).toBe(before);
  });

  test('stopping the caller stops the work at the site', async () => {
    const [stop, before, done] = [new AbortController(), connections, fra.requests().length];
    const asking = bot.ask(`ping ${target} -c 20 --interval 1000 --from fra`, { signal: stop.signal });
    await eventually(() => connections > before, 'the first probe');
    stop.abort();
    expect((await asking).exitCode).toBe(2);
    await eventually(() => fra.requests().length > done, 'the site to stop');
    await sleep(100);
    expect(connections - before).toBeLessThan(15);
  });
});
