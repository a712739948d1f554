import { describe, expect, onTestFinished, test } from 'vitest';
import { IDS, USER } from '../../support/discord/server.js';
import { answerTo, labelsOf, sharedBot, textOf } from './set-up.js';

const LISTED_USER = { ...USER, id: '100000000000000077' };
const { discord, bot } = await sharedBot({
  DISCORD_ROLE_IDS: IDS.role,
  DISCORD_USER_IDS: LISTED_USER.id,
  NETDESK_PROBE_ALLOW: '127.0.0.1',
});
const noc = { roles: [IDS.role] };
const PING = '127.0.0.1:9 -c 1';
const REFUSED = /only for trusted callers/;

describe('trust', () => {
  test('a member needs a listed role at the moment of asking, in a message, a slash command or a click', async () => {
    const answer = await answerTo(discord.message(`!ping ${PING}`, noc));
    expect(answer.content).not.toMatch(REFUSED);
    expect(await textOf(discord.message(`!ping ${PING}`))).toMatch(/trusted callers.*DISCORD_ROLE_IDS/);
    expect(await textOf(discord.slash('ping', { host: PING }, noc))).not.toMatch(REFUSED);
    expect(await textOf(discord.slash('ping', { host: PING }))).toMatch(REFUSED);
    expect(await textOf(discord.click(answer, 'Refresh'))).toMatch(REFUSED);
    expect(await textOf(discord.message('!mask /8'))).toContain('255.0.0.0');
  });

  test("a user's own install gains nothing from a listed server, and a listed user needs no role", async () => {
    const ping = (where) => textOf(discord.slash('ping', { host: PING }, { userInstall: true, ...where }));
    expect(await ping(noc)).toMatch(/trusted callers.*add the bot to this server/);
    expect(await ping({ user: LISTED_USER })).not.toMatch(REFUSED);
  });
});

describe('--private', () => {
  test('a slash command is ephemeral, with its file, its errors and the answers to its buttons', async () => {
    const answer = await answerTo(discord.slash('subnet', { cidr: '10.0.0.0/24', private: true }));
    expect(answer.isEphemeral).toBe(true);
    expect(await answerTo(discord.click(answer, 'Next subnet'))).toMatchObject({ isEphemeral: true });
    const long = await answerTo(discord.slash('subnet-split', { cidr: '10.0.0.0/16', into: '/24', private: true }));
    expect([long.isEphemeral, long.files.length]).toEqual([true, 1]);
    expect(await answerTo(discord.slash('subnet', { cidr: 'wrong --private' }))).toMatchObject({ isEphemeral: true });
    expect(await answerTo(discord.slash('subnet', { cidr: '10.0.0.0/24' }))).toMatchObject({ isEphemeral: false });
  });

  test('/redact is always ephemeral, also through its dialog', async () => {
    const text = 'from 203.0.113.27';
    expect(await answerTo(discord.slash('redact', { text }))).toMatchObject({ isEphemeral: true });
    expect(await answerTo(discord.submit(await discord.slash('redact'), { text }))).toMatchObject({
      isEphemeral: true,
    });
  });

  test('a message is answered by direct message, with only the buttons that work there', async () => {
    const turn = await discord.message('!ip 192.0.2.1 --private', noc);
    const answer = await answerTo(turn);
    expect(turn.replies().map(({ channel }) => channel)).toEqual([IDS.dm]);
    expect(labelsOf(answer)).not.toContain('Reverse lookup');
    const listed = await answerTo(discord.message('!--private ip 192.0.2.1', { author: LISTED_USER }));
    expect([listed.channel, labelsOf(listed)]).toEqual([IDS.dm, expect.arrayContaining(['Reverse lookup'])]);
  });

  test.each(['--private BOT ip 192.0.2.1', '192.0.2.1 --private BOT extract', 'hey BOT: --private ip 192.0.2.1'])(
    'the option counts on either side of a mention: %s',
    async (typed) => {
      const turn = await discord.message(typed.replace('BOT', `<@${IDS.app}>`), noc);
      const { content } = await answerTo(turn);
      expect(content.includes('1 IPv4 address')).toBe(typed.endsWith('extract'));
      expect(turn.replies().map(({ channel }) => channel)).toEqual([IDS.dm]);
    },
  );

  test('with an expired token the answer goes by direct message, never to the channel', async () => {
    discord.fail((line) => line.startsWith('PATCH /webhooks'), 401, { code: 50027, message: 'Invalid Webhook Token' });
    const answer = await answerTo(discord.slash('mask', { mask: '8', private: true }));
    expect(answer).toMatchObject({ via: 'message', channel: IDS.dm });
  });

  test('where direct messages are closed, the channel hears only that, and the request counts as undelivered', async () => {
    discord.api.takesDirectMessages = false;
    onTestFinished(() => {
      discord.api.takesDirectMessages = true;
    });
    const turn = await discord.message('!subnet split 10.0.0.0/16 /24 --private');
    await bot.logged(/"outcome":"undelivered"/);
    expect(turn.replies()).toMatchObject([
      { channel: IDS.channel, content: expect.stringMatching(/^⚠️ I cannot send you a direct message\D*$/) },
    ]);
    expect(await (await bot.get('/metrics')).text()).toContain(
      'netdesk_undelivered_replies_total{platform="discord"} 1',
    );
  });
});
