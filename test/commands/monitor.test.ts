import { describe, expect, onTestFinished, test } from 'vitest';
import { catalog } from '../../src/commands/index.js';
import { planOf } from '../../src/commands/monitor/plan.js';
import { monitorsOf } from '../../src/core/monitors/monitors.js';
import { MASK } from '../../src/core/secrets/mask.js';
import { CHAT_CALLER, testBot } from '../support/bot.js';
import { eventually } from '../support/bot-process.js';
import { startFakeDns } from '../support/fake-dns.js';
import { tcpTarget } from '../support/tcp-target.js';

const SETTINGS = { NETDESK_PROBE_ALLOW: '127.0.0.1/32' };

/** Asks as a chat adapter would. Nothing runs the monitors, so they stay as they were started. */
function chat(settings = {}) {
  const bot = testBot({ ...SETTINGS, ...settings });
  return async (line: string, { userId = 'U1', channelId = 'C1', isPrivate = false } = {}) => {
    const followUp = { recipient: { platform: 'slack', userId, channelId, isPrivate }, open: async () => {} };
    return (await bot.ask(line, { caller: { ...CHAT_CALLER, userId, channelId }, followUp })).reply;
  };
}

describe('the command line', () => {
  test.each([
    ['monitor --every 15s --for 2h ping T -c 1', 'ping T --count=1', 15],
    ['monitor ping T -c 1 --every=1m --fresh', 'ping T --count=1', 60],
    ['monitor --json ping -c 1 —every 20 T', 'ping T --count=1', 20],
    ['monitor "ping T -c 1"', 'ping T --count=1', 30],
    ['monitor --for 1m nc -z 127.0.0.1 PORT', 'ping T --count=1', 15],
    ['monitor http http://ann:hush@T/?token=hush --head', 'http http://T/?token=[secret] --head', 30],
    ['monitor http ann:hush@T/a@b', 'http T/a@b', 30],
    ['monitor tls ann:hu@hush@T', 'tls T', 30],
  ])('%s', async (typed, line, every) => {
    const { address, port } = await tcpTarget({ isOpen: false });
    const filled = (text: string) => text.replace('PORT', String(port)).replace(/\bT\b/, address);
    const reply = await chat()(filled(typed));
    expect(reply.data).toMatchObject({
      id: expect.any(String),
      line: filled(line).replaceAll('[secret]', MASK),
      every,
    });
    expect(JSON.stringify(reply)).not.toContain('hush');
  });

  test.each([
    ['monitor', /needs a network command/],
    ['monitor subnet 10.0.0.0/8', /repeats .*ping.*"subnet" is none of them/],
    ['monitor monitor ping 127.0.0.1', /none of them/],
    ['monitor 127.0.0.1:9', /none of them/],
    ['monitor pnig 127.0.0.1', /Did you mean ping/],
    ['monitor ls', /use monitor list and monitor stop/],
    ['monitor ping', /ping needs/],
    ['monitor ping 127.0.0.1:9 --cuont 1', /Did you mean --count/],
    ['monitor ping 127.0.0.1:99999', /port/],
    ['monitor ping 127.0.0.2:9', /127\.0\.0\.2.*NETDESK_PROBE_ALLOW/],
    ['monitor http http://127.0.0.2:9', /NETDESK_PROBE_ALLOW/],
    ['monitor --from fra ping 127.0.0.1:9', /Sites need Redis/],
    ['monitor ping 127.0.0.1:9 --every 9s', /at least 10 s \(NETDESK_MONITOR_MIN_SECONDS\)/],
    ['monitor whois example.com --every 1m', /at least 10 min for whois/],
    ['monitor ping 127.0.0.1:9 --for 8d', /at most a week/],
    ['monitor ping 127.0.0.1:9 --every 2h', /longer --for/],
    ['monitor ping 127.0.0.1:9 --until back', /up, down or change/],
    ['monitor ping 127.0.0.1:9 -c 1 --fields nonsense', /nonsense/],
  ])('%s is refused at the start', async (line, message) => {
    const ask = chat({ NETDESK_RDAP_URL: 'off' });
    expect((await ask(line)).data.error.message).toMatch(message);
    expect((await ask('monitor list')).data.monitors).toEqual([]);
  });
});

