import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseIp } from '../../src/core/address/ip.js';
import { checkResolvers } from '../../src/core/dns/check-resolvers.js';
import { reverseNames } from '../../src/core/dns/reverse.js';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';
import { NO_RESOLVER, runCli } from '../support/cli.js';
import { startSecureResolvers } from '../support/fake-dns.js';
import { startNsd } from '../support/nsd.js';
import { startRedis } from '../support/redis.js';
import { lacks } from '../support/tools.js';

const ZONES = {
  'example.test': `@ MX 10 host
host A 192.0.2.1
host AAAA 2001:db8::1
www CNAME host
gone CNAME nowhere
away CNAME www.example.net.
ping CNAME pong
pong CNAME ping
brief 200 A 192.0.2.2
xn--bcher-kva A 192.0.2.3
dns A 127.0.0.1
impostor A 127.0.0.1
child NS ns.example.net.`,
  '2.0.192.in-addr.arpa': '1 PTR Host.example.test.\n2 CNAME 2.0/26\n2.0/26 PTR classless.example.test.',
  '8.b.d.0.1.0.0.2.ip6.arpa': `1${'.0'.repeat(23)} PTR host.example.test.`,
};

describe.skipIf(lacks('nsd', 'openssl', 'redis-server'))('dns', () => {
  let nsd: Awaited<ReturnType<typeof startNsd>>;
  let secure: Awaited<ReturnType<typeof startSecureResolvers>>;
  beforeAll(async () => {
    nsd = await startNsd(ZONES);
    secure = await startSecureResolvers(nsd.port);
  });
  afterAll(() => Promise.all([secure.stop(), nsd.stop()]));

  function botWith(environment = {}) {
    const bot = testBot({ NETDESK_DNS_SERVERS: nsd.server, ...environment });
    onTestFinished(bot.close);
    return bot;
  }

  it.each([
    ['www.example.test', 0, 'www.example.test is 192.0.2.1 and 2001:db8::1'],
    ['a HOST.Example.Test.', 0, 'host.example.test is 192.0.2.1'],
    ['https://host.example.test:8443/a,b?c=@d aaaa', 0, 'host.example.test is 2001:db8::1'],
    ['ann@example.test', 0, 'example.test has 1 MX record'],
    ['bücher.example.test', 0, 'bücher.example.test (xn--bcher-kva.example.test) is 192.0.2.3'],
    ['host.example.test any a', 0, 'host.example.test has 1 A record'],
    ['example.test mx ns', 0, 'example.test has 1 MX and 1 NS record'],
    ['192.0.2.1', 0, '192.0.2.1 is host.example.test'],
    ['2001:DB8::1', 0, '2001:db8::1 is host.example.test'],
    ['192.0.2.2', 0, '192.0.2.2 is classless.example.test'],
    ['host.example.test, 192.0.2.1', 0, '2 of 2 names found'],
    ['away.example.test', 0, 'away.example.test is an alias of www.example.net, which this server did not follow.'],
    ['192.0.2.9', 1, '192.0.2.9 has no reverse name (NXDOMAIN).'],
    ['no.example.test', 1, 'no.example.test does not exist (NXDOMAIN).'],
    ['gone.example.test', 1, 'gone.example.test is an alias of nowhere.example.test, which does not exist (NXDOMAIN).'],
    ['host.example.test txt', 1, 'host.example.test exists, but has no TXT record.'],
    ['host.example.test no.example.test', 1, '1 of 2 names found'],
    ['example.net', 2, 'refused the question (REFUSED'],
    ['ping.example.test', 2, 'The aliases of ping.example.test form a loop'],
    ['a.child.example.test', 2, 'does not recurse, and refers to the name servers of child.example.test.'],
    [`host.example.test @${NO_RESOLVER}`, 2, 'is not listening: the port is closed.'],
  ])('%s', async (line, exitCode, title) => {
    const answer = await botWith().ask(`dns ${line}`);
    expect(answer.reply.title).toContain(title);
    expect(answer.exitCode).toBe(exitCode);
  });

  it('keeps the keys of the contract, and adds an error where it could not answer', async () => {
    const { queries, error } = await botWith().json(['dns', 'www.example.test', 'example.net', 'A']);
    expect(queries).toMatchObject([
      {
        name: 'www.example.test',
        type: 'A',
        status: 'NOERROR',
        server: nsd.server,
        cached: false,
        records: [
          { name: 'www.example.test', type: 'CNAME', ttl: 300, value: 'host.example.test.' },
          { name: 'host.example.test', type: 'A', ttl: 300, value: '192.0.2.1' },
        ],
      },
      { status: 'REFUSED', records: [] },
    ]);
    expect(error.code).toBe('failed');
  });

  it('shows an alias once, and lets the table options reach the records', async () => {
    const bot = botWith();
    expect((await bot.ask('dns www.example.test')).text).toContain('www.example.test → host.example.test');
    expect((await bot.ask('dns www.example.test --fields type --csv')).text).toMatch(/^type\s+CNAME\s+A\s+AAAA\s+$/);
    const { queries } = await bot.json(['dns', 'www.example.test', '--where', 'type=A', '--fields', 'value']);
    expect(queries.map(({ records }) => records)).toEqual([[{ value: '192.0.2.1' }], []]);
  });

  it('caches for the TTL, shows what is left of it, and refreshes', async () => {
    const bot = botWith();
    const lookUp = async (...more: string[]) =>
      (await bot.json(['dns', 'brief.example.test', 'A', ...more])).queries[0];
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    await lookUp();
    vi.setSystemTime(Date.now() + 30_000);
    expect(await lookUp()).toMatchObject({ cached: true, ageSeconds: 30, records: [{ ttl: 170 }] });
    const { reply, text } = await bot.ask('dns brief.example.test A');
    expect(text).toContain('cached, 30 s old');
    expect((await bot.json(reply.buttons[0].argv)).queries[0].cached).toBe(false);
    expect(await lookUp('--tcp')).toMatchObject({ cached: false, transport: 'tcp' });
    expect(await lookUp(`@${NO_RESOLVER}`)).toMatchObject({ cached: false, status: 'TIMEOUT' });
    vi.setSystemTime(Date.now() + 200_000);
    expect(await lookUp()).toMatchObject({ cached: false, records: [{ ttl: 200 }] });
  });

  it('shares the cache between processes, server by server', async () => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const env = { NETDESK_DNS_SERVERS: nsd.server, REDIS_URL: redis.url };
    const lookUp = async (...more: string[]) =>
      (await runCli(['dns', 'host.example.test', 'A', ...more, '--json'], { env })).json().queries[0];
    expect((await lookUp()).cached).toBe(false);
    expect(await lookUp()).toMatchObject({ cached: true, records: [{ value: '192.0.2.1' }] });
    expect((await lookUp(`@${NO_RESOLVER}`)).cached).toBe(false);
  });

  it('keeps all of a URL but its host out of the Refresh button', async () => {
    const { reply } = await botWith().ask('dns https://ann:secret@host.example.test/?key=1 mx --tcp');
    expect(reply.buttons[0].argv).toEqual(['dns', 'host.example.test', 'mx', '--tcp', '--fresh']);
  });

  it('can be stopped at any moment, on every transport', async () => {
    const bot = botWith();
    const servers = [nsd.server, `tcp://${nsd.server}`, `tls://127.0.0.1:${secure.ports.tls}`];
    for (let turns = 0; turns < 12; turns++) {
      const stop = new AbortController();
      const asked = servers.map((server) =>
        bot.json(['dns', 'host.example.test', 'A', `@${server}`, '--fresh'], { signal: stop.signal }),
      );
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
      stop.abort();
      for (const { queries } of await Promise.all(asked)) expect(queries[0].status).toMatch(/NOERROR|TIMEOUT/);
    }
  });

  it('is for trusted callers', async () => {
    expect((await botWith().json(['dns', 'example.test'], { caller: STRANGER })).error.code).toBe('refused');
  });

  it('holds @server to the policy, by its resolved address and ahead of the cache', async () => {
    const bot = botWith();
    for (const server of [nsd.server, `dns.example.test:${nsd.port}`, `[::ffff:127.0.0.1]:${nsd.port}`]) {
      const line = ['dns', 'host.example.test', `@${server}`];
      expect((await bot.json(line)).queries[0].status).toBe('NOERROR');
      const { error } = await bot.json(line, { caller: CHAT_CALLER });
      expect(error).toEqual({
        code: 'refused',
        message: expect.stringContaining('127.0.0.1/32 to NETDESK_PROBE_ALLOW'),
      });
      expect((await botWith({ NETDESK_PROBE_ALLOW: '127.0.0.0/8' }).ask(line, { caller: CHAT_CALLER })).exitCode).toBe(
        0,
      );
      expect((await botWith({ NETDESK_PROBE_DENY: '127.0.0.0/8' }).json(line)).error.message).toContain(
        'NETDESK_PROBE_DENY',
      );
    }
    const doh = await bot.json(['dns', 'example.test', `@https://dns.example.test:${secure.ports.http2}`], {
      caller: CHAT_CALLER,
    });
    expect(doh.error.code).toBe('refused');
  });

  describe.each([
    ['tls', 'tls', ''],
    ['http2', 'https', '/dns-query'],
    ['http1', 'https', '/dns-query'],
  ])('over %s', (kind, scheme, path) => {
    const url = (host: string, end = path) => `${scheme}://${host}:${secure.ports[kind]}${end}`;
    const ask = async (server: string, env = {}) => {
      const options = { env: { NETDESK_DNS_SERVERS: nsd.server, NODE_EXTRA_CA_CERTS: secure.ca, ...env } };
      return (
        await runCli(['dns', 'host.example.test', 'A', ...(server ? [`@${server}`] : []), '--json'], options)
      ).json();
    };

    it('answers, as @server and as the configured resolver', async () => {
      const records = [{ value: '192.0.2.1' }];
      expect((await ask(url('dns.example.test'))).queries).toMatchObject([
        { server: url('dns.example.test'), records },
      ]);
      expect((await ask('', { NETDESK_DNS_SERVERS: url('127.0.0.1') })).queries).toMatchObject([{ records }]);
    });

    it('refuses a certificate of another name, or from an unknown issuer', async () => {
      expect((await ask(url('impostor.example.test'))).error.message).toMatch(
        /certificate that is not valid.*impostor/,
      );
      const { error } = await botWith().json(['dns', 'host.example.test', `@${url('127.0.0.1')}`]);
      expect(error.message).toMatch(/certificate that is not valid \(self.signed/);
    });

    if (scheme === 'https') {
      it('follows no redirect, and takes no web page for an answer', async () => {
        expect((await ask(url('127.0.0.1', '/moved'))).error.message).toContain('HTTP 307, a redirect');
        expect((await ask(url('127.0.0.1', '/page'))).error.message).toContain('something other than a DNS reply');
      });
    }
  });

  it('names many addresses, and leaves out those that have no name', async () => {
    const ips = ['192.0.2.1', '192.0.2.1', '192.0.2.9', '2001:db8::1', '198.51.100.1'].map(parseIp);
    const failures: string[] = [];
    const options = { signal: new AbortController().signal, onFailure: (problem) => failures.push(problem) };
    expect(Object.fromEntries(await reverseNames(botWith().services, ips, options))).toEqual({
      '192.0.2.1': 'host.example.test',
      '2001:db8::1': 'host.example.test',
    });
    expect(failures).toEqual([expect.stringContaining('REFUSED')]);
    expect((await reverseNames(botWith().services, ips, { signal: AbortSignal.abort() })).size).toBe(0);
  });

  it('checks each resolver', async () => {
    const root = await startNsd({ '.': '' });
    onTestFinished(root.stop);
    const { services } = botWith({ NETDESK_DNS_SERVERS: [root.server, nsd.server, NO_RESOLVER].join() });
    expect(await checkResolvers(services, new AbortController().signal)).toMatchObject([
      { server: root.server, status: 'NOERROR', problem: null },
      { server: nsd.server, status: 'REFUSED' },
      { server: NO_RESOLVER, status: 'TIMEOUT', problem: expect.stringContaining('not listening') },
    ]);
  });
});
