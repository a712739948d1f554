import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { eventually } from '../../support/bot-process.js';
import { slackText } from '../../support/slack/slack.js';
import { answerTo, isProgress, repliesTo, sharedBot, textOfAnswer } from './set-up.js';

const shared = sharedBot(async () => ({ NETDESK_PROBE_ALLOW: '127.0.0.1/32' }));
const LONG_ANSWER = 'subnet split 10.0.0.0/16 /24';

const server = createServer((socket) => socket.on('error', () => {}).end());
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());
/** Takes long enough to show progress. */
const slowCommand = () => `ping 127.0.0.1:${server.address().port} -c 6 --interval 500 --fresh`;
const withButton = (value) => ({
  ...shared.slack.userMessage('old', { bot_id: 'B0BOT' }),
  blocks: [{ elements: [{ type: 'button', action_id: 'run:0', value, text: { text: 'Refresh' } }] }],
});

describe('who sees an answer', () => {
  const isPrivate = ({ response_type, channel }) => response_type === 'ephemeral' || channel === 'D0USER';

  test('a public slash answer names who asked and the command, but not the text', async () => {
    const text = await textOfAnswer(shared.slack.slash('/extract', 'canary from 192.0.2.1'));
    expect(text).toContain('<@U0USER> ran extract');
    expect(text).not.toContain('canary');
    expect(await textOfAnswer(shared.slack.slash('/net', '192.0.2.1 canary'))).toContain('ran inspect');
  });

  test.each([
    ['/net', '--private mask /8', '255.0.0.0'],
    ['/subnet', '--private split 10.0.0.0/24 /25', '10.0.0.128/25'],
    ['/net', '10.1.2.3 --private', 'RFC 1918'],
    ['/net', 'redact from 203.0.113.7', '[ipv4-1]'],
    ['mention', 'mask /8 —private', '255.0.0.0'],
    ['mention', '--private mask /8', '255.0.0.0'],
    ['mention', 'dsn --private example.com', 'Did you mean dns?'],
  ])('%s %s is for the asker alone', async (way, line, wanted) => {
    const { slack } = shared;
    const answer = await answerTo(way === 'mention' ? slack.mention(line) : slack.slash(way, line));
    expect([answer.response_type, answer.thread_ts]).toEqual(['ephemeral', undefined]);
    expect(slackText(answer)).toContain(wanted);
  });

  test('redact stays private through its dialog, and so does a click on a private answer', async () => {
    const { slack } = shared;
    const turn = await slack.slash('/net', 'redact');
    await slack.submit((await turn.next()).view, { text: 'from 203.0.113.7' });
    expect(isPrivate(await answerTo(turn))).toBe(true);
    const answer = await answerTo(slack.mention('subnet 10.0.0.0/24 --private'));
    expect(await answerTo(slack.click(answer, 'Next subnet'))).toMatchObject({ response_type: 'ephemeral' });
  });

  test.each(['slash', 'mention'])('the progress and the file of a private %s are private', async (way) => {
    const { slack } = shared;
    const ask = (line) => (way === 'slash' ? slack.slash('/net', line) : slack.mention(line));
    const slow = await ask(`${slowCommand()} --private`);
    await answerTo(slow);
    expect(slow.replies().map((reply) => [isProgress(reply), isPrivate(reply)])).toEqual([
      [true, true],
      [false, true],
    ]);
    const long = await ask(`${LONG_ANSWER} --private`);
    const answer = await long.next(({ response_type }) => response_type === 'ephemeral');
    expect(slackText(answer)).toContain('the file in a direct message');
    expect(
      long
        .replies()
        .find(({ files }) => files)
        .files[0].content.trim()
        .split('\n'),
    ).toHaveLength(257);
    expect(long.replies().filter((reply) => !isPrivate(reply))).toEqual([]);
  });

  test('when Slack refuses a private answer, it comes as a direct message', async () => {
    const { slack } = shared;
    slack.fail('response_url', 'expired_url');
    slack.fail('chat.postEphemeral', 'channel_not_found');
    expect(await answerTo(slack.slash('/net', 'mask /8 --private'))).toMatchObject({ channel: 'D0USER' });
  });
});

