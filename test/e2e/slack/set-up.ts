import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { startBot } from '../../support/bot-process.js';
import { slackText, startSlack } from '../../support/slack/slack.js';

type Slack = Awaited<ReturnType<typeof startSlack>>;

/** One bot on a stand-in Slack for all the tests of a file or a group. `prepare` gives further settings. */
export function sharedBot(prepare = async (_slack: Slack) => ({})) {
  const shared = {} as { slack: Slack; bot: Awaited<ReturnType<typeof startBot>> };
  beforeAll(async () => {
    shared.slack = await startSlack();
    shared.slack.api.recordsCalls = true;
    shared.bot = await startBot({ ...shared.slack.env, ...(await prepare(shared.slack)) });
    await shared.slack.connected();
  }, 60_000);
  afterEach(() => {
    expect(shared.slack.ledger.violations).toEqual([]);
    expect(shared.bot.log.filter(({ level }) => level === 'error')).toEqual([]);
  });
  afterAll(async () => {
    await shared.bot?.stop();
    await shared.slack.close();
  });
  return shared;
}

export const isProgress = ({ text = '' }) => /[░█] \d+%|so far|^Reading /.test(text);
export const answerTo = async (turn) => (await turn).next((entry) => entry.blocks && !isProgress(entry));
export const textOfAnswer = async (turn) => slackText(await answerTo(turn));

/** The replies to a turn, once a later request has been answered. */
export async function repliesTo(slack: Slack, turn) {
  const started = await turn;
  await (await slack.mention('mask /31', { channel: 'C0LATER', user: 'U0LATER' })).next(
    ({ channel }) => channel === 'C0LATER',
  );
  return started.replies().filter(({ channel }) => channel !== 'C0LATER');
}
