import { expect, test } from 'vitest';
import { tcpTarget } from '../../support/tcp-target.js';
import { answerOf, moreRuns, world } from './set-up.js';

const SLOW = { timeout: 90_000 };

test('Slack: changes come in the thread, for the asker alone, until Stop', SLOW, async () => {
  const { slack, bot, message, titles } = await world({ withRedis: false });
  const [running, target] = await Promise.all([bot(slack.env, { NETDESK_RATE_PER_MINUTE: '3' }), tcpTarget()]);
  const turn = await slack.mention(`monitor ping ${target.address} -c 1 --every 1s`);
  const { id, all } = await answerOf(turn);
  expect(all).toContain('a restart ends this monitor');
  await moreRuns(target, 4);
  expect(turn.replies()).toHaveLength(1);
  expect(running.log.filter(({ monitor }) => monitor === id)).toMatchObject([
    { user: 'U0USER', targets: [target.address] },
  ]);

  slack.fail('chat.postMessage', 'not_in_channel', '504 after');
  target.close();
  const down = await message(id, 1);
  expect(down).toMatchObject({ channel: slack.ids.channel, thread_ts: turn.payload.event.ts });
  expect(new Set(JSON.stringify(down.blocks).match(/<[@!][^>]*>/g))).toEqual(new Set(['<@U0USER>']));
  await target.open();
  const up = await message(id, 2);
  expect(up.all).toMatch(/^Up again after \d+ s/);

  const stopped = await answerOf(slack.click(up, 'Stop', { user: { id: 'U0OTHER' } }));
  expect(stopped.all).toMatch(/^Stopped after.*█.*▁.*Up +[\d.]+% of the time/s);
  expect((await answerOf(slack.slash('/net', 'monitor list'))).all).toContain('No monitors');
  expect(titles(id)).toEqual(['Down', 'Up']);
});

test('Slack: it refuses where it cannot post, waits on a click, and keeps --private private', SLOW, async () => {
  const { slack, bot, message, told } = await world({ withRedis: false });
  const [running, target] = await Promise.all([bot(slack.env), tcpTarget({ isOpen: false })]);
  const line = `ping ${target.address} -c 1`;
  const elsewhere = { channel_id: 'C0ELSE' };
  slack.api.unjoined.add('C0ELSE');
  expect(await answerOf(slack.slash('/net', `monitor ${line}`, elsewhere))).toMatchObject({
    response_type: 'ephemeral',
    all: expect.stringContaining('invite me'),
  });
  expect((await answerOf(slack.slash('/net', 'monitor list', elsewhere))).all).toContain('No monitors');

  const hidden = await answerOf(slack.slash('/net', `monitor --private --every 1s --until up ${line}`, elsewhere));
  expect(hidden.response_type).toBe('ephemeral');
  const failed = await answerOf(slack.mention(line));
  const waiting = await answerOf(slack.click(failed, 'Tell me when it is back'));
  expect(waiting).toMatchObject({ thread_ts: failed.thread_ts, all: expect.stringContaining('when it is up') });
  await target.open();
  expect(await message(hidden.id, 1)).toMatchObject({ channel: 'D0USER', all: expect.stringMatching(/^Up again/) });

  expect(await running.stop()).toBe(0);
  expect(told(hidden.id)).toHaveLength(1);
  expect(told(waiting.id)).toMatchObject([
    { thread_ts: failed.thread_ts, all: expect.stringContaining('bot is stopping') },
  ]);
});

test('Discord: a slash command is told of changes, and gets its history at the end', SLOW, async () => {
  const { discord, bot, message } = await world({ withRedis: false });
  const [, target] = await Promise.all([bot(discord.env), tcpTarget()]);
  const command = `ping ${target.address} -c 1`;
  const { id } = await answerOf(discord.slash('monitor', { command, every: '1s' }));
  const brief = await answerOf(discord.message(`!monitor --for 2s ${command}`, { channel: discord.ids.thread }));
  expect(await message(brief.id, 1)).toMatchObject({
    channel: discord.ids.thread,
    all: expect.stringMatching(/Ended after 2 s.*Up +100% of the time/s),
  });

  discord.fail((line, body) => line.startsWith('POST /channels') && body.nonce === `${id}-1`, 403, { code: 50013 });
  target.close();
  const down = await message(id, 1);
  expect(down).toMatchObject({
    channel: discord.ids.channel,
    allowed_mentions: { parse: [], users: [discord.ids.user] },
  });
  expect((await answerOf(discord.slash('monitor-list'))).all).toMatch(new RegExp(`1 monitor.*${id} +down`, 's'));
  expect((await answerOf(discord.click(down, 'Stop'))).all).toContain('Stopped after');
});

test('Discord: it refuses where it cannot post, and ends when the asker loses a role', SLOW, async () => {
  const { discord, bot, message } = await world({ withRedis: false });
  const { role, user, thread } = discord.ids;
  const [, target] = await Promise.all([bot(discord.env, { DISCORD_ROLE_IDS: role }), tcpTarget()]);
  const start = (where, options = {}) =>
    answerOf(
      discord.slash(
        'monitor',
        { command: `ping ${target.address} -c 1`, every: '1s', ...options },
        { roles: [role], ...where },
      ),
    );
  expect((await start({ app_permissions: '1024' })).all).toContain('I need View Channel and Send Messages here');
  expect((await start({ channel: thread })).all).toContain('Send Messages in Threads');

  discord.api.roles.set(user, [role]);
  const hidden = await start({}, { private: true });
  expect(hidden.isEphemeral).toBe(true);
  await moreRuns(target, 2);
  discord.api.roles.set(user, []);
  expect(await message(hidden.id, 1)).toMatchObject({
    channel: discord.ids.dm,
    all: expect.stringMatching(/cannot go on.*only for trusted callers/),
  });

  discord.fail((line) => line === `POST /channels/${discord.ids.dm}/messages`, 403, { code: 50007 });
  expect((await start({}, { private: true })).all).toContain('takes no direct messages');
});
