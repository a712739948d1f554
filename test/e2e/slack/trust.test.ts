import { describe, expect, test } from 'vitest';
import { answerTo, repliesTo, sharedBot, textOfAnswer } from './set-up.js';

/** `host` needs trust and sends no packet. */
const isTrusted = async (turn) => !(await textOfAnswer(turn)).includes('only for trusted callers');

describe('with users:read', () => {
  const shared = sharedBot(async () => ({ SLACK_USER_IDS: 'U0LISTED,B0LISTED', SLACK_CHANNEL_IDS: 'C0OPS' }));

  test.each([
    ['U0MEMBER', {}, true],
    ['U0GUEST', { is_restricted: true }, false],
    ['U0SINGLE', { is_restricted: true, is_ultra_restricted: true }, false],
    ['U0OUTSIDER', { team_id: 'T0OTHER' }, false],
    ['U0STRANGER', { is_stranger: true }, false],
    ['W0COLLEAGUE', { team_id: 'T0SISTER', enterprise_user: { enterprise_id: 'E0ORG' } }, true],
    ['W0GRIDGUEST', { team_id: 'T0SISTER', enterprise_user: { enterprise_id: 'E0ORG' }, is_restricted: true }, false],
    ['W0PARTNER', { team_id: 'T0OTHER', enterprise_user: { enterprise_id: 'E0OTHER' } }, false],
    ['U0LISTED', { is_ultra_restricted: true }, true],
  ])('%s is trusted or not by the profile, whichever way they ask', async (user, profile, trusted) => {
    const { slack } = shared;
    slack.api.users[user] = profile;
    expect(await isTrusted(slack.mention('host', { user }))).toBe(trusted);
    expect(await isTrusted(slack.slash('/net', 'host', { user_id: user }))).toBe(trusted);
    const message = {
      blocks: [{ elements: [{ action_id: 'run:0', type: 'button', value: 'host', text: { text: 'Go' } }] }],
    };
    expect(await isTrusted(slack.click(message, 'Go', { user: { id: user, team_id: 'T0SISTER' } }))).toBe(trusted);
    expect(slack.api.calls.filter((call) => call.method === 'users.info' && call.user === user)).toHaveLength(1);
  });

  test('outside the listed channels only the listed users are trusted, and a refusal names the settings', async () => {
    const { slack } = shared;
    expect(await textOfAnswer(slack.dm('host'))).toContain('D0DM to SLACK_CHANNEL_IDS, or U0USER to SLACK_USER_IDS');
    expect(await isTrusted(slack.dm('host', { user: 'U0LISTED' }))).toBe(true);
  });

  test('a slow answer does not delay the acknowledgement', async () => {
    const release = shared.slack.hold('users.info');
    const turn = await shared.slack.slash('/net', 'host', { user_id: 'U0SLOW' });
    expect([turn.ackMs === null, turn.replies()]).toEqual([false, []]);
    release();
    expect(await isTrusted(turn)).toBe(true);
  });

  test.each(['ratelimited', '500', 'user_not_found'])('after %s an unknown user may only compute', async (fault) => {
    const user = `U0${fault.toUpperCase()}`;
    shared.slack.fail('users.info', fault);
    expect(await textOfAnswer(shared.slack.mention('host', { user }))).toContain('did not tell me who you are');
    expect(await textOfAnswer(shared.slack.mention('mask /8', { user }))).toContain('255.0.0.0');
  });

  describe('other senders', () => {
    const workflow = (bot_id) => ({ user: undefined, bot_id, workflow_id: 'Wf0' });

    test('a workflow is answered, and trusted only if it is listed', async () => {
      const { slack } = shared;
      expect(await textOfAnswer(slack.mention('mask /8', workflow('B0FLOW')))).toContain('255.0.0.0');
      expect(await textOfAnswer(slack.mention('host', workflow('B0FLOW')))).toContain('add B0FLOW to SLACK_USER_IDS');
      expect(await isTrusted(slack.mention('host', workflow('B0LISTED')))).toBe(true);
    });

    test('a person who posts through a user token is that person', async () => {
      expect(await isTrusted(shared.slack.mention('host', { bot_id: 'B0TOOL', app_id: 'A0TOOL' }))).toBe(true);
    });

    test('other apps, the bot itself and Slack get no reply', async () => {
      const { slack } = shared;
      slack.api.users.U0APP = { is_bot: true };
      const first = await slack.mention('mask /8', { user: 'U0APP', bot_id: 'B0APP' });
      await slack.mention('mask /8', { user: undefined, bot_id: slack.ids.bot });
      await slack.dm('mask /8', { user: undefined, bot_id: 'B0HOOK', subtype: 'bot_message' });
      await slack.dm('You were removed from #ops', { user: 'USLACKBOT' });
      await slack.dm('A file was shared', { user: 'USLACK' });
      expect(await repliesTo(slack, first)).toEqual([]);
    });

    test.each([
      ['in a thread', { thread_ts: '1.0' }, 5],
      ['in a channel', {}, 20],
    ])('a program that answers each answer %s meets silence', async (_, place, limit) => {
      const { slack, bot } = shared;
      const ask = () => slack.mention('mask /8', { ...workflow('B0LOOP'), ...place });
      for (let round = 0; round < limit; round++) await answerTo(ask());
      expect(await repliesTo(slack, ask())).toEqual([]);
      await bot.logged(/B0LOOP may be in a loop/);
    });

    test.each([
      ['in a group message', 'mpim', '<@U0BOT>'],
      ['by the bot id', 'channel', '<@B0BOT>'],
      ['with a label', 'mpim', '<@B0BOT|netdesk>'],
    ])('a mention %s is answered once, whichever events bring it', async (_, channel_type, mention) => {
      const { slack } = shared;
      const message = slack.userMessage('mask /12', { channel_type }, `${mention} `);
      const turn = await slack.event(message);
      expect(await textOfAnswer(turn)).toContain('255.240.0.0');
      await slack.event({ ...message, type: 'app_mention', channel_type: undefined });
      await slack.say('mask /8', { channel_type: 'mpim' });
      expect(await repliesTo(slack, turn)).toHaveLength(1);
    });
  });
});

describe('without users:read', () => {
  const shared = sharedBot(async ({ api }) => {
    api.scopes = api.scopes.replace(',users:read', '');
    return {};
  });

  test("the event's workspace decides, and the log warns once", async () => {
    const { slack, bot } = shared;
    expect(await isTrusted(slack.dm('host'))).toBe(true);
    expect(await isTrusted(slack.mention('host', { user: 'U0OUT', user_team: 'T0OTHER' }))).toBe(false);
    expect(await isTrusted(slack.mention('host', { user: 'U0NEW' }, { is_ext_shared_channel: true }))).toBe(false);
    expect(bot.log.filter(({ msg }) => msg.includes('lacks the scope users:read'))).toHaveLength(1);
  });
});
