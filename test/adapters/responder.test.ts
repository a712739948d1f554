import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { readPrivacy } from '../../src/adapters/chat/privacy.js';
import { ChatResponder } from '../../src/adapters/chat/responder.js';
import { SLACK_STYLE } from '../../src/adapters/slack/render.js';
import { defineCatalog, defineCommand } from '../../src/core/bot/command.js';
import { Dispatcher } from '../../src/core/bot/dispatcher.js';
import { NetdeskError } from '../../src/core/errors.js';
import { CHAT_CALLER, testBot } from '../support/bot.js';

const bot = testBot({ NETDESK_RATE_PER_MINUTE: '1000', NETDESK_MAX_INPUT_MB: '2' });

async function respond(line, conversation = {}, dispatcher = bot.dispatcher) {
  const [shown, audits] = [[], []];
  bot.services.events.once('request', (audit) => audits.push(audit));
  const responder = new ChatResponder(dispatcher, bot.services);
  const show = async (message) => void shown.push(message);
  responder.take(
    { caller: CHAT_CALLER, line },
    { style: SLACK_STYLE, maxAttachmentBytes: 1e6, explain: () => 'no', show, ...conversation },
  );
  await responder.idle();
  return { message: shown.at(-1), audit: audits[0] };
}

describe('--private', () => {
  test.each([
    ['dns example.com --private', 'dns example.com', true],
    ['--private dns example.com', 'dns example.com', true],
    ['10.0.0.1 —private', '10.0.0.1', true],
    ['extract\na\nb\n--PRIVATE\n', 'extract\na\nb', true],
    ['dsn `--private` example.com', 'dsn `--private` example.com', true],
    ['dns --private=yes x', 'dns --private=yes x', true],
    [['mask', '8', '--private'], ['mask', '8', '--private'], true],
    ['extract --scope private', 'extract --scope private', false],
    ['extract ssh --private-key id', 'extract ssh --private-key id', false],
  ])('%j', (typed, line, isPrivate) => expect(readPrivacy(typed)).toEqual({ line, isPrivate }));

  test('changes nothing in the answer, and is passed on to its buttons', async () => {
    expect(await bot.json(['mask', '--private', '8'])).toEqual(await bot.json(['mask', '8']));
    const { message } = await respond('subnet 10.0.0.0/24', { isPrivate: true });
    expect(new Set(message.buttons.map(({ argv }) => argv.at(-1)))).toEqual(new Set(['--private']));
  });
});

test('a button that reads the text again is shown only where it can', async () => {
  const buttons = [
    { label: 'Again', argv: ['demo'], readsInput: true as const },
    { label: 'Other', argv: ['help'] },
  ];
  const run = () => ({ title: 'Done', parts: [], data: {}, buttons });
  const command = defineCommand({ name: 'demo', summary: '', examples: ['demo'], args: z.object({}), run });
  const catalog = defineCatalog([{ topic: 'demo', title: 'Demo', commands: { demo: async () => ({ command }) } }]);
  const shown = async (conversation) =>
    (await respond('demo', conversation, new Dispatcher(catalog, bot.services))).message.buttons;
  expect(await shown({ canRereadInput: async () => true })).toEqual(buttons);
  expect(await shown({ canRereadInput: async () => false })).toEqual([buttons[1]]);
  expect(await shown({})).toEqual([buttons[1]]);
});

test('a reply that did not arrive is not audited as ok', async () => {
  const failing = { show: () => Promise.reject(new Error()) };
  expect((await respond('mask 8')).audit).toMatchObject({ outcome: 'ok', undelivered: undefined });
  expect((await respond('mask 8', failing)).audit).toMatchObject({ outcome: 'undelivered', undelivered: true });
  expect((await respond('subnet', failing)).audit).toMatchObject({ outcome: 'usage', undelivered: true });
});

describe('an attachment that cannot be read', () => {
  const file = (name, content, size?) => ({
    name,
    size,
    async *open() {
      if (content instanceof Error) throw content;
      const bytes = Buffer.from(content);
      for (let at = 0; at < bytes.length; at += 1000) yield bytes.subarray(at, at + 1000);
    },
  });
  const log = file('a.log', 'from 192.0.2.7\n');
  const picture = file('shot.png', Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'));
  const ask = (line, ...sources) => bot.ask(line, { caller: CHAT_CALLER, sources });

  test.each([
    picture,
    file('empty.log', ''),
    file('cut.gz', gzipSync('from 192.0.2.99\n'.repeat(50)).subarray(0, 30)),
    file('gone.log', new NetdeskError('input', '"gone.log" could not be downloaded.')),
    file('film.mp4', new Error('It must not be fetched.'), 1e9),
  ])('$name is skipped and named', async (bad) => {
    const { text, exitCode } = await ask('extract', bad, log);
    expect([text.match(/192\.0\.2\.\d+/g), exitCode]).toEqual([['192.0.2.7'], 0]);
    expect(text).toContain(`Skipped: "${bad.name}"`);
  });

  test('does not stop a list that was typed', async () => {
    expect((await ask('subnet merge 10.0.0.0/25 10.0.0.128/25', picture)).text).toMatch(/10\.0\.0\.0\/24.*Skipped/s);
  });

  test('is an error if nothing else is there, and in a terminal', async () => {
    expect((await ask('extract', picture, file('b.log', ''))).reply.title).toMatch(/shot\.png.*b\.log/);
    expect((await bot.ask('extract', { sources: [log, picture] })).exitCode).toBe(2);
  });

  test.each([(text) => text, gzipSync])('costs the other files no byte', async (pack) => {
    const lines = Array.from(
      { length: 90_000 },
      (_, index) => `10.${index >> 16}.${(index >> 8) & 255}.${index & 255}/32`,
    );
    const { reply } = await ask('subnet merge --csv', file('list', pack(lines.join('\n'))), picture);
    expect(reply.title).toContain('90,000');
  });
});