describe('no answer is lost', () => {
  test('when the progress message was deleted', async () => {
    const turn = await shared.slack.mention(slowCommand());
    const { ts } = await turn.next(isProgress);
    shared.slack.api.history.find((message) => message.ts === ts).isDeleted = true;
    expect(await answerTo(turn)).toMatchObject({ via: 'chat.postMessage', thread_ts: turn.payload.event.ts });
  });

  test('and a 429 on one call holds up nobody else', async () => {
    const { slack } = shared;
    slack.api.retryAfterSeconds = 3;
    slack.fail('files.getUploadURLExternal', 'ratelimited');
    const limited = await slack.dm(LONG_ANSWER);
    await eventually(() => slack.api.faults.get('files.getUploadURLExternal').length === 0, 'the 429');
    await answerTo(slack.dm('mask /8', { user: 'U0OTHER' }));
    expect(limited.replies().filter(({ files }) => files)).toEqual([]);
    await limited.next(({ files }) => files);
  });

  test.each([
    ['dm', 'chat.postMessage', '504 after'],
    ['mention', 'chat.postMessage', '504 after'],
    ['dm', 'chat.postMessage', '504'],
    ['dm', 'chat.postMessage', '503'],
    ['slash', 'response_url', '504 after'],
    ['slash', 'response_url', '502'],
  ])('or doubled, when a %s meets %s %s', async (way, method, fault) => {
    const { slack, bot } = shared;
    const user = `U0${way}${fault.replace(' ', '')}`.toUpperCase();
    slack.fail(method, fault);
    const turn = await (way === 'slash'
      ? slack.slash('/net', 'mask /8', { user_id: user })
      : slack[way]('mask /8', { user }));
    expect(await bot.logged(new RegExp(`"user":"${user}"`))).toMatchObject({ outcome: 'ok' });
    expect(turn.replies()).toHaveLength(1);
  });

  test('a post that cannot be checked is not repeated', async () => {
    const { slack, bot } = shared;
    slack.fail('chat.postMessage', '504 after');
    slack.fail('conversations.history', 'missing_scope');
    const turn = await slack.dm(LONG_ANSWER, { user: 'U0UNSURE' });
    expect(await bot.logged(/"user":"U0UNSURE"/)).toMatchObject({ outcome: 'undelivered' });
    expect(turn.replies()).toHaveLength(1);
  });

  test('Refresh replaces its message, also for a slow command and with an expired response URL', async () => {
    const { slack } = shared;
    const slow = await slack.click(withButton(slowCommand()), 'Refresh');
    await answerTo(slow);
    expect(await repliesTo(slack, slow)).toMatchObject([{ replace_original: true, response_type: 'in_channel' }]);
    slack.fail('response_url', 'expired_url');
    const message = withButton(slowCommand().replace('-c 6', '-c 1'));
    expect(await answerTo(slack.click(message, 'Refresh'))).toMatchObject({ via: 'chat.update', ts: message.ts });
  });

  test('a reply that was not delivered is counted and audited as such', async () => {
    const { slack, bot } = shared;
    const count = async () =>
      Number(
        /^netdesk_undelivered_replies_total{platform="slack"} (\d+)/m.exec(
          await (await bot.get('/metrics')).text(),
        )?.[1] ?? 0,
      );
    const before = await count();
    slack.fail('chat.postMessage', 'is_archived');
    await slack.mention('mask /8', { user: 'U0UNLUCKY' });
    expect(await bot.logged(/"user":"U0UNLUCKY"/)).toMatchObject({ outcome: 'undelivered' });
    expect(await count()).toBe(before + 1);
  });
});
