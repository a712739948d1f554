import { expect, onTestFinished } from 'vitest';
import { eventually, startBot } from '../../support/bot-process.js';
import { startDiscord } from '../../support/discord/discord.js';
import { startRedis } from '../../support/redis.js';
import { slackText, startSlack } from '../../support/slack/slack.js';

export const SETTINGS = { NETDESK_MONITOR_MIN_SECONDS: '1', NETDESK_PROBE_ALLOW: '127.0.0.1/32' };
export const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always'];

/** Both stand-ins, and a way to start bots on them. All of it ends with the test, which must break no limit. */
export async function world({ withRedis = true } = {}) {
  const [slack, discord, redis] = await Promise.all([
    startSlack(),
    startDiscord(),
    withRedis ? startRedis(() => DURABLE) : undefined,
  ]);
  const bots = [];
  onTestFinished(async () => {
    for (const { child } of bots) child.kill('SIGKILL');
    await Promise.all([slack.close(), discord.close(), redis?.stop(), ...bots.map(({ exited }) => exited)]);
    expect([...slack.ledger.violations, ...discord.ledger.violations]).toEqual([]);
    expect(bots.flatMap(({ log }) => log).filter(({ level }) => level === 'error')).toEqual([]);
    expect(bots.map((bot) => bot.stderr()).join('')).toBe('');
  });

  /** The messages that a monitor has posted by itself, on either platform. */
  const told = (id: string) =>
    [...slack.ledger.sent, ...discord.ledger.sent]
      .filter(({ text, content }) => /^<@/.test(text ?? content))
      .map((entry) => ({ ...entry, all: entry.blocks ? slackText(entry) : entry.content.replaceAll('\\', '') }))
      .filter(({ all }) => all.includes(id));

  return {
    slack,
    discord,
    redis,
    told,
    titles: (id: string) => told(id).map(({ all }) => /[A-Z][a-z]+/.exec(all)[0]),
    /** Waits for a monitor's message of that number, from 1. */
    message: (id: string, number: number) =>
      eventually(() => told(id)[number - 1], `message ${number} of ${id}`, 40_000),
    async bot(...settings) {
      const env = Object.assign({ ...SETTINGS, REDIS_URL: redis?.url }, ...settings);
      const bot = await startBot(env);
      bots.push(bot);
      if (env.SLACK_BOT_TOKEN) await bot.logged(/"to":"slack","msg":"connected"/);
      if (env.DISCORD_TOKEN) await bot.logged(/"to":"discord","msg":"connected"/);
      return bot;
    },
  };
}

/** The answer to a turn on either platform, past any progress, with its text and the monitor's id. */
export async function answerOf(turn) {
  const entry = await (await turn).next(
    ({ text, content }) => !/^<@|^Pinging|^You asked|^\*\*You asked/.test(text ?? content),
  );
  const all = entry.blocks ? slackText(entry) : entry.content.replaceAll('\\', '');
  return { ...entry, all, id: /monitor stop (\w{8})/.exec(all)?.[1] };
}

/** Waits until the target has been probed a few more times. */
export function moreRuns(target, count = 3) {
  const goal = target.connections + count;
  return eventually(() => target.connections >= goal, `${count} more runs`, 40_000);
}
