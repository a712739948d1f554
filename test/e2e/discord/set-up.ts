import { afterAll, afterEach, expect } from 'vitest';
import { startBot } from '../../support/bot-process.js';
import { startDiscord } from '../../support/discord/discord.js';
import { startRedis } from '../../support/redis.js';
import { lacks } from '../../support/tools.js';

/** One bot for all the tests of a file, on a real Redis where one is installed. No test may break a limit of Discord's. */
export async function sharedBot(env = {}, options = {}) {
  const [discord, redis] = await Promise.all([startDiscord(options), lacks('redis-server') ? undefined : startRedis()]);
  const bot = await startBot({ ...discord.env, REDIS_URL: redis?.url, ...env });
  afterEach(() => {
    expect(discord.ledger.violations).toEqual([]);
    expect(bot.log.filter(({ level }) => level === 'error')).toEqual([]);
    expect(bot.stderr()).toBe('');
  });
  afterAll(async () => {
    await bot.stop();
    await Promise.all([discord.close(), redis?.stop()]);
  });
  return { discord, bot };
}

/** The answer to an event, past any progress. */
export async function answerTo(turn) {
  return (await turn).next(({ content }) => /^(?:\*\*|⚠️)/.test(content));
}

/** The text of that answer, without Markdown's escapes. */
export async function textOf(turn) {
  return (await answerTo(turn)).content.replaceAll('\\', '');
}

export function labelsOf({ components }) {
  return components.flatMap((row) => row.components).map(({ label }) => label);
}
