import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { catalog } from '../../src/commands/index.js';
import { startBot } from '../support/bot-process.js';
import { startDiscord } from '../support/discord/discord.js';
import { startNsd } from '../support/nsd.js';
import { startRedis } from '../support/redis.js';
import { slackText, startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';
import { manyAddresses, SSHD_LOG, ZONES } from './samples.js';

describe.skipIf(lacks('redis-server', 'nsd'))('one bot between Slack, Discord, Redis and a name server', () => {
  let slack: Awaited<ReturnType<typeof startSlack>>;
  let discord: Awaited<ReturnType<typeof startDiscord>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let nsd: Awaited<ReturnType<typeof startNsd>>;
  let bot: Awaited<ReturnType<typeof startBot>>;

  const isAnswer = (entry) =>
    !/░|█ \d+%|so far/.test(entry.text ?? entry.content ?? '') || entry.components?.length > 0;
  const slackReply = async (turn) => (await turn).next(isAnswer);
  const slackSays = async (turn) => slackText(await slackReply(turn));
  const discordReply = async (turn) => (await turn).next((entry) => /^(\*\*|⚠️)/.test(entry.content));
  const discordSays = async (turn) => (await discordReply(turn)).content;

  beforeAll(async () => {
    [slack, discord, redis, nsd] = await Promise.all([startSlack(), startDiscord(), startRedis(), startNsd(ZONES)]);
    bot = await startBot({
      ...slack.env,
      ...discord.env,
      REDIS_URL: redis.url,
      NETDESK_DNS_SERVERS: nsd.server,
      NETDESK_PROBE_ALLOW: '127.0.0.1/32',
      NETDESK_WATCH_CHANNELS: `${slack.ids.channel},${discord.ids.channel}`,
    });
    await Promise.all([slack.connected(), discord.connected()]);
  });

  afterEach(() => {
    expect([...slack.ledger.violations, ...discord.ledger.violations]).toEqual([]);
    expect(bot.log.filter(({ level }) => level === 'error')).toEqual([]);
    expect(bot.stderr()).toBe('');
  });

  afterAll(async () => {
    await bot?.stop();
    await Promise.all([slack?.close(), discord?.close(), redis?.stop(), nsd?.stop()]);
  });

  describe('Slack', () => {
    test.each([
      ['/net', 'subnet 192.168.33.21/30', '192.168.33.23'],
      ['/net', '', 'netdesk commands'],
      ['/net', '10.1.2.3', 'private (RFC 1918)'],
      ['/net', 'match (?<who>\\w+)&"(\\d)" bob&"7"', 'bob'],
      ['/dns', 'www.example.com', '192.0.2.10'],
      ['/subnet', 'split 10.0.0.0/24 /25', '10.0.0.128/25'],
      ['/ping', '127.0.0.1 -c 1', '127.0.0.1 is up'],
      ['/extract', 'mail ops@example.com about https://example.org/a?b=1&c=2', 'https://example.org/a?b=1&c=2'],
    ])('%s %s is answered for the channel', async (command, text, wanted) => {
      const reply = await slackReply(slack.slash(command, text));
      expect(reply).toMatchObject({ via: 'response_url', response_type: 'in_channel', unfurl_links: false });
      expect(slackText(reply)).toContain(wanted);
    });

    test('only the asker sees an error', async () => {
      const reply = await slackReply(slack.slash('/net', 'dsn example.com'));
      expect(reply.response_type).toBe('ephemeral');
      expect(reply.text).toContain('Did you mean dns?');
    });

    test('a mention is answered in its thread, once though the event comes again', async () => {
      const turn = await slack.mention('mask /22');
      expect(await turn.next()).toMatchObject({ thread_ts: turn.payload.event.ts, text: '/22 is 255.255.252.0' });
      await turn.retry();
      await slackReply(slack.dm('mask /8'));
      expect(turn.replies().filter(({ text }) => text.startsWith('/22'))).toHaveLength(1);
    });

    test('a mention in a thread reads the first message, and one after a paste reads the paste', async () => {
      const parent = slack.userMessage(SSHD_LOG);
      expect(await slackSays(slack.mention('extract', { thread_ts: parent.ts }))).toContain('203.0.113.27');
      const message = {
        ...slack.userMessage(''),
        type: 'app_mention',
        text: `from 192.0.2.99 <@${slack.ids.botUser}> extract`,
      };
      expect(await slackSays(slack.event(message))).toContain('192.0.2.99');
    });

    test('in a thread a typed paste wins over the first message, and a mere question does not', async () => {
      const thread_ts = slack.userMessage(SSHD_LOG).ts;
      const text = `\`\`\`10.1.1.1\`\`\` <@${slack.ids.botUser}> extract`;
      const pasted = await slackSays(slack.event({ ...slack.userMessage(''), type: 'app_mention', text, thread_ts }));
      expect(pasted.match(/\d+(\.\d+){3}/g)).toEqual(['10.1.1.1']);
      expect(await slackSays(slack.mention('what is this?', { thread_ts }))).toContain('2 failed logins');
    });

    test('a direct message with no command is inspected', async () => {
      const reply = await slackReply(slack.dm(`\`\`\`${SSHD_LOG}\`\`\``));
      expect(reply.thread_ts).toBeUndefined();
      expect(slackText(reply)).toMatch(/2 failed logins[\s\S]*198\.51\.100\.4/);
    });

    test("the message shortcut reads a person's text and an alert's cards", async () => {
      const turn = await slack.shortcut(SSHD_LOG);
      expect(await turn.next()).toMatchObject({ thread_ts: turn.payload.message.ts, replace_original: false });
      const alert = {
        bot_id: 'B0ALERT',
        attachments: [{ title: 'Down', fields: [{ value: 'peer 192.0.2.66 lost' }] }],
      };
      expect(await slackSays(slack.shortcut('', alert))).toContain('192.0.2.66');
    });

    test.each([
      ['a snippet', { name: 'Untitled', mode: 'snippet', content: SSHD_LOG }],
      ['a gzipped UTF-16 file', { name: 'auth.log.gz', content: gzipSync(Buffer.from(SSHD_LOG, 'utf16le')) }],
      ['a Slack Connect stub', { name: 'auth.log', content: SSHD_LOG, file_access: 'check_file_info' }],
    ])('%s is read', async (_, file) => {
      expect(await slackSays(slack.dm('extract', { files: [file] }))).toContain('203.0.113.27');
    });

    test('a file that is kept elsewhere is not fetched, so the token goes to no other host', async () => {
      const file = { name: 'a.log', url_private: `${discord.api.origin}/elsewhere` };
      expect(await slackSays(slack.dm('extract', { files: [file] }))).toContain(
        "outside the platform's own file hosts",
      );
    });

    test('a long table is cut at whole rows, and all of it is in one file', async () => {
      const turn = await slack.mention('extract', { files: [{ name: 'fw.log', content: manyAddresses(5000) }] });
      const text = slackText(await turn.next(isAnswer));
      const upload = await turn.next(({ files }) => files);
      const shown = text.match(/^10\.[\d.]+ +1 +private$/gm).length;
      expect(text).toContain(
        `Not shown: ${(5000 - shown).toLocaleString('en')} more rows. All of it is in netdesk.csv.`,
      );
      expect(upload.thread_ts).toBe(turn.payload.event.ts);
      expect(upload.files[0].content.trim().split('\n')).toHaveLength(5001);
    });

    test('Refresh replaces a cached answer, and other buttons add a message', async () => {
      await slackReply(slack.dm('dns example.com A'));
      const cached = await slackReply(slack.dm('dns example.com A'));
      expect(slackText(cached)).toMatch(/cached/i);
      const fresh = await slackReply(slack.click(cached, 'Refresh'));
      expect(fresh.replace_original).toBe(true);
      expect(slackText(fresh)).not.toMatch(/cached/i);
      const next = await slackReply(slack.click(await slackReply(slack.dm('10.0.0.0/24')), 'Next subnet'));
      expect(next).toMatchObject({ replace_original: false, text: '10.0.1.0/24 comes after 10.0.0.0/24' });
    });

    test('an outsider may compute, but neither types nor clicks a way to the network', async () => {
      slack.api.users.U0OUT = { team_id: 'T0OTHER' };
      const outsider = { user: 'U0OUT', user_team: 'T0OTHER' };
      const answer = await slackReply(slack.mention('ip 192.0.2.1', outsider));
      expect(answer.text).toContain('documentation');
      expect(await slackSays(slack.mention('dns example.com', outsider))).toContain('only for trusted callers');
      const click = slack.click(answer, 'Reverse lookup', { user: { id: 'U0OUT', team_id: 'T0OTHER' } });
      expect(await slackSays(click)).toContain('only for trusted callers');
    });

    test('a DNS record cannot notify anyone or leave its code block', async () => {
      const { blocks, text } = await slackReply(slack.dm('dns loud.example.com TXT'));
      expect(JSON.stringify([blocks, text])).not.toMatch(/<[!@]/);
      const code = blocks.filter((block) => block.text?.type === 'mrkdwn').map((block) => block.text);
      expect(code[0].text).toContain('&lt;!channel&gt;');
      for (const one of code) expect([one.verbatim, one.text.split('```').length]).toEqual([true, 3]);
    });

    test('in a watched channel a log gets one short reply, and talk, bots and edits get none', async () => {
      const first = await slack.say('is 10.0.0.1 down?\nand 10.0.0.2 since 10:15?\nasking for example.com');
      await slack.say('dns example.com');
      await slack.say(SSHD_LOG, { bot_id: 'B0OTHER' });
      await slack.say(SSHD_LOG, { subtype: 'message_changed' });
      await slack.mention('mask /8', { edited: { ts: '1.0' } });
      await slack.say(SSHD_LOG, { channel: 'C0UNWATCHED' });
      const log = await slack.say(SSHD_LOG);
      const reply = await log.next();
      expect(reply.thread_ts).toBe(log.payload.event.ts);
      expect(reply.text).toContain('2 failed logins');
      expect(first.replies()).toEqual([reply]);
    });
  });

  describe('Discord', () => {
    test('a prefix, a mention and a direct message are answered as replies with no previews', async () => {
      for (const start of [
        () => discord.message('!mask /22'),
        () => discord.mention('mask /22'),
        () => discord.message('mask /22', { dm: true }),
      ]) {
        const turn = await start();
        const reply = await turn.next();
        expect(reply).toMatchObject({ flags: 4, message_reference: { message_id: turn.id } });
        expect(reply.content).toContain('**/22 is 255.255.252.0**');
      }
    });

    test('a slip gets a suggestion, and an address that the client made emoji of is restored', async () => {
      expect(await discordSays(discord.message('!dsn example.com'))).toContain('Did you mean dns?');
      expect(await discordSays(discord.message('!mac 00:50:56🆎12:34'))).toContain('0050.56ab.1234');
    });

    test('every command has a slash command', async () => {
      const { content } = await discordReply(discord.slash('help'));
      const listed = [...catalog.keys()].map((name) => name.replace(' ', '-'));
      expect(content).toContain('dns');
      expect(discord.api.commands.map(({ name }) => name)).toEqual(
        expect.arrayContaining([...listed, 'subnet-split', 'Inspect']),
      );
    });

    test.each([
      ['dns', { name: 'www.example.com A', fresh: true }, '192.0.2.10'],
      ['subnet', { cidr: '10.1.2.3 255.255.252.0', json: true }, '"cidr": "10.1.0.0/22"'],
      ['subnet-split', { cidr: '10.0.0.0/24', into: '/25' }, '10.0.0.128/25'],
      ['extract', { text: 'from 192.0.2.1 --json', type: 'ipv4' }, '1 IPv4 address'],
      ['parse', { file: { name: 'auth.log', content: SSHD_LOG }, 'count-by': 'user' }, 'oracle'],
      ['match', { pattern: '--id "(\\d+)"', text: 'run --id "4711"' }, '4711'],
    ])('/%s is deferred, then answered', async (name, values, wanted) => {
      const turn = await discord.slash(name, values);
      expect(turn.ackType).toBe(5);
      expect(await discordSays(turn)).toContain(wanted);
    });

    test('the message menu, a long paste and the message replied to are read', async () => {
      expect(await discordSays(discord.menu('Inspect', `\`\`\`log\n${SSHD_LOG}\n\`\`\``))).toContain('2 failed logins');
      const files = [{ name: 'message.txt', content: SSHD_LOG }];
      expect(await discordSays(discord.message('', { dm: true, files }))).toContain('2 failed logins');
      for (const inline of [true, false]) {
        const replyTo = discord.userMessage('', { files });
        expect(await discordSays(discord.message('!extract', { replyTo, inline }))).toContain('203.0.113.27');
      }
    });

    test('an upload works with both SDKs loaded', async () => {
      const { content, files } = await discordReply(discord.message('!subnet split 10.0.0.0/16 /24'));
      const shown = content.match(/^10\.0\.\d+\.0\/24 /gm).length;
      expect(content).toContain(`Not shown: ${256 - shown} more rows`);
      expect(files.map(({ name }) => name)).toEqual(['netdesk.csv']);
      expect(files[0].content.trim().split('\n')).toHaveLength(257);
    });

    test("Refresh updates its own message, and a stranger's refusal leaves it alone", async () => {
      const answer = await discordReply(discord.message('!dns example.com'));
      const click = await discord.click(answer, 'Refresh');
      expect(click.ackType).toBe(6);
      expect(await click.next()).toMatchObject({ via: 'edit' });
      const refusal = await (await discord.click(answer, 'Refresh', { dm: true })).next();
      expect(refusal).toMatchObject({ via: 'followUp', flags: 68 });
    });

    test('a refusal names the setting and the id or range that would allow the request', async () => {
      const plain = async (turn) => (await discordSays(turn)).replaceAll('\\', '');
      expect(await plain(discord.message('dns example.com', { dm: true }))).toContain(
        `${discord.ids.user} to DISCORD_USER_IDS`,
      );
      expect(await plain(discord.message('!ping 127.0.0.2'))).toMatch(/127\.0\.0\.2.*NETDESK_PROBE_ALLOW/s);
    });

    test('a DNS record cannot leave its code block', async () => {
      const [, firstBlock] = (await discordSays(discord.message('!dns loud.example.com TXT'))).split('```');
      expect(firstBlock).toMatch(/@everyone.*example\.org\/x/);
    });

    test('in a watched channel a log gets one short reply, and talk and bots get none', async () => {
      const first = await discord.message('!!! is 10.0.0.1 down?');
      await discord.message('!play a song');
      await discord.message('!help', { author: { id: '100000000000000009', username: 'other', bot: true } });
      const reply = await (await discord.message(SSHD_LOG)).next();
      expect(reply.content).toContain('2 failed logins');
      expect(first.replies()).toEqual([reply]);
    });
  });

  test('long work shows its progress in one message, which the answer then replaces', async () => {
    // Each has its own interval, because equal requests would share one series of probes.
    const target = (way: number) => `127.0.0.1:${redis.port} -c 10 --interval ${500 + way}`;
    const turns = await Promise.all([
      slack.slash('/ping', target(0)),
      slack.dm(`ping ${target(1)}`),
      discord.message(`!ping ${target(2)}`),
      discord.slash('ping', { host: target(3) }),
    ]);
    const ways = [
      ({ channel }) => channel === slack.ids.channel,
      ({ channel }) => channel === slack.ids.dm,
      ({ turn }) => !turn,
      ({ turn }) => turn,
    ];
    const [slash, direct, message, interaction] = await Promise.all(
      turns.map(async (turn, index) => {
        await turn.next((entry) => ways[index](entry) && /is open/.test(entry.text ?? entry.content));
        return turn.replies().filter(ways[index]);
      }),
    );
    for (const [first] of [slash, direct, message, interaction]) {
      expect(first.text ?? first.content).toMatch(/^Pinging [█░]{10} \d+%$/);
    }
    for (const edits of [slash, direct, message]) {
      expect(new Set(edits.map((entry) => entry.ts ?? entry.message.id)).size).toBe(1);
    }
  });

  describe('for the operator', () => {
    test('the status routes answer', async () => {
      await slackReply(slack.dm('dns popular.example.com A'));
      await slackReply(slack.dm('dns popular.example.com A'));
      expect((await bot.get('/healthz')).status).toBe(200);
      expect((await bot.get('/elsewhere')).status).toBe(404);
      expect(await (await bot.get('/readyz')).json()).toEqual({
        ready: true,
        connections: { slack: true, discord: true, redis: true },
      });
      const metrics = await (await bot.get('/metrics')).text();
      for (const line of [
        'netdesk_commands_total{platform="slack",command="dns",outcome="ok"}',
        'netdesk_command_duration_seconds_count{command="dns"}',
        'netdesk_cache_lookups_total{kind="dns",result="hit"}',
        'netdesk_connection_up{to="redis"} 1',
        'nodejs_eventloop_lag_p99_seconds',
      ]) {
        expect(metrics).toContain(line);
      }
    });

    test('each request has one audit line', async () => {
      await slackReply(slack.dm('dns absent.example.com', { user: 'U0AUDITED' }));
      const line = await bot.logged(/U0AUDITED/);
      expect(line).toMatchObject({
        platform: 'slack',
        channel: slack.ids.dm,
        command: 'dns',
        targets: ['absent.example.com'],
        outcome: 'negative',
      });
      expect(bot.log.filter(({ user }) => user === 'U0AUDITED')).toHaveLength(1);
    });

    test('no token and no pasted text reaches the log, Redis or a metric, and every key expires', async () => {
      await slackReply(slack.dm('canary from 203.0.113.27'));
      await slackReply(slack.slash('/net', 'canary 203.0.113.27'));
      const keys = await redis.call('KEYS', '*');
      const kept = [
        JSON.stringify(bot.log),
        await (await bot.get('/metrics')).text(),
        ...keys,
        ...(await redis.call('MGET', ...keys)),
      ];
      expect(kept.join('\n')).not.toMatch(/canary|203\.0\.113\.27|stand.in/);
      expect(keys.filter((key) => !key.startsWith('netdesk:v1:'))).toEqual([]);
      expect(await Promise.all(keys.map((key) => redis.call('PTTL', key)))).not.toContain(-1);
    });
  });
});
