import { expect, test } from 'vitest';
import { testBot } from '../../support/bot.js';

test('one sweep runs, one waits, and the third is told that the bot is busy', async () => {
  const bot = testBot({ NETDESK_WORKERS: '1', NETDESK_QUEUE_LIMIT: '1' });
  const sweep = async () => (await bot.ask('sweep 127.0.0.1-127.0.0.50 --port 9 --no-names')).reply.data;
  const answers = await Promise.all([sweep(), sweep(), sweep()]);
  expect(answers.map(({ probed, error }) => probed ?? error.code).sort()).toEqual([50, 50, 'busy']);
  expect((await sweep()).probed).toBe(50);
  await bot.close();
});