describe('in chat', () => {
  const LINE = 'monitor ping 127.0.0.1:9 -c 1';

  test('with no Redis it says that a restart ends it', async () => {
    expect(JSON.stringify((await chat()(LINE)).parts)).toContain('a restart ends this monitor');
  });

  test('an --until that is already met starts nothing', async () => {
    const ask = chat();
    const reply = await ask(`monitor --until up ping ${(await tcpTarget()).address} -c 1`);
    expect(reply).toMatchObject({ title: expect.stringMatching(/^Already up/), data: { id: null } });
    expect((await ask('monitor list')).data.monitors).toEqual([]);
  });

  test('the limits hold for requests that come at once', async () => {
    const ask = chat({ NETDESK_MONITOR_MAX: '22' });
    const errorsOf = async (count: number, userId: string) =>
      (await Promise.all(Array.from({ length: count }, () => ask(LINE, { userId })))).flatMap(
        ({ data }) => data.error?.message ?? [],
      );
    expect(await errorsOf(21, 'U1')).toEqual([expect.stringContaining('20 monitors for each user')]);
    expect(await errorsOf(3, 'U2')).toEqual([expect.stringContaining('NETDESK_MONITOR_MAX')]);
  });

  test('a monitor is listed in its channel, and stopped there or by its asker', async () => {
    const ask = chat();
    const [first, second] = [(await ask(LINE)).data.id, (await ask(LINE)).data.id];
    const hidden = (await ask(LINE, { isPrivate: true })).data.id;
    const listed = async (who = {}) => (await ask('monitor list', who)).data.monitors.map(({ id }) => id);
    const stops = async (id: string, who = {}) => !(await ask(`monitor stop ${id}`, who)).outcome;
    expect(await listed()).toEqual([first, second]);
    expect(await listed({ channelId: 'C2' })).toEqual([]);
    expect(await listed({ isPrivate: true })).toEqual([first, second, hidden]);
    expect(await listed({ userId: 'U2', isPrivate: true })).toEqual([first, second]);
    expect(await stops(first, { userId: 'U2', channelId: 'C2' })).toBe(false);
    expect(await stops(hidden, { userId: 'U2' })).toBe(false);
    expect(await stops(first, { userId: 'U2' })).toBe(true);
    expect(await stops(first)).toBe(false);
    expect(await stops(second, { channelId: 'C2' })).toBe(true);
    expect(JSON.stringify(await ask(`monitor stop ${hidden}`))).toMatch(/^(?!.*127\.0).*Stopped/);
    expect(await listed({ isPrivate: true })).toEqual([]);
  });

  test.each(['ping T -c 1', 'http http://T/', 'why T'])('a failed %s offers to tell when it is back', async (typed) => {
    const ask = chat();
    const { buttons } = await ask(typed.replace('T', (await tcpTarget({ isOpen: false })).address));
    const { argv } = buttons.slice(0, 5).find(({ label }) => label === 'Tell me when it is back');
    expect((await ask(argv.join(' '))).data).toMatchObject({ id: expect.any(String), until: 'up' });
  });

  test('the password of a URL is neither stored nor put in a button', async () => {
    const bot = testBot(SETTINGS);
    const recipient = { platform: 'slack', userId: 'U1', channelId: 'C1', isPrivate: false };
    const request = { caller: CHAT_CALLER, followUp: { recipient, open: async () => {} } };
    for (const url of ['http://ann:hush@127.0.0.1:9/', 'ann:hush@127.0.0.1:9']) {
      expect(JSON.stringify((await bot.ask(`http ${url}`, request)).reply.buttons)).toMatch(/^(?!.*hush).*Tell me/);
      await bot.ask(`monitor http ${url}`, request);
    }
    const { monitors } = await bot.services.use(monitorsOf).readAll();
    expect(monitors).toHaveLength(2);
    expect(JSON.stringify(monitors)).not.toContain('hush');
  });

  test('there is no such button on a good answer, or with a credential in the line', async () => {
    const ask = chat();
    for (const line of [`ping ${(await tcpTarget()).address} -c 1`, 'http http://127.0.0.1:9/?token=hush'])
      expect(JSON.stringify((await ask(line)).buttons)).not.toContain('Tell me');
  });
});

