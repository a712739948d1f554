import { afterAll, expect, it } from 'vitest';
import { CHAT_CALLER, testBot } from '../support/bot.js';
import { runCli } from '../support/cli.js';

const bot = testBot({ NETDESK_RATE_PER_MINUTE: '1000' });
afterAll(bot.close);

it.each([
  [
    String.raw`(?<key>\w)=(\d)(x)?`,
    'a=1 b=2x',
    [
      { line: 1, key: 'a', 2: '1', 3: null },
      { line: 1, key: 'b', 2: '2', 3: 'x' },
    ],
  ],
  ['^b$', 'a\nb', [{ line: 2, match: 'b' }]],
  ['(?P<line>b)', 'b', [{ line: 1, line_2: 'b' }]],
  ['ä -i', 'Ä', [{ line: 1, match: 'Ä' }]],
  ['a.b --literal', 'axb a.b', [{ line: 1, match: 'a.b' }]],
  [String.raw`\d*`, 'a12', [{ line: 1, match: '12' }]],
  [String.raw`(?<=id=)\d+`, '1 id=2', [{ line: 1, match: '2' }]],
  [String.raw`C:\\(\w+)`, String.raw`C:\Temp`, [{ line: 1, 1: 'Temp' }]],
  ['"([^"]+)"', 'say "hi"', [{ line: 1, 1: 'hi' }]],
  ['`a (b)`', 'a b', [{ line: 1, 1: 'b' }]],
  ['“a (b)”', 'a b', [{ line: 1, 1: 'b' }]],
])('match %s', async (typed, input, rows) => {
  const { text } = await bot.ask(`match ${typed} --json`, { input, caller: CHAT_CALLER });
  expect(JSON.parse(text).rows).toEqual(rows);
});

it.each([
  ['*Users', String.raw`add --literal or write \*Users`],
  [String.raw`C:\Users\lab`, String.raw`write C:\\Users\\lab`],
  ['f(x', 'missing closing )'],
  ['a(?=b)', 'Lookahead is not supported'],
  [String.raw`(a)\1`, 'Backreferences are not supported'],
  ['a++', 'possessive'],
  ['[a-z]{1000}'.repeat(6), 'too large'],
  ['a'.repeat(1001), 'at most 1,000 characters'],
])('refuses %s with the reason', async (pattern, reason) => {
  const { reply } = await bot.ask(['match', pattern], { input: 'a' });
  expect(reply).toMatchObject({ outcome: 'failed', title: expect.stringContaining(reason) });
});

it('says that quotes were part of a pattern that found nothing', async () => {
  const { text, exitCode } = await bot.ask('match "error"', { input: 'error' });
  expect(text).toContain('The quotes were taken as part of the pattern.');
  expect(exitCode).toBe(1);
});

it('offers the escaped form of a path that is a valid pattern by chance', async () => {
  const path = String.raw`C:\Windows\System32`;
  expect((await bot.ask(['match', path], { input: path })).text).toContain(String.raw`write C:\\Windows\\System32`);
});

it('masks whatever part of a secret is captured in chat', async () => {
  const argv = ['match', String.raw`=(\w{3})`, '--csv'];
  const input = 'user=ann pwd=hunter2';
  expect((await bot.ask(argv, { input, caller: CHAT_CALLER })).text).toBe('line,1\n1,ann\n1,********\n');
  expect((await bot.ask(argv, { input })).text).toBe('line,1\n1,ann\n1,hun\n');
});

it('finishes a pattern that backtracking never would, and reports a line that it cut', async () => {
  const { json } = await runCli(['match', '^(a+)+b$', '--json'], { input: `${'a'.repeat(2_000_000)}\naab\n` });
  expect(json()).toMatchObject({ rows: [{ line: 2, 1: 'aa' }], cutLines: 1 });
});
