import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { expect, test } from 'vitest';
import { parseSettings, SETTING_NAMES } from '../../src/core/settings.js';

test('the defaults are those of the contract', () => {
  expect(parseSettings({ REDIS_URL: ' ' })).toMatchObject({
    REDIS_URL: undefined,
    DISCORD_PREFIX: '!',
    NETDESK_DNS_SERVERS: [],
    NETDESK_PROBE_ALLOW: [],
    NETDESK_RATE_PER_MINUTE: 30,
    NETDESK_MAX_INPUT_MB: 100,
  });
});

test.each([
  [{ NETDESK_PROBE_ALLOW: '10.0.0.0/8, 10.0.0.300' }, /^NETDESK_PROBE_ALLOW .*octet 4 is 300/],
  [{ NETDESK_PROBE_DENNY: '10.0.0.0/8' }, /Did you mean NETDESK_PROBE_DENY/],
  [
    { NETDESK_RATE_PER_MINUTE: 'many', DISCORD_GUILD_IDS: 'ops' },
    /DISCORD_GUILD_IDS .*\nNETDESK_RATE_PER_MINUTE must be/,
  ],
  [{ NETDESK_LABELS_FILE: '/no/such/file' }, /^NETDESK_LABELS_FILE/],
  [{ SLACK_BOT_TOKEN: 'xoxb-1' }, /needs SLACK_APP_TOKEN/],
  [{ SLACK_APP_TOKEN: 'xapp-1' }, /^SLACK_BOT_TOKEN is missing/],
  [{ SLACK_BOT_TOKEN: 'xoxb-1', SLACK_SIGNING_SECRET: 's' }, /^NETDESK_HTTP_PORT is missing/],
])('%j is refused by name', (environment, message) => {
  expect(() => parseSettings(environment)).toThrow(message);
});

test('a wrong secret is not repeated', () => {
  const wrong = () =>
    parseSettings({ SLACK_BOT_TOKEN: 'xapp-hush', SLACK_APP_TOKEN: 'xoxb-hush', REDIS_URL: 'http://:hush@db' });
  expect(wrong).toThrow(/SLACK_BOT_TOKEN.*\nSLACK_APP_TOKEN.*\nREDIS_URL/);
  expect(wrong).not.toThrow(/hush/);
});

test('.env.example and the manual explain every setting, and a copy of the example changes nothing', () => {
  const example = readFileSync('.env.example', 'utf8');
  const manual = readFileSync('docs/settings.md', 'utf8');
  expect(SETTING_NAMES.filter((name) => !example.includes(`${name}=`) || !manual.includes(`\`${name}\``))).toEqual([]);
  expect(parseSettings(parseEnv(example))).toEqual(parseSettings({}));
});
