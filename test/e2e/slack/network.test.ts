import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { checkSlack } from '../../../src/adapters/slack/checks.js';
import { parseSettings } from '../../../src/core/settings.js';
import { behindProxy, startProxy } from '../../support/proxy.js';
import { startSlack } from '../../support/slack/slack.js';
import { SSHD_LOG } from '../samples.js';
import { answerTo, sharedBot, textOfAnswer } from './set-up.js';

const proxy = await startProxy();
afterAll(() => proxy.close());

/** Every address that the stand-in hands out then leads to it only through the proxy. */
function hideBehindProxy(slack) {
  slack.api.origin = behindProxy(slack.api.origin);
  return { ...proxy.env, SLACK_API_URL: behindProxy(slack.env.SLACK_API_URL) };
}

describe('behind a proxy', () => {
  const shared = sharedBot(async (slack) => hideBehindProxy(slack));

  test('the socket, the API, response URLs, downloads and uploads work', async () => {
    const { slack } = shared;
    expect(await answerTo(slack.slash('/net', 'mask /8'))).toMatchObject({ via: 'response_url' });
    const files = [{ name: 'a.log', content: SSHD_LOG }];
    expect(await textOfAnswer(slack.dm('extract', { files }))).toContain('203.0.113.27');
    const upload = await (await slack.dm('subnet split 10.0.0.0/16 /24')).next(({ files }) => files);
    expect(upload.files[0].content.trim().split('\n')).toHaveLength(257);
  });
});

describe('doctor', () => {
  async function check(prepare) {
    const slack = await startSlack();
    onTestFinished(slack.close);
    const checks = await checkSlack(parseSettings({ ...slack.env, ...prepare(slack) }));
    return Object.fromEntries(
      checks.map(({ check, status, finding, remedy }) => [check, `${status}: ${finding}. ${remedy}`]),
    );
  }

  test('opens the socket through the proxy', async () => {
    expect((await check(hideBehindProxy)).SLACK_APP_TOKEN).toMatch(/^ok/);
  });

  test('sees a socket that is blocked though the API works', async () => {
    const checks = await check(({ api }) => void Object.assign(api, { origin: behindProxy(api.origin) }));
    expect(checks.SLACK_BOT_TOKEN).toMatch(/^ok/);
    expect(checks.SLACK_APP_TOKEN).toMatch(
      /^failed: .*socket did not open.*Allow WebSocket connections to 127\.0\.0\.2/,
    );
  });

  test("names the proxy's refusal, and not its password", async () => {
    const checks = await check((slack) => ({
      ...hideBehindProxy(slack),
      HTTP_PROXY: proxy.url.replace('hush', 'wrong'),
    }));
    expect(checks.SLACK_BOT_TOKEN).toContain('the proxy answered 407');
    expect(JSON.stringify(checks)).not.toContain('wrong');
  });

  test('warns of the scopes that an earlier manifest lacks, and of a token that expires', async () => {
    const checks = await check(({ api }) => {
      api.scopes = api.scopes.replace(',mpim:history,users:read', '');
      api.botToken = 'xoxe.xoxb-1';
      return { SLACK_BOT_TOKEN: api.botToken };
    });
    expect(checks['Slack scopes']).toMatch(/^warning: lacks mpim:history and users:read.*guests/);
    expect(checks.SLACK_BOT_TOKEN).toMatch(/^warning: .*expires/);
  });
});
