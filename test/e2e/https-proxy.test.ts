import { describe, expect, onTestFinished, test } from 'vitest';
import { startBot } from '../support/bot-process.js';
import { createAuthority } from '../support/certificates.js';
import { runCli } from '../support/cli.js';
import { startDiscord } from '../support/discord/discord.js';
import { behindProxy, startProxy } from '../support/proxy.js';
import { startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';
import * as onDiscord from './discord/set-up.js';
import { SSHD_LOG } from './samples.js';
import * as onSlack from './slack/set-up.js';

const overTls = (url: string) => behindProxy(url).replace('http:', 'https:');
const files = [{ name: 'auth.log', content: SSHD_LOG }];

describe.skipIf(lacks('openssl'))('with HTTPS and WSS, and HTTPS_PROXY as the only way out', () => {
  async function startPlatforms() {
    const authority = createAuthority();
    const proxy = await startProxy({ tls: authority.serverFor('IP:127.0.0.2') });
    const [slack, discord] = await Promise.all([startSlack(), startDiscord({ publicOrigin: overTls })]);
    slack.api.origin = overTls(slack.api.origin);
    const env = {
      ...slack.env,
      ...discord.env,
      SLACK_API_URL: overTls(slack.env.SLACK_API_URL),
      HTTPS_PROXY: proxy.url,
    };
    onTestFinished(async () => void (await Promise.all([slack.close(), discord.close(), proxy.close()])));
    return { authority, slack, discord, env };
  }

  test('the sockets, API calls, downloads and uploads of both platforms work', async () => {
    const { authority, slack, discord, env } = await startPlatforms();
    const bot = await startBot({ ...env, NODE_EXTRA_CA_CERTS: authority.file });
    onTestFinished(async () => void (await bot.stop()));
    await Promise.all([bot.logged(/"to":"slack","msg":"connected"/), bot.logged(/"to":"discord","msg":"connected"/)]);

    expect(await onSlack.answerTo(slack.slash('/net', 'mask /8'))).toMatchObject({ via: 'response_url' });
    const slackUpload = await (await slack.dm('extract --csv', { files })).next((entry) => entry.files);
    const discordUpload = await onDiscord.answerTo(discord.message('!extract --csv', { files }));
    for (const upload of [slackUpload, discordUpload]) expect(upload.files[0].content).toContain('203.0.113.27');
    expect([slack.ledger.violations, discord.ledger.violations, bot.stderr()]).toEqual([[], [], '']);
  });

  test('a certificate that is not trusted ends the connection, and doctor names it', async () => {
    const { env } = await startPlatforms();
    const { checks } = (await runCli(['doctor', '--json'], { env })).json();
    const tokens = checks.filter(({ check }) => ['SLACK_BOT_TOKEN', 'DISCORD_TOKEN'].includes(check));
    const failure = { status: 'failed', remedy: expect.stringContaining('NODE_EXTRA_CA_CERTS') };
    expect(tokens).toMatchObject([failure, failure]);
  });
});
