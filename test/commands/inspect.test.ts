import { afterAll, expect, it } from 'vitest';
import { CHAT_CALLER, testBot } from '../support/bot.js';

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

it('leads with the addresses where a format reads only a small part of the text', async () => {
  const login = 'sshd[1]: Failed password for root from 203.0.113.27 port 4001 ssh2';
  const { text } = await bot.ask('inspect', { input: `look at 192.0.2.7\nand at 192.0.2.8\nit said\n${login}` });
  expect(text).toMatch(/^3 IPv4[\s\S]*Only 1 of 4 lines read as sshd/);
});

it.each([
  ['1 error in 3 log entries', '08:00:01 INFO on\n08:00:01 INFO ready\n08:00:01 ERROR off'],
  [undefined, '2031-02-11 08:00 we stop the service\n2031-02-11 09:00 we test\n2031-02-11 10:00 we are done'],
  [undefined, '08:00:01 ERROR is this line the one that you mean?'],
])('in a watched channel, the answer is %j to %j', async (title, line) => {
  const reply = await bot.dispatcher.handle({ caller: CHAT_CALLER, line, mode: 'overheard' });
  expect(reply?.title).toBe(title);
});
