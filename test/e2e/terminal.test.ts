import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/bot-process.js';
import { runCli, scratchFolder, spawnCli } from '../support/cli.js';
import { lacks } from '../support/tools.js';
import { manyAddresses } from './samples.js';

test('with no tokens it answers the lines that are piped in', async () => {
  const { stdout, stderr, exitCode } = await runCli([], {
    input: 'nosuch\r\n\n# a comment\nsubnet 192.168.33.21/30\n',
  });
  expect(stdout).toContain('192.168.33.20/30');
  expect(stdout).not.toContain('\x1b');
  expect(stderr).toContain('There is no command "nosuch"');
  expect(exitCode).toBe(0);
});

test.each([
  [['mask', '24'], 0],
  [['--json', 'mask', '24'], 0],
  [['check', '10.0.0.256'], 1],
  [['mask', '999'], 2],
])('%j exits with %i', async (argv, code) => {
  expect((await runCli(argv)).exitCode).toBe(code);
});

test('--version and --help', async () => {
  expect((await runCli(['--version'])).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  expect((await runCli(['--help'])).stdout).toContain('netdesk commands');
  expect((await runCli(['subnet', 'split', '--help'])).stdout).toContain('Divide a subnet');
  expect((await runCli(['help', 'manifest'])).stdout).toContain('--url');
});

test('text comes from standard input or --file, large or small', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'fw.log'), manyAddresses(10_000));
  expect((await runCli(['extract', '--file', 'fw.log', '--json'], { cwd })).json().ipv4).toHaveLength(10_000);
  expect((await runCli(['extract', '--json'], { input: manyAddresses(10_000) })).json().ipv4).toHaveLength(10_000);
  expect((await runCli(['extract', 'fw.log'], { cwd })).stderr).toContain('--file fw.log');
  expect((await runCli(['extract', '--file', 'absent.log'])).stderr).toContain(
    '"absent.log" cannot be read: no such file',
  );
  expect((await runCli(['extract', '--file', '.'])).stderr).toContain('it is a folder');
});

test('settings come from .env, and a wrong one stops the start', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), '\ufeffNETDESK_PROBE_DENY=10.0.0.0/33\r\n', 'utf16le');
  expect(await runCli([], { cwd })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('NETDESK_PROBE_DENY'),
  });
  expect((await runCli(['mask', '8'], { cwd, env: { NETDESK_PROBE_DENY: '' } })).exitCode).toBe(2);
  expect((await runCli(['mask', '8'], { cwd, env: { NETDESK_PROBE_DENY: '10.0.0.0/8' } })).exitCode).toBe(0);
});

test('a closed pipe ends it quietly', async () => {
  const child = spawnCli(['subnet', 'split', '10.0.0.0/8', '/24', '--csv']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [exitCode]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([stderr, exitCode]).toEqual(['', 0]);
});

test('subnet loads no chat SDK', async () => {
  // A coverage report lists every script that was loaded.
  const folder = scratchFolder();
  await runCli(['subnet', '10.0.0.0/24'], { env: { NODE_V8_COVERAGE: folder } });
  const loaded = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8')).result.map(({ url }) => url);
  expect(loaded).toContainEqual(expect.stringContaining('commands/subnet.js'));
  expect(loaded.filter((url) => /@slack|discord\.js|ioredis/.test(url))).toEqual([]);
});

test('the Slack manifest has every way in', async () => {
  const { features, settings } = (await runCli(['manifest'])).json();
  expect(features.slash_commands.map(({ command }) => command).sort()).toEqual([
    '/dns',
    '/extract',
    '/net',
    '/ping',
    '/subnet',
  ]);
  expect(features.shortcuts).toMatchObject([{ type: 'message', callback_id: 'inspect' }]);
  expect(settings).toMatchObject({
    socket_mode_enabled: true,
    event_subscriptions: { bot_events: ['app_mention', 'message.im', 'message.mpim'] },
  });

  const overHttp = await runCli(['manifest', '--url', 'https://bot.example.com/'], {
    env: { NETDESK_WATCH_CHANNELS: 'C0OPS' },
  });
  expect(overHttp.json().settings).toMatchObject({
    socket_mode_enabled: false,
    event_subscriptions: {
      request_url: 'https://bot.example.com/slack/events',
      bot_events: expect.arrayContaining(['message.channels']),
    },
  });
});

describe.skipIf(lacks('script'))('on a terminal', () => {
  /** `script` gives the prompt a real pseudo-terminal. */
  async function openPrompt(cwd: string, env = {}) {
    const child = spawnCli([], { cwd, env, prefix: ['sh', '-c', 'exec script -qec "stty cols 100; $0 $1" /dev/null'] });
    onTestFinished(() => void child.kill());
    let screen = '';
    child.stdout.on('data', (data) => {
      screen += data;
    });
    /** Types, and waits for what comes of it. */
    async function type(keys: string, shows: RegExp) {
      screen = '';
      child.stdin.write(keys);
      await eventually(() => shows.test(screen), `${shows} on the screen`);
      return screen;
    }
    await eventually(() => screen.includes('netdesk> '), 'the prompt');
    return { type, exited: once(child, 'close').then(([code]) => code) };
  }

  test('there is colour, completion and a paste mode, and history keeps commands but no pasted text', async () => {
    const home = scratchFolder();
    const first = await openPrompt(home);
    await first.type('subn', /subn/);
    await first.type('\t', /et /);
    expect(await first.type('10.0.0.0/30\r', /2 hosts.*netdesk> /s)).toContain('\x1b[1m');
    await first.type('extract from 192.0.2.77\r', /1 IPv4.*netdesk> /s);
    await first.type('extract\r', /Paste/);
    await first.type('a 192.0.2.1\rb 192.0.2.2\r.\r', /2 IPv4.*netdesk> /s);
    await first.type('\x04', /\n/);
    expect(await first.exited).toBe(0);

    const second = await openPrompt(home, { NO_COLOR: '1' });
    await second.type('\x1b[A', /subnet 10\.0\.0\.0\/30/);
    expect(await second.type('\r', /2 hosts.*netdesk> /s)).not.toContain('\x1b[1m');
  });

  test('a paste is inspected as one text, and no line of it is run or stored', async () => {
    const home = scratchFolder();
    const { type, exited } = await openPrompt(home, { NO_COLOR: '1' });
    const marked = (text: string) => `\x1b[200~${text}\x1b[201~`;
    const lines = 'mask /8\rfrom 192.0.2.1\rexit\rto 192.0.2.2\r';
    for (const paste of [marked(lines), lines]) {
      expect(await type(paste, /2 IPv4 addresses in 4 lines.*netdesk> /s)).not.toContain('255.0.0.0');
    }
    expect(await type(`${marked('mask /9')}\r`, /press Up and Enter.*netdesk> /s)).not.toContain('255.128.0.0');
    await type('\x1b[A', /mask/);
    await type('\r', /255\.128\.0\.0.*netdesk> /s);
    await type(`mask ${marked('/10\r')}`, /mask \/10/);
    await type('\r', /255\.192\.0\.0.*netdesk> /s);
    await type(`extract --csv ${marked(lines)}`, /ipv4,192\.0\.2\.2.*netdesk> /s);
    await type('mask /11\r', /255\.224\.0\.0.*netdesk> /s);
    await type('\x04', /\?2004l/);
    expect(await exited).toBe(0);
    expect(readFileSync(join(home, '.local/state/netdesk/history'), 'utf8')).toBe('mask /11\n');
  });
});
