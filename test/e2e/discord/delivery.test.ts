import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/bot-process.js';
import { runCli } from '../../support/cli.js';
import { IDS } from '../../support/discord/server.js';
import { behindProxy, startProxy } from '../../support/proxy.js';
import { SSHD_LOG } from '../samples.js';
import { answerTo, sharedBot, textOf } from './set-up.js';

// In this whole file, the proxy is the only way to Discord.
const proxy = await startProxy();
afterAll(() => proxy.close());
const { discord, bot } = await sharedBot(
  { ...proxy.env, NETDESK_PROBE_ALLOW: '127.0.0.1' },
  { publicOrigin: behindProxy },
);
const { gateway } = discord;
// The bot is still loading, so this meets its first handshake.
gateway.refusals = 1;
const isReady = async () => (await bot.get('/readyz')).ok;

describe('the connection', () => {
  test('after a failed first handshake there is one session, and it answers', async () => {
    await bot.logged(/the handshake was answered with 502/);
    expect(await textOf(discord.message('!mask /8'))).toContain('255.0.0.0');
    expect([gateway.handshakes.length, gateway.logins, await isReady()]).toEqual([2, 1, true]);
  });

  test('it follows a request to reconnect without a new login', async () => {
    const from = bot.log.length;
    gateway.askToReconnect();
    await bot.logged(/"to":"discord","msg":"connected"/, from);
    expect(gateway.logins).toBe(1);
  });

  test('in an outage the pauses grow, and what was asked meanwhile is answered afterwards', async () => {
    const from = gateway.handshakes.length;
    gateway.refusals = 2;
    gateway.heartbeatMs = 1500;
    discord.dropSockets();
    await eventually(async () => !(await isReady()), 'the bot to notice');
    expect(await textOf(discord.message('!mask /9', { offline: true }))).toContain('255.128.0.0');
    const [first, second, third] = gateway.handshakes.slice(from);
    expect(second - first).toBeGreaterThan(900);
    expect(third - second).toBeGreaterThan(1900);
    await eventually(isReady, 'the bot to be ready');
  });

  test('a socket that carries nothing more is replaced', async () => {
    gateway.heartbeatMs = 41_250;
    gateway.silence();
    expect(await textOf(discord.message('!mask /10'))).toContain('255.192.0.0');
    await bot.logged(/a heartbeat got no answer/);
  });

  test('a session that Discord has forgotten is followed by a new login', async () => {
    const { logins } = gateway;
    gateway.sessions.clear();
    discord.dropSockets();
    expect(await textOf(discord.message('!mask /11'))).toContain('255.224.0.0');
    expect(gateway.logins).toBe(logins + 1);
  });

  test('the pauses also grow when a resumed session keeps dropping', async () => {
    async function dropAndResume() {
      const [from, droppedAt] = [bot.log.length, performance.now()];
      discord.dropSockets();
      await bot.logged(/"to":"discord","msg":"connected"/, from);
      return performance.now() - droppedAt;
    }
    await dropAndResume();
    let pauseMs = 0;
    for (let drops = 0; drops < 8 && pauseMs < 1900; drops++) pauseMs = await dropAndResume();
    expect(pauseMs).toBeGreaterThan(1900);
  });
});

describe('the answer', () => {
  test('files go both ways through the proxy, and a probe does not', async () => {
    const files = [{ name: 'auth.log', content: SSHD_LOG }];
    expect((await answerTo(discord.message('!extract --csv', { files }))).files[0].content).toContain('203.0.113.27');
    await answerTo(discord.message('!ping 127.0.0.1:9 -c 1'));
    expect(new Set(proxy.tunnels)).toEqual(new Set([new URL(discord.api.origin).host]));
  });

  test('without Read Message History it is sent as a plain message', async () => {
    const answer = await answerTo(discord.message('!mask /8', { channel: IDS.noHistory }));
    expect([answer.channel, answer.message_reference]).toEqual([IDS.noHistory, undefined]);
  });

  test('is sent anew if its progress message was deleted', async () => {
    const slow = (interval) => `127.0.0.1:9 -c 10 --interval ${interval}`;
    const turns = [
      [await discord.message(`!ping ${slow(400)}`), ({ turn }) => !turn],
      [await discord.slash('ping', { host: slow(401), private: true }), ({ turn }) => turn],
    ];
    const answers = turns.map(async ([turn, isOwn]) => {
      discord.api.delete((await turn.next(isOwn)).message.id);
      return turn.next((entry) => isOwn(entry) && entry.content.startsWith('**'));
    });
    expect((await Promise.all(answers)).map(({ isEphemeral }) => isEphemeral)).toEqual([false, true]);
  });
});

describe('doctor', () => {
  async function findings(env = {}) {
    const { json, stdout } = await runCli(['doctor', '--json'], { env: { ...discord.env, ...proxy.env, ...env } });
    expect(stdout).not.toContain('hush');
    return Object.fromEntries(json().checks.map(({ check, status, finding }) => [check, `${status}: ${finding}`]));
  }

  test('opens the socket without logging in', async () => {
    const { logins } = gateway;
    expect((await findings()).DISCORD_TOKEN).toBe('ok: netdesk; the socket opens');
    expect(gateway.logins).toBe(logins);
  });

  test('names a socket that does not open, and interactions that go to a URL', async () => {
    gateway.refusals = 1;
    discord.api.interactionsUrl = 'https://old.example.com/interactions';
    onTestFinished(() => {
      discord.api.interactionsUrl = null;
    });
    expect(await findings()).toMatchObject({
      'Discord socket': 'failed: the handshake was answered with 502',
      'Discord interactions': expect.stringMatching(/^warning: .*URL/),
    });
  });

  test.each([
    [{ HTTP_PROXY: proxy.url.replace('netdesk:', 'nobody:') }, 'the proxy answered 407'],
    [{ HTTP_PROXY: proxy.url.replace('%40', '%') }, 'HTTP_PROXY must be'],
    [{ no_proxy: '127.0.0.2' }, 'ECONNREFUSED'],
  ])('names what is wrong with the proxy (%#)', async (env, cause) => {
    expect((await findings(env)).DISCORD_TOKEN).toContain(cause);
  });
});