describe('in a terminal', () => {
  function watch(line: string, signal?: AbortSignal) {
    const lines: string[] = [];
    const printLine = async (text: string, to: string) => void lines.push(`${to} ${text}`);
    const printed = (count: number) => eventually(() => lines.length >= count, `${count} lines`);
    return { lines, printed, done: testBot().ask(`monitor --every 100ms ${line} -c 1`, { printLine, signal }) };
  }

  test('--until up waits, and exits with 0', async () => {
    const target = await tcpTarget({ isOpen: false });
    const { lines, printed, done } = watch(`--until up --json ping ${target.address}`);
    await printed(1);
    await target.open();
    const { text, exitCode } = await done;
    expect(exitCode).toBe(0);
    expect(JSON.parse(text)).toMatchObject({
      runs: expect.any(Number),
      changes: [{ at: expect.stringMatching(/Z$/), title: expect.stringContaining('is open') }],
    });
    expect(lines).toEqual([expect.stringMatching(/^stderr .*closed/), expect.stringMatching(/^stderr .*Up again/)]);
  });

  test('it prints each change, and Ctrl-C gives the history and 1', async () => {
    const [target, interrupt] = [await tcpTarget(), new AbortController()];
    const { lines, printed, done } = watch(`ping ${target.address}`, interrupt.signal);
    for (let change = 1; change <= 6; change++) {
      await printed(change);
      await (change % 2 ? target.close() : target.open());
    }
    await printed(7);
    interrupt.abort();
    expect(await done).toMatchObject({ exitCode: 1, text: expect.stringMatching(/^Stopped after.*Changes +6/s) });
    expect(lines.filter((line) => /^stdout \S+Z {2}Down: /.test(line))).toHaveLength(3);
  });

  test('a change among several hosts names the host', async () => {
    const [first, second] = [await tcpTarget(), await tcpTarget()];
    const { lines, printed, done } = watch(`--until down ping ${first.address} ${second.address}`);
    await printed(1);
    await second.close();
    await done;
    expect(lines[1]).toContain(`Down: 1 of 2 hosts up. Now: ${second.address} closed. Before: all up`);
  });

  test('another DNS answer is a change, but a TTL, the order and one odd answer are not', async () => {
    const dns = await startFakeDns(({ questions: [{ name }] }, send) => {
      const run = dns.queries.length;
      const ends = run === 3 ? [9] : run >= 6 ? [1, 3] : run % 2 ? [1, 2] : [2, 1];
      send({ answers: ends.map((end) => ({ type: 'A', name, ttl: 300 - run, data: `192.0.2.${end}` })) });
    });
    onTestFinished(dns.stop);
    const bot = testBot({ NETDESK_DNS_SERVERS: dns.server });
    const { reply, text } = await bot.ask('monitor --until change --every 100ms dig www.example.test A');
    expect(reply.data).toMatchObject({ runs: 7, changeCount: 1 });
    expect(text).toMatch(/Now +192.0.2.1, 192.0.2.3\nBefore +192.0.2.1, 192.0.2.2/);
  });

  test('it exits with 1 when the time is up, and no run comes from the cache', async () => {
    const target = await tcpTarget();
    const { reply, exitCode } = await watch(`--until down --for 1s ping ${target.address}`).done;
    expect([exitCode, reply.data.changes, reply.data.upPercent]).toEqual([1, [], 100]);
    expect(reply.data.runs).toBeGreaterThan(1);
    await eventually(() => target.connections >= reply.data.runs, 'a connection for each run');
  });
});

test('a monitor of trace asks for a fresh name in its command line, which is all that a site gets', async () => {
  const context = { catalog, caller: CHAT_CALLER, services: testBot(SETTINGS).services };
  const plan = await planOf({ command: ['trace', 'example.test'], for: '1h', from: ['fra'] }, context);
  expect(plan.argv).toEqual(['trace', 'example.test', '--fresh', '--from=fra']);
  expect(plan.line).toBe('trace example.test --from=fra');
});
