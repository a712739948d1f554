import { describe, expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { startDiscord } from '../support/discord/discord.js';
import { startNsd } from '../support/nsd.js';
import { freePort } from '../support/ports.js';
import { startRedis } from '../support/redis.js';
import { startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';

async function doctor(env) {
  const { json, exitCode, stdout } = await runCli(['doctor', '--json'], { env });
  const checks = Object.fromEntries(json().checks.map(({ check, ...rest }) => [check.replace(/^DNS .*/, 'DNS'), rest]));
  return { checks, exitCode, stdout };
}

const withRemedy = (status: string, remedy: RegExp) => ({ status, remedy: expect.stringMatching(remedy) });

describe.skipIf(lacks('redis-server', 'nsd'))('netdesk doctor', () => {
  test('passes a sound set-up', async () => {
    const [slack, discord, redis, nsd] = await Promise.all([
      startSlack(),
      startDiscord(),
      startRedis(),
      startNsd({ '.': '' }),
    ]);
    onTestFinished(async () => void (await Promise.all([slack.close(), discord.close(), redis.stop(), nsd.stop()])));
    const { checks, exitCode } = await doctor({
      ...slack.env,
      ...discord.env,
      REDIS_URL: redis.url,
      NETDESK_DNS_SERVERS: nsd.server,
    });
    const passed = Object.keys(checks).filter((name) => checks[name].status === 'ok' && name !== 'ICMP');
    expect(passed).toEqual([
      'Settings',
      'SLACK_BOT_TOKEN',
      'Slack scopes',
      'SLACK_APP_TOKEN',
      'DISCORD_TOKEN',
      'Discord intents',
      'Discord trust',
      'Redis',
      'DNS',
    ]);
    expect(checks.ICMP.finding).toMatch(/permitted/);
    expect(exitCode).toBe(0);
  });
});

test('it says how to correct each fault, and shows no secret', async () => {
  const [slack, discord] = await Promise.all([startSlack(), startDiscord({ messageContent: false })]);
  onTestFinished(async () => void (await Promise.all([slack.close(), discord.close()])));
  slack.api.scopes = slack.api.scopes.replace('files:write,', '');
  const env = {
    ...slack.env,
    ...discord.env,
    SLACK_APP_TOKEN: 'xapp-hush',
    DISCORD_GUILD_IDS: '',
    REDIS_URL: `redis://:hush@127.0.0.1:${await freePort()}`,
  };
  const { checks, exitCode, stdout } = await doctor(env);
  expect(checks).toMatchObject({
    'Slack scopes': withRemedy('failed', /files:write .*reinstall/),
    SLACK_APP_TOKEN: withRemedy('failed', /connections:write/),
    'Discord intents': withRemedy('warning', /Message Content Intent/),
    'Discord trust': withRemedy('warning', /DISCORD_GUILD_IDS/),
    Redis: withRemedy('failed', /REDIS_URL/),
    DNS: withRemedy('failed', /NETDESK_DNS_SERVERS/),
  });
  expect(stdout).not.toContain('hush');
  expect(exitCode).toBe(1);
  expect((await doctor({ ...env, SLACK_BOT_TOKEN: 'xoxb-wrong', DISCORD_TOKEN: 'wrong' })).checks).toMatchObject({
    SLACK_BOT_TOKEN: withRemedy('failed', /OAuth/),
    DISCORD_TOKEN: withRemedy('failed', /Reset the token/),
  });
});

test('it reports a wrong setting, where a start would stop', async () => {
  const { checks } = await doctor({ NETDESK_HTTP_PORT: '99999' });
  expect(checks).toMatchObject({
    Settings: { status: 'failed', finding: expect.stringContaining('NETDESK_HTTP_PORT') },
  });
});
