import { REST } from 'discord.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DiscordPoster } from '../../src/adapters/discord/poster.js';
import { postingOnce } from '../../src/core/monitors/post-once.js';
import { parseSettings } from '../../src/core/settings.js';
import { startDiscord } from '../support/discord/discord.js';

const LONG_AGO = Date.now() - 3_600_000;

async function setUp(settings = {}) {
  const discord = await startDiscord();
  onTestFinished(discord.close);
  const { ids, env } = discord;
  const rest = new REST({ api: env.DISCORD_API_URL, retries: 0 }).setToken(env.DISCORD_TOKEN);
  const recipient = {
    platform: 'discord',
    userId: ids.user,
    channelId: ids.channel,
    teamId: ids.guild,
    isPrivate: false,
  };
  return { discord, recipient, poster: new DiscordPoster(parseSettings({ ...env, ...settings }), () => rest) };
}

test('a message whose nonce Discord has forgotten is found in the channel, and not posted again', async () => {
  const { discord, recipient, poster } = await setUp();
  const post = (title: string, key: string) =>
    poster.post(recipient, { reply: { title, parts: [], data: {} }, key, triedSince: LONG_AGO });
  await post('Down @everyone', 'a');
  await post('Down @everyone', 'b');
  await post('Up', 'c');
  expect(discord.ledger.sent.map(({ nonce }) => nonce)).toEqual(['a', 'c']);
  expect(discord.ledger.sent[0].content).not.toContain('@everyone');
});

test('someone who has left the server is no longer trusted', async () => {
  const { discord, recipient, poster } = await setUp();
  discord.api.roles.set(recipient.userId, null);
  expect(await poster.callerOf(recipient, LONG_AGO)).toMatchObject({ role: 'untrusted' });
});

test('while Discord cannot tell the roles, the asker is neither trusted nor refused', async () => {
  const { discord, recipient, poster } = await setUp({ DISCORD_ROLE_IDS: '100000000000000010' });
  discord.fail((line) => line.includes('/members/'), 500, {});
  expect(await poster.callerOf(recipient, LONG_AGO)).toBeUndefined();
});

test('one process posts a message once, unless the post failed', async () => {
  const post = vi.fn().mockResolvedValueOnce({ problem: 'no', isRefusal: false }).mockResolvedValue(undefined);
  const poster = postingOnce({ post });
  const ask = () => poster.post({}, { key: 'a-1' });
  expect(await ask()).toMatchObject({ problem: 'no' });
  await Promise.all([ask(), ask()]);
  expect(await ask()).toBeUndefined();
  expect(post).toHaveBeenCalledTimes(2);
});
