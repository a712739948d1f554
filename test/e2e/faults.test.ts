import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually, startBot } from '../support/bot-process.js';
import { startDiscord } from '../support/discord/discord.js';
import { freePort } from '../support/ports.js';
import { postSigned, slackText, startSlack } from '../support/slack/slack.js';
import { manyAddresses, SSHD_LOG } from './samples.js';

async function start(env = {}, { slack: slackOptions = {}, discord: discordOptions = {} } = {}) {
  const [slack, discord] = await Promise.all([startSlack(slackOptions), startDiscord(discordOptions)]);
  const bot = await startBot({ ...slack.env, ...discord.env, ...env });
  onTestFinished(async () => {
    bot.child.kill('SIGKILL');
    await Promise.all([slack.close(), discord.close()]);
    expect([...slack.ledger.violations, ...discord.ledger.violations]).toEqual([]);
  });
  return { slack, discord, bot };
}

const answerTo = async (turn, match?) => (await turn).next(match);
const saying = (pattern: RegExp) => (entry) => pattern.test(entry.blocks ? slackText(entry) : (entry.content ?? ''));

/** A log that is large enough for a worker, and whose downloads wait until they are released. */
function slowFile(slack) {
  const { promise: released, resolve: release } = deferred();
  const { promise: requested, resolve: noteRequest } = deferred();
  const route = slack.api.route.bind(slack.api);
  slack.api.route = async (request) => {
    if (request.url.startsWith('/files-pri/')) {
      noteRequest();
      await released;
    }
    return route(request);
  };
  return {
    file: { name: 'large.log', content: `${SSHD_LOG}\n`.repeat(1000) },
    requested,
    release,
  };
}

function deferred() {
  let resolve = () => {};
  const promise = new Promise<void>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}

