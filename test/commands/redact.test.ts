import { afterAll, expect, it } from 'vitest';
import { testBot } from '../support/bot.js';
import { runCli } from '../support/cli.js';

const bot = testBot();
afterAll(bot.close);

const input = 'from 192.0.2.1 to db1.example.com\nfrom 192.0.2.1';
const redacted = 'from [ipv4-1] to [host-1]\nfrom [ipv4-1]';

it('returns the text as a document', async () => {
  const { reply, text } = await bot.ask('redact', { input });
  expect([reply.title, text]).toEqual(['Replaced 2 values in 3 places', redacted]);
});

it('gives the text and the count as JSON', async () => {
  expect(await bot.json(['redact'], { input })).toMatchObject({ text: redacted, replaced: 3 });
});

it('counts what went by kind, and says what it cannot know', async () => {
  const { reply } = await bot.ask('redact', {
    input: 'hostname r1\nenable secret a1\n password b2\nntp server 192.0.2.1',
  });
  expect(reply.parts.filter(Boolean).map(({ text }) => text)).toEqual([
    'Replaced 2 secrets, 1 device name and 1 IPv4 address.',
    expect.stringMatching(/^Read it before you send it/),
  ]);
});

it('gives other addresses with --keep-subnets', async () => {
  const { text } = await bot.json(['redact', '--keep-subnets'], { input: 'from 10.8.0.1 to 10.8.0.129' });
  expect(text).toMatch(/^from (?!10\.)(\d+\.\d+\.\d+)\.\d+ to \1\.\d+$/);
});

it('answers with the same text when there is nothing to hide', async () => {
  expect(await bot.ask('redact', { input: 'all quiet\n' })).toMatchObject({ text: 'all quiet\n', exitCode: 0 });
});

it('streams a large input', async () => {
  const { stdout, stderr, exitCode } = await runCli(['redact'], { input: `${input} é\n`.repeat(20_000) });
  expect(stderr).toMatch(/^Replaced 1 IPv4 address and 1 host\.\nRead it before you send it.*\n$/);
  expect([exitCode, stdout === `${redacted} é\n`.repeat(20_000)]).toEqual([0, true]);
});

it.each([1, 5000])('keeps line ends and no-break spaces, %i times over', async (times) => {
  const input = 'from\u00a0192.0.2.1\r\nto db1.example.com\rvia https://db1.example.com\r\n'.repeat(times);
  const { stdout } = await runCli(['redact'], { input });
  expect(stdout === 'from\u00a0[ipv4-1]\r\nto [host-1]\rvia https://[host-1]\r\n'.repeat(times)).toBe(true);
});

it.each([
  ['Server=db; Pwd=/Xk3s9Qa7z; Pooling=no', 'Server=db; Pwd=[secret-1]; Pooling=no'],
  ['DSN=db;PWD=/Xk3s9Qa7z;Pooling=no', 'DSN=db;PWD=[secret-1];Pooling=no'],
  ['DSN=db; PWD=/Xk3s9Qa7z; Pooling=no', 'DSN=db; PWD=[secret-1]; Pooling=no'],
  ['TTY=pts/0 ; PWD=/srv ; COMMAND=/bin/ls', 'TTY=pts/0 ; PWD=/srv ; COMMAND=/bin/ls'],
  [String.raw`{'cfg': 'a\nb', 'password': 'Xk3s9\nQa7z'}`, String.raw`{'cfg': 'a\nb', 'password': '[secret-1]'}`],
])('takes all of a password that looks like a path or holds an escaped line break: %s', async (input, expected) => {
  expect((await bot.ask('redact', { input })).text).toBe(expected);
});
