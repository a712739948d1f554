import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { eventually, startBot } from '../support/bot-process.js';
import { scratchFolder } from '../support/cli.js';
import { startDiscord } from '../support/discord/discord.js';
import { createNamespace, type Namespace, serveInside } from '../support/namespace.js';
import { startNsd } from '../support/nsd.js';
import { startRedis } from '../support/redis.js';
import { startSite } from '../support/site-process.js';
import { slackText, startSlack } from '../support/slack/slack.js';
import { lacks } from '../support/tools.js';

/** Each network has db1 at an address of its own. fra's firewall drops its port. */
const NETWORKS = {
  fra: { db1: '10.1.0.5', firewall: 'tcp dport 5432 drop' },
  nyc: { db1: '10.2.0.5', firewall: 'accept' },
};

describe.skipIf(lacks('redis-server', 'nsd', 'namespaces', 'ip', 'nft', 'nsenter'))('two bots and two sites', () => {
  const socket = join(scratchFolder(), 'redis.sock');
  const namespaces: Record<string, Namespace> = {};
  const sites = {};
  const stops: (() => Promise<unknown>)[] = [];
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let slack: Awaited<ReturnType<typeof startSlack>>;
  let discord: Awaited<ReturnType<typeof startDiscord>>;
  let bots: Awaited<ReturnType<typeof startBot>>[];

  /** A sealed network. Its only way out is a relay to Redis's socket file. */
  async function createNetwork(name: string) {
    const { db1, firewall } = NETWORKS[name];
    const namespace = await createNamespace();
    namespaces[name] = namespace;
    await namespace.sh(`ip address add ${db1}/32 dev lo
      nft 'table ip site { chain in { type filter hook input priority 0; ${firewall}; }; }'`);
    const nsd = await startNsd({ 'corp.test': `db1 A ${db1}` }, { prefix: namespace.prefix, port: 53 });
    const servers = `net.createServer((client) => client.on('error', () => {}).end()).listen(5432);
      net.createServer({ noDelay: true }, (client) => stream.pipeline(client, net.connect(${JSON.stringify(socket)}), client, () => {}))
        .listen(6379, '127.0.0.1', () => console.log('ready'));`;
    stops.push(nsd.stop, await serveInside(namespace, servers));
  }
  const serve = (name: string) =>
    startSite(
      name,
      { REDIS_URL: 'redis://127.0.0.1:6379', NETDESK_DNS_SERVERS: '127.0.0.1', NETDESK_PROBE_ALLOW: '10.0.0.0/8' },
      { prefix: namespaces[name].prefix },
    );
  const isAnswer = (reply) => /site/.test(slackText(reply));
  const ask = async (line: string) => slackText(await (await slack.dm(line)).next(isAnswer));
  const working = (name: string) =>
    eventually(() => redis.call('LLEN', `netdesk:site:${name}:active`), 'a running job');
  const SLOW = 'ping db1.corp.test:5432 -c 6 --interval 1000 --timeout 300 --fresh';

  beforeAll(async () => {
    [redis, slack, discord] = await Promise.all([
      startRedis(() => ['--unixsocket', socket]),
      startSlack(),
      startDiscord(),
    ]);
    await Promise.all(Object.keys(NETWORKS).map(createNetwork));
    const env = { ...slack.env, ...discord.env, REDIS_URL: redis.url };
    [sites.fra, sites.nyc, ...bots] = await Promise.all([
      serve('fra'),
      serve('nyc'),
      startBot({ ...env, NETDESK_SITE: 'hq' }),
      startBot(env),
    ]);
    await Promise.all([slack.connected(2), ...bots.map((bot) => bot.logged(/"to":"discord".*connected/))]);
    await bots[0].logged(/"to":"site".*"connected"/);
  }, 120_000);

  afterAll(async () => {
    await Promise.all([...bots, ...Object.values(sites)].map((process) => process.stop()));
    await Promise.all([...stops.map((stop) => stop()), redis.stop(), slack.close(), discord.close()]);
    await Promise.all(Object.values(namespaces).map((namespace) => namespace.close()));
    expect([...slack.ledger.violations, ...discord.ledger.violations]).toEqual([]);
  });

  test('the sites see their own networks, and a bot with a name is a site too', async () => {
    expect(await ask('sites')).toMatch(/3 of 3 sites up.*fra.*hq.*nyc/s);
    expect(await ask('ping db1.corp.test:5432 -c 1 --from fra,nyc')).toContain(
      'open from 1 of 2 sites; filtered from fra',
    );
    expect(await ask('why db1.corp.test:5432 --from fra')).toMatch(/firewall|filter/);
    const turn = await discord.slash('dns', { name: 'db1.corp.test A', from: 'nyc,fra' });
    const { content } = await turn.next(({ content }) => /site/.test(content ?? ''));
    expect(content).toMatch(/10\.2\.0\.5 from 1 of 2 sites; 10\.1\.0\.5 from fra/);
  });

  test('a site that is killed in the middle of work costs only its row, and its job is not run again', async () => {
    const answer = ask(`${SLOW} --from fra,nyc`);
    await working('fra');
    await sites.fra.stop('SIGKILL');
    expect(await answer).toMatch(/open from 1 of 2 sites; no result from fra/);
    expect(await ask('sites')).toMatch(/fra +down/);
    sites.fra = await serve('fra');
    expect(await ask('host --from fra')).toContain('10.1.0.5');
    expect(sites.fra.requests().map(({ command }) => command)).toEqual(['host']);
  });

  test('several processes serve one site', async () => {
    const second = await serve('nyc');
    expect(await ask('sites')).toMatch(/nyc +up +.* 2/);
    await sites.nyc.stop();
    sites.nyc = second;
    expect(await ask('host --from nyc')).toContain('10.2.0.5');
  });

  test('when Redis is killed in the middle of work, the answer says so, and the sites come back', async () => {
    const answer = ask(`${SLOW} --from nyc`);
    await working('nyc');
    await redis.stop();
    expect(await answer).toMatch(/The site nyc (?:stopped answering|did not take)/);
    expect(await ask('host --from nyc')).toMatch(/The sites cannot be reached, because Redis cannot be used/);
    expect(slackText(await (await slack.dm('subnet 10.0.0.0/30')).next())).toContain('2 hosts');
    await redis.restart();
    await eventually(async () => /3 of 3 sites up/.test(await ask('sites')), 'the sites to come back');
    for (const _ of bots) await eventually(async () => /10\.2\.0\.5/.test(await ask('host --from nyc')), 'an answer');
  });

  test('when the bots are killed in the middle of work, the site goes on, and nothing stays queued', async () => {
    const done = sites.nyc.requests().length;
    await slack.dm(`${SLOW} --from nyc`);
    await working('nyc');
    for (const bot of bots) bot.child.kill('SIGKILL');
    await eventually(() => sites.nyc.requests().length > done, 'the job to end');
    await eventually(
      async () => (await redis.call('KEYS', 'netdesk:site:nyc:*-*-*-*-*')).length === 0,
      'the job to go',
    );
    bots = [await startBot({ ...slack.env, REDIS_URL: redis.url })];
    await bots[0].logged(/"to":"slack".*connected/);
    expect(await ask('host --from nyc')).toContain('10.2.0.5');
  });
});