describe('connections', () => {
  test('dropped sockets reconnect, even through a failure of the API', async () => {
    const { slack, discord, bot } = await start();
    await Promise.all([slack.connected(), discord.connected()]);
    await slack.refresh();
    expect((await answerTo(slack.dm('mask /8'))).text).toContain('255.0.0.0');

    slack.fail('apps.connections.open', 'ratelimited');
    // Discord stays down for a few seconds, so that there is a time when both are down.
    discord.gateway.refusals = 2;
    slack.dropSockets();
    discord.dropSockets();
    await eventually(async () => (await bot.get('/readyz')).status === 503, 'the bot to notice');
    expect((await answerTo(slack.dm('mask /9'))).text).toContain('255.128.0.0');
    expect((await answerTo(discord.message('!mask /9'))).content).toContain('255.128.0.0');
    expect((await bot.get('/readyz')).status).toBe(200);
  });

  test.each([
    ['SLACK_BOT_TOKEN', 'xoxb-wrong', 'discord'],
    ['SLACK_APP_TOKEN', 'xapp-wrong', 'discord'],
    ['DISCORD_TOKEN', 'wrong', 'slack'],
  ])('a wrong %s stops that platform by name, and the other answers', async (setting, token, other) => {
    const { slack, discord, bot } = await start({ [setting]: token });
    await bot.logged(new RegExp(`refuses ${setting}`));
    expect(
      await answerTo(other === 'slack' ? slack.dm('mask /8') : discord.message('!mask /8'), saying(/255\.0\.0\.0/)),
    ).toBeDefined();
    expect(JSON.stringify(bot.log)).not.toContain(token);
  });

  test('tokens that are revoked while it runs stop each platform, and then the process', async () => {
    const { slack, discord, bot } = await start();
    await Promise.all([slack.connected(), discord.connected()]);
    discord.closeSessions(4004);
    await bot.logged(/refuses DISCORD_TOKEN/);
    slack.fail('apps.connections.open', 'token_revoked');
    slack.dropSockets();
    await bot.logged(/refuses SLACK_APP_TOKEN \(token_revoked\)/);
    expect(await bot.exited).toBe(2);
    expect(bot.stderr()).toBe('');
  });

  test('a platform that is out of reach at the start is tried again', async () => {
    const port = await freePort();
    const { slack, bot } = await start({ SLACK_API_URL: `http://127.0.0.1:${port}/api/` });
    await bot.logged(/Slack could not be reached/);
    const relay = createServer(async (request, response) => {
      const [status, body] = await slack.api.route(request);
      response.writeHead(status).end(JSON.stringify(body));
    });
    await once(relay.listen(port, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    expect((await answerTo(slack.dm('mask /8'))).text).toContain('255.0.0.0');
  });

  test('without the message-content intent it says how to turn that on, and the rest works', async () => {
    const { discord, bot } = await start({}, { discord: { messageContent: false } });
    await bot.logged(/Turn on Message Content Intent/);
    expect((await answerTo(discord.mention('mask /8'))).content).toContain('255.0.0.0');
    expect((await answerTo(discord.slash('mask', { mask: '9' }))).content).toContain('255.128.0.0');
    const replyTo = discord.userMessage(SSHD_LOG);
    expect((await answerTo(discord.mention('extract', { replyTo }))).content).toContain('Message Content Intent');
  });

  test('Slack over HTTP takes only requests that are signed and recent', async () => {
    const port = String(await freePort());
    const requestUrl = `http://127.0.0.1:${port}/slack/events`;
    const { slack, bot } = await start({ NETDESK_HTTP_PORT: port }, { slack: { requestUrl } });
    await bot.logged(/"to":"slack","msg":"connected"/);
    const answer = await answerTo(slack.slash('/subnet', '10.0.0.0/24'));
    expect((await answerTo(slack.click(answer, 'Split in two'))).text).toContain('2 × /25');
    expect((await answerTo(slack.mention('mask /8'))).text).toContain('255.0.0.0');

    const challenge = { type: 'url_verification', challenge: 'abc' };
    expect(await (await postSigned(requestUrl, 'events_api', challenge)).json()).toEqual({ challenge: 'abc' });
    expect((await postSigned(requestUrl, 'events_api', challenge, 'another secret')).status).toBe(401);
    expect((await postSigned(requestUrl, 'events_api', challenge, undefined, 600)).status).toBe(401);
  });
});

describe('sending', () => {
  test('a 429 is waited out', async () => {
    const { slack, discord } = await start();
    slack.fail('chat.postMessage', 'ratelimited');
    expect((await answerTo(slack.dm('mask /8'))).via).toBe('chat.postMessage');
    slack.fail('response_url', 'ratelimited');
    expect((await answerTo(slack.slash('/net', 'mask /8'))).via).toBe('response_url');
    discord.fail((line) => line.startsWith('POST /channels'), 429, { retry_after: 1 }, { 'retry-after': '1' });
    expect((await answerTo(discord.message('!mask /8'))).content).toContain('255.0.0.0');
    expect(discord.api.faults).toEqual([]);
  });

  test('after a failed upload the reply says how much is missing and how to get it', async () => {
    const { slack, discord } = await start();
    slack.fail('files.completeUploadExternal', 'not_in_channel');
    const only = await answerTo(slack.slash('/subnet', 'split 10.0.0.0/16 /24'));
    expect(slackText(only)).toMatch(/Not shown: 216 more rows\. The file could not be attached: .*invite me/);
    slack.fail('files.getUploadURLExternal', 'missing_scope');
    const corrected = await answerTo(slack.dm('subnet split 10.0.0.0/16 /24'), saying(/could not be attached/));
    expect(corrected.via).toBe('chat.update');

    discord.fail((_, body) => body.files, 403, { code: 50013, message: 'Missing Permissions' });
    const { content, files } = await answerTo(discord.message('!subnet split 10.0.0.0/16 /24'));
    expect(content).toMatch(/Not shown: \d+ more rows\. .*Attach Files/);
    expect(files).toBeUndefined();
  });

  test('a file past the limit is compressed, and if that does not do, the reply says so', async () => {
    const { discord } = await start();
    const split = (limit) =>
      answerTo(discord.slash('subnet-split', { cidr: '10.0.0.0/12', into: '/24' }, { attachment_size_limit: limit }));
    const [packed] = (await split(200_000)).files;
    expect(packed.name).toBe('netdesk.csv.gz');
    expect(gunzipSync(packed.data).toString().trim().split('\n')).toHaveLength(4097);
    expect((await split(1000)).content).toContain('it is too large');
  });

  test('with an expired response URL or interaction token, the answer goes to the channel', async () => {
    const { slack, discord } = await start();
    slack.fail('response_url', 'expired_url');
    expect((await answerTo(slack.slash('/net', 'mask /8'))).via).toBe('chat.postMessage');
    discord.fail((line) => line.startsWith('PATCH /webhooks'), 401, { code: 50027, message: 'Invalid Webhook Token' });
    expect((await answerTo(discord.slash('mask', { mask: '8' }))).via).toBe('message');
    expect((await answerTo(discord.message('!mask /9'))).content).toContain('255.128.0.0');
  });

  test('an expired bot token is named to the user and in the log, and the bot stays up', async () => {
    const { slack, bot } = await start();
    slack.api.servesFiles = false;
    const reply = await answerTo(slack.shortcut('', { files: [{ name: 'a.log', content: SSHD_LOG }] }));
    expect(reply.text).toMatch(/"a.log" could not be downloaded: .*SLACK_BOT_TOKEN/);
    slack.fail('chat.postMessage', 'token_expired');
    await slack.dm('mask /8');
    await bot.logged(/Slack refuses SLACK_BOT_TOKEN \(token_expired\)/);
    expect((await answerTo(slack.slash('/net', 'mask /8'))).text).toContain('255.0.0.0');
  });
});

describe('load', () => {
  test('past the queue the user is told at once, and light commands still answer', async () => {
    const { slack } = await start({ NETDESK_WORKERS: '1', NETDESK_QUEUE_LIMIT: '0' });
    const { file, requested, release } = slowFile(slack);
    const first = await slack.dm('extract', { files: [file] });
    await requested;
    expect((await answerTo(slack.dm('extract', { files: [file] }))).text).toContain('busy');
    expect((await answerTo(slack.dm('mask /8'))).text).toContain('255.0.0.0');
    release();
    expect(slackText(await first.next(saying(/IPv4/)))).toContain('2,000');
  });

  test('the rate limit counts each user alone', async () => {
    const { slack } = await start({ NETDESK_RATE_PER_MINUTE: '1' });
    await answerTo(slack.dm('mask /8'));
    expect((await answerTo(slack.dm('mask /8'))).text).toMatch(/NETDESK_RATE_PER_MINUTE.*Try again in \d+ s/);
    expect((await answerTo(slack.dm('mask /8', { user: 'U0OTHER' }))).text).toContain('255.0.0.0');
  });

  test('a file past the input limit is refused without being fetched', async () => {
    const { slack } = await start({ NETDESK_MAX_INPUT_MB: '1' });
    slowFile(slack);
    const files = [{ name: 'huge.log', content: manyAddresses(60_000) }];
    expect((await answerTo(slack.dm('extract', { files }))).text).toContain('limit of 1 MB');
  });

  test('a crashed worker gives a message, and the next large input works', async () => {
    const preload = fileURLToPath(new URL('../support/crash-first-worker.cjs', import.meta.url));
    const { slack, bot } = await start({ NODE_OPTIONS: `--require="${preload}"` });
    const { file, release } = slowFile(slack);
    expect((await answerTo(slack.dm('extract', { files: [file] }))).text).toContain('crashed');
    await bot.logged(/"during":"a worker"/);
    release();
    expect((await answerTo(slack.dm('extract', { files: [file] }))).text).toContain('2 IPv4 addresses');
  });
});

describe('SIGTERM', () => {
  test('takes no new work, finishes what is in hand and exits 0', async () => {
    const { slack, discord, bot } = await start();
    const { file, requested, release } = slowFile(slack);
    await discord.connected();
    const inHand = await slack.dm('extract', { files: [file] });
    await requested;
    const exited = bot.stop();
    await bot.logged(/stopping/);
    const late = await discord.message('!mask /8');
    expect((await bot.get('/readyz')).status).toBe(503);
    release();
    expect(await inHand.next(saying(/IPv4/))).toBeDefined();
    expect(await exited).toBe(0);
    expect(late.replies()).toEqual([]);
  });

  test('tells the user when work outlasts the time allowed', async () => {
    const { slack, bot } = await start({ NETDESK_SHUTDOWN_SECONDS: '3' });
    const { file, requested } = slowFile(slack);
    const stuck = await slack.dm('extract', { files: [file] });
    await requested;
    expect(await bot.stop()).toBe(0);
    expect((await stuck.next()).text).toContain('shutting down');
  });
});
