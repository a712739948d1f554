import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isPlatformUrl } from '../../src/adapters/chat/download.js';
import { CLOSING_NOTE_LENGTH, fitToMessage } from '../../src/adapters/chat/fit-message.js';
import * as discord from '../../src/adapters/discord/render.js';
import { layOutTable } from '../../src/adapters/layout/grid.js';
import { paintFor, renderReply } from '../../src/adapters/layout/plain-text.js';
import { unwrap } from '../../src/adapters/slack/markup.js';
import * as slack from '../../src/adapters/slack/render.js';
import { button, facts, note, picture, table } from '../../src/core/bot/reply.js';
import { testBot } from '../support/bot.js';
import { problemsIn as discordProblems } from '../support/discord/limits.js';
import { problemsIn as slackProblems } from '../support/slack/limits.js';

const piece = fc.constantFrom(
  '`',
  '```',
  '<!channel>',
  '<@U1>',
  '@everyone',
  '&',
  '*',
  '_',
  '\\',
  '\n',
  '\x1b[2J',
  '\u202e',
  '😀',
  '名',
  'x'.repeat(90),
  'https://a.example',
);
const text = fc.array(piece, { maxLength: 30, size: 'max' }).map((pieces) => pieces.join(''));
const rows = fc.array(fc.record({ a: text, b: fc.nat(), c: text }), { maxLength: 12 });
const part = fc.oneof(
  text.map(note),
  text.map(picture),
  fc.dictionary(text, text, { maxKeys: 5 }).map(facts),
  rows.map((some) => table(some, ['a', { field: 'b', bar: true }, 'c'])),
);
const reply = fc.record({
  title: text,
  parts: fc.array(part, { maxLength: 6 }),
  buttons: fc.array(
    text.map((word) => button(`x${word}`, 'ip', word)),
    { maxLength: 7 },
  ),
  data: fc.constant({}),
  document: fc.option(
    text.map((line) => ({ name: 'a.txt', chunks: [Buffer.from(`${line}\n`.repeat(20))] })),
    { nil: undefined },
  ),
});

function messageFor(one, style) {
  const { title, blocks } = fitToMessage(one, style);
  const longestClosing = { kind: 'note', text: 'x'.repeat(CLOSING_NOTE_LENGTH - 4) };
  return { title, blocks: [...blocks, longestClosing], buttons: one.buttons ?? [], isError: false };
}

describe('whatever a reply holds', () => {
  test('on Slack it is inside the limits, mentions nobody and stays in its code blocks', () => {
    fc.assert(
      fc.property(reply, (one) => {
        const message = slack.renderForSlack(messageFor(one, slack.SLACK_STYLE));
        expect(slackProblems(message, 4000)).toEqual([]);
        expect(JSON.stringify([message.text, message.blocks.filter(({ type }) => type !== 'actions')])).not.toMatch(
          /<[!@]/,
        );
        for (const block of message.blocks.filter((each) => each.text?.type === 'mrkdwn'))
          expect(block.text.text.split('```')).toHaveLength(3);
      }),
    );
  });

  test('on Discord it is inside the limits and stays in its code blocks', () => {
    fc.assert(
      fc.property(reply, (one) => {
        const message = messageFor(one, discord.DISCORD_STYLE);
        const rendered = discord.renderForDiscord(message);
        expect(discordProblems({ ...rendered, allowed_mentions: rendered.allowedMentions })).toEqual([]);
        expect(rendered.content.split('```')).toHaveLength(
          1 + 2 * message.blocks.filter(({ kind }) => kind === 'code').length,
        );
      }),
    );
  });

  test('in a terminal it is no escape sequence', () => {
    fc.assert(
      fc.property(
        reply,
        (one) => !['\x1b', '\u202e'].some((character) => renderReply(one, paintFor({})).includes(character)),
      ),
    );
  });
});

test('help, and the help of every command, fits one Discord message', async () => {
  const { ask, dispatcher } = testBot();
  for (const name of ['', ...dispatcher.catalog.groups.map(({ topic }) => topic), ...dispatcher.catalog.keys()]) {
    const { reply: help } = await ask(`help ${name}`, {
      caller: { platform: 'discord', userId: '1', role: 'trusted' },
    });
    expect([name, fitToMessage(help, discord.DISCORD_STYLE).missing]).toEqual([name, undefined]);
  }
});

test('a table that is too wide for a phone folds, and wide characters line up', () => {
  const wide = table(
    [
      { name: '名前', note: 'x'.repeat(20), more: 'y'.repeat(20) },
      { name: 'abcde', note: 'z' },
    ],
    ['name', 'note', 'more'],
  );
  expect(layOutTable(wide, { width: 40, rows: 9, cell: 99 })).toEqual({
    header: 'name   note\n  more',
    rows: [`名前   ${'x'.repeat(20)}\n  ${'y'.repeat(20)}`, 'abcde  z'],
    shortened: false,
  });
});

test('a table that would fold twice becomes a card for each row', () => {
  const long = 'x'.repeat(30);
  const wide = table(
    [
      { a: long, b: long, c: long },
      { a: 1, c: 2 },
    ],
    ['a', 'b', 'c'],
  );
  expect(layOutTable(wide, { width: 40, rows: 9, cell: 99 }).rows).toEqual([
    `a: ${long}\n  b: ${long}\n  c: ${long}`,
    'a: 1\n  c: 2',
  ]);
});

test('on Discord, groups of an address do not turn into emoji', () => {
  expect(discord.DISCORD_STYLE.escapeText('2001:db8:100:a::1 and 00:50:56:ab:cd:01')).toBe(
    '2001:db8\\:100\\:a::1 and 00:50:56\\:ab\\:cd:01',
  );
});

test.each([
  [
    '<http://example.com|example.com> <mailto:a@example.com|a@example.com> <tel:3232235777|3232235777>',
    'example.com a@example.com 3232235777',
  ],
  ['<https://example.com/?a=1&amp;b=2>', 'https://example.com/?a=1&b=2'],
  ['<http://xn--bcher-kva.example|bücher.example>', 'bücher.example'],
  ['<https://example.com/a/long/path|example.com/a/…>', 'https://example.com/a/long/path'],
  ['<https://example.com/run|the runbook>', 'the runbook https://example.com/run'],
  ['&lt;http://a|b&gt; &amp;lt; <!here> <#C1|ops> <@U1>', '<http://a|b> &lt; @here #ops @U1'],
  ['<https://evil.example/login|www.bank.example>', 'www.bank.example https://evil.example/login'],
  ['(?<name>a)(?<!b>)', '(?<name>a)(?<!b>)'],
])('Slack text %s is unwrapped', (wrapped, typed) => expect(unwrap(wrapped)).toBe(typed));

test.each([
  ['https://files.slack.com/a', true],
  ['http://127.0.0.1:8080/a', true],
  ['http://127.0.0.1:8081/a', false],
  ['http://files.slack.com/a', false],
  ['https://files.slack.com:8443/a', false],
  ['https://files.slack.com@example.com/a', false],
  ['not a URL', false],
])('a file at %s may be fetched: %s', (url, allowed) => {
  expect(isPlatformUrl({ url, hosts: /^files\.slack\.com$/, apiUrl: 'http://127.0.0.1:8080/api/' })).toBe(allowed);
});
