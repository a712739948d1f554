import { afterAll, expect, it } from 'vitest';
import { testBot } from '../support/bot.js';

const bot = testBot();
afterAll(bot.close);

it('takes a range for its two addresses, not for a faulty name', async () => {
  const { ipv4 } = await bot.json(['inspect'], { input: '10.0.0.1-10.0.0.9' });
  expect(ipv4).toMatchObject([{ value: '10.0.0.1' }, { value: '10.0.0.9' }]);
});

it('shows the lost probes of a silent hop', async () => {
  const { text } = await bot.ask('inspect', { input: ' 1  192.0.2.1  1 ms  1 ms  1 ms\n 2  * * *\n' });
  expect(text).toMatch(/lost\n.*\n +2 +3\n/);
});
