import { once } from 'node:events';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { withoutMessage } from '../../../src/adapters/ops/log.js';
import { defineCommand } from '../../../src/core/bot/command.js';
import { Dispatcher } from '../../../src/core/bot/dispatcher.js';
import { Services } from '../../../src/core/services.js';
import { parseSettings } from '../../../src/core/settings.js';
import { CHAT_CALLER, testBot } from '../../support/bot.js';

function dispatcherOf(run) {
  const command = defineCommand({
    name: 'demo',
    summary: 'A demo',
    examples: ['demo'],
    args: z.object({}),
    deadlineMs: 20,
    run,
  });
  const services = new Services(parseSettings({}));
  const dispatcher = new Dispatcher(new Map([['demo', async () => ({ command })]]), services);
  return { services, handle: (extras = {}) => dispatcher.handle({ caller: CHAT_CALLER, line: 'demo', ...extras }) };
}

test("a bug's message reaches neither the user nor the log", async () => {
  const { services, handle } = dispatcherOf(() => BigInt('pasted\n    at secret'));
  const fault = once(services.events, 'fault');
  const reply = await handle();
  const logged = withoutMessage((await fault)[0].error);
  expect(reply.data).toMatchObject({ error: { code: 'internal' } });
  expect(logged).toMatchObject({
    type: 'SyntaxError',
    stack: expect.arrayContaining([expect.stringContaining('dispatcher.ts')]),
  });
  expect(JSON.stringify([reply, logged])).not.toMatch(/pasted|secret/);
});

test('at the deadline a command may hand in what it has, and one that hangs is given up', async () => {
  const partial = dispatcherOf(async (_, { signal }) =>
    once(signal, 'abort').then(() => ({ title: 'so far', parts: [], data: {} })),
  );
  expect((await partial.handle()).title).toBe('so far');
  expect((await dispatcherOf(() => new Promise(() => {})).handle()).data).toMatchObject({ error: { code: 'timeout' } });
});

test('one event id is answered once', async () => {
  const { handle } = dispatcherOf(() => ({ title: 'done', parts: [], data: {} }));
  const replies = await Promise.all([handle({ id: 'a' }), handle({ id: 'a' }), handle({ id: 'b' })]);
  expect(replies.map((reply) => reply?.title)).toEqual(['done', undefined, 'done']);
});

test('chat cannot name a file on the machine', async () => {
  const { text } = await testBot().ask('extract --file /etc/hostname', { caller: CHAT_CALLER });
  expect(text).toContain('only in a terminal');
});

test('an error is JSON under --json, even where the line cannot be parsed', async () => {
  for (const [line, code] of [
    ['nosuch --json', 'unknown-command'],
    ['mask --nosuch --json', 'usage'],
    ['mask 999 --json', 'invalid'],
  ]) {
    const { text, exitCode } = await testBot().ask(line);
    expect([JSON.parse(text), exitCode]).toEqual([{ error: { code, message: expect.any(String) } }, 2]);
  }
});

test('a faulty --where is refused before the command runs', async () => {
  expect((await testBot().ask('subnet 10.0.0.300 --where x')).text).toContain('field=value');
});
