import { expect, onTestFinished, test, vi } from 'vitest';
import { textOfBlocks } from '../../src/adapters/slack/blocks.js';
import { SLACK_FILE_HOSTS } from '../../src/adapters/slack/files.js';
import { plainTextOf } from '../../src/adapters/slack/markup.js';
import { SlackTrust } from '../../src/adapters/slack/trust.js';
import { testBot } from '../support/bot.js';
import { richText, section, styled } from '../support/slack/rich-text.js';
import { startSlack } from '../support/slack/slack.js';

test.each([
  ['*Host:* _10.0.0.1_, ~10.0.0.2~ and *_gw_*.', 'Host: 10.0.0.1, 10.0.0.2 and gw.'],
  ['*<http://a.example|a.example>*', 'a.example'],
  ['• a\n    ◦ b\n&gt; c', 'a\nb\nc'],
])('the marks in %j are taken off', (markup, plain) => expect(plainTextOf(markup)).toBe(plain));

test.each([
  '_sip._tcp.example.com _ldap._tcp.dc._msdcs.example.com',
  'udp 0 0 *:68 *:*',
  ' 3  * * *',
  '*.example.com and *.example.org',
  '*Mar  1 00:01:02.003: %LINK-3-UPDOWN',
  '`*a*` and ```_b_\n• c```',
  'my_long_name ~/a ~/b',
])('%j has no marks', (text) => expect(plainTextOf(text)).toBe(text));

test('code that the composer split in pieces stays one span', () => {
  const link = { type: 'link', url: 'http://a.example', text: 'a.example', style: { code: true } };
  expect(textOfBlocks([richText(section(styled('code', 'dns '), link, ' now'))])).toBe('`dns a.example` now');
});

test.each([[null], [[[], 3]], [{ type: 'table', rows: 'x' }], [{ type: 'rich_text_section', elements: [null] }]])(
  'the malformed block %j has no text',
  (block) => expect(textOfBlocks([block])).toBe(''),
);

test.each([
  ['files-origin.slack.com', true],
  ['slack-files.com', true],
  ['files.slack-gov.com', true],
  ['files-acme.slack.com', false],
  ['files.slack.com.example.com', false],
  ['myslack-files.com', false],
])('%s is one of the file hosts: %s', (host, isOwn) => expect(SLACK_FILE_HOSTS.test(host)).toBe(isOwn));

test('trust can be asked for with no event, follows a change, and outlasts a failure', async () => {
  const slack = await startSlack();
  const { services, close } = testBot(slack.env);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(async () => {
    vi.useRealTimers();
    await Promise.all([close(), slack.close()]);
  });
  const trust = new SlackTrust(services, { userId: 'U0BOT', botId: 'B0BOT', teamId: slack.ids.team });
  const roleAfter = async (seconds) => {
    vi.setSystemTime(Date.now() + seconds * 1000);
    return (await trust.callerOf('U0USER', 'C0OPS')).role;
  };

  expect(await roleAfter(0)).toBe('trusted');
  slack.api.users.U0USER = { is_restricted: true };
  expect(await roleAfter(30)).toBe('trusted');
  slack.fail('users.info', '500');
  expect(await roleAfter(31)).toBe('trusted');
  await roleAfter(6);
  await vi.waitFor(async () => expect(await roleAfter(0)).toBe('untrusted'));
  slack.api.users.U0USER = {};
  slack.fail('users.info', 'ratelimited');
  expect(await roleAfter(61)).toBe('untrusted');
});
