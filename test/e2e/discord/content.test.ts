import { describe, expect, test } from 'vitest';
import { IDS } from '../../support/discord/server.js';
import { SSHD_LOG } from '../samples.js';
import { answerTo, labelsOf, sharedBot, textOf } from './set-up.js';

const { discord } = await sharedBot({ NETDESK_WATCH_CHANNELS: IDS.channel });
const OTHER_BOT = { id: '100000000000000009', username: 'alerts', bot: true };
const addressesIn = (text) => text.match(/192\.0\.2\.[1-9]\d*/g).sort();
const addresses = (...hosts) => hosts.map((host) => `192.0.2.${host}`);
const extractFrom = (replyTo) => textOf(discord.message('!extract --type ipv4', { replyTo }));

describe('nothing in a message is dropped', () => {
  test('every part of an embed, but no link preview', async () => {
    const alert = {
      author: { name: 'probe 192.0.2.1' },
      title: '192.0.2.2 is down',
      url: 'https://192.0.2.3/alert',
      description: '```\nvia 192.0.2.4\n```',
      fields: [{ name: '192.0.2.5', value: '192.0.2.6' }],
      footer: { text: 'seen from 192.0.2.7' },
    };
    const embeds = [alert, { type: 'article', description: '192.0.2.99' }];
    const text = await extractFrom(discord.userMessage('', { author: OTHER_BOT, embeds }));
    expect(addressesIn(text)).toEqual(addresses(1, 2, 3, 4, 5, 6, 7));
  });

  test('the text, links and files of nested components', async () => {
    const { url } = discord.api.addFile({ name: 'a.log', content: 'from 192.0.2.4' });
    const display = (content) => ({ type: 10, content });
    const link = { type: 2, style: 5, label: 'Open', url: 'https://192.0.2.3/' };
    const section = { type: 9, components: [display('peer 192.0.2.2')], accessory: link };
    const components = [
      display('192.0.2.1'),
      { type: 17, components: [section, { type: 13, name: 'a.log', file: { url } }] },
    ];
    const text = await extractFrom(discord.userMessage('', { author: OTHER_BOT, flags: 32768, components }));
    expect(addressesIn(text)).toEqual(addresses(1, 2, 3, 4));
  });

  test('a forward with its file and embed, when it is sent, replied to or chosen in the menu', async () => {
    const files = [{ name: 'a.log', content: 'to 192.0.2.2' }];
    const original = { channel: '100000000000000099', files, embeds: [{ footer: { text: 'via 192.0.2.3' } }] };
    const forward = discord.forwardOf(discord.userMessage('from 192.0.2.1', original));
    for (const ask of [
      () => textOf(discord.message('', { dm: true, ...forward })),
      () => extractFrom(discord.userMessage('', forward)),
      () => textOf(discord.menu('Inspect', '', forward)),
    ]) {
      expect(addressesIn(await ask())).toEqual(addresses(1, 2, 3));
    }
  });

  test('a screenshot beside a log is skipped and named', async () => {
    const png = Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489', 'hex');
    const files = [
      { name: 'shot.png', content: png },
      { name: 'auth.log', content: SSHD_LOG },
    ];
    expect(await textOf(discord.message('!extract', { files }))).toMatch(/203\.0\.113\.27.*Skipped.*shot\.png/s);
  });

  test('emoji side by side in an address are restored, also in slash options', async () => {
    expect(await textOf(discord.message('!ip 2001:db8🆎💿1'))).toContain('2001:db8:ab::cd:1');
    expect(await textOf(discord.slash('mac', { address: '00:50:56🆎12:34' }))).toContain('0050.56ab.1234');
    expect(await textOf(discord.slash('extract', { text: 'at 2001:db8🅰️💯1 today' }))).toContain('2001:db8:a::100:1');
  });
});

test("a watched channel's threads are watched, and other bots and their commands get no reply", async () => {
  const first = await discord.message(SSHD_LOG, { channel: IDS.otherThread });
  for (const line of [
    '!pause',
    '!track next',
    '!tip <@100000000000000009> 5',
    '!post https://example.com/a',
    '!ip2go',
    '!dig',
  ])
    await discord.message(line);
  await discord.mention('mask /8', { author: OTHER_BOT });
  const reply = await answerTo(discord.message(SSHD_LOG, { channel: IDS.thread }));
  expect(reply).toMatchObject({ channel: IDS.thread, content: expect.stringContaining('2 failed logins') });
  expect(first.replies()).toEqual([reply]);
  expect(await textOf(discord.message('!subnt 10.0.0.0/8'))).toContain('Did you mean subnet?');
  expect(await textOf(discord.message('!ipcalc -b 10.0.0.0/8'))).toContain('10.255.255.254');
  expect(await textOf(discord.message('!hlep'))).toContain('Did you mean help?');
});

describe('the paste dialog', () => {
  test('opens for a text command with no text, keeps its options, and takes lines and files', async () => {
    const opened = await discord.slash('extract', { type: 'ipv4' });
    expect(opened.ackType).toBe(9);
    const files = [{ name: 'a.log', content: '192.0.2.3' }];
    const text = await textOf(discord.submit(opened, { text: '192.0.2.1 a@example.com\n192.0.2.2', files }));
    expect(addressesIn(text)).toEqual(addresses(1, 2, 3));
    expect(text).not.toContain('example.com');
  });

  test('carries a long pattern exactly, and says so if its field was changed', async () => {
    const opened = await discord.slash('match', { pattern: `"(?<id>\\d+)" \`${'x?'.repeat(60)}`, private: true });
    const answer = await answerTo(discord.submit(opened, { text: 'one\n"4711" `' }));
    expect(answer).toMatchObject({ isEphemeral: true, content: expect.stringContaining('4711') });
    expect(await textOf(discord.submit(opened, { text: 'one', command: 'match' }))).toContain('was changed');
  });

  test('left empty, it gets an error and no second dialog', async () => {
    expect(await textOf(discord.submit(await discord.slash('parse')))).toMatch(/^⚠️/);
  });
});

test('an option with a list of choices suggests them', async () => {
  expect(await discord.autocomplete('extract', 'type', 'mac,IPV')).toEqual(['mac,ipv4', 'mac,ipv6']);
});

describe('a button that reads the paste again', () => {
  const LOG = [
    '2031-03-04 10:15:01 INFO started on 192.0.2.1',
    '2031-03-04 10:15:02 ERROR lost the peer 192.0.2.2',
    '2031-03-04 10:15:03 INFO waiting for the peer',
    '2031-03-04 10:15:04 INFO waiting for the peer',
  ].join('\n');
  const LABEL = 'Addresses';

  test.each([
    ['typed after a command', () => discord.message(`!parse\n\`\`\`\n${LOG}\n\`\`\``)],
    ['attached', () => discord.mention('what is this?', { files: [{ name: 'a.log', content: LOG }] })],
    ['replied to', () => discord.message('!parse', { replyTo: discord.userMessage(LOG) })],
    ['chosen in the menu', () => discord.menu('Inspect', '', { embeds: [{ description: LOG }] })],
  ])('finds a log that was %s', async (_, ask) => {
    expect(addressesIn(await textOf(discord.click(await answerTo(ask()), LABEL)))).toEqual(addresses(1, 2));
  });

  test.each([
    ['a slash command', () => discord.slash('parse', { file: { name: 'a.log', content: LOG } })],
    ['a channel whose history is hidden', () => discord.message(`!parse\n${LOG}`, { channel: IDS.noHistory })],
    ['an answer by direct message', () => discord.message(`!parse --private\n${LOG}`)],
  ])('is not offered for %s', async (_, ask) => expect(labelsOf(await answerTo(ask()))).not.toContain(LABEL));

  test('says so if the paste was edited or deleted', async () => {
    const turn = await discord.message(`!parse\n${LOG}`);
    const answer = await answerTo(turn);
    discord.api.messages.get(turn.id).edited_timestamp = new Date(Date.now() + 60_000).toISOString();
    expect(await textOf(discord.click(answer, LABEL))).toContain('it was edited');
    discord.api.delete(turn.id);
    expect(await textOf(discord.click(answer, LABEL))).toContain('it was deleted');
  });
});
