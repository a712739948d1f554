import { createServer } from 'node:http';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { policyFor } from '../../src/core/policy/targets.js';
import { parseSettings } from '../../src/core/settings.js';
import { fetchRdap } from '../../src/core/web/rdap/client.js';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';
import { startFakeDns } from '../support/fake-dns.js';
import { behindProxy, startProxy } from '../support/proxy.js';
import { RDAP_ANSWERS, startRdap } from '../support/rdap.js';
import { loopbackServers } from '../support/web.js';

let rdap: Awaited<ReturnType<typeof startRdap>>;
let bot: ReturnType<typeof testBot>;
const registryPaths = () => rdap.asked.filter((path) => !path.startsWith('/boot/'));

beforeEach(async () => {
  rdap = await startRdap();
  bot = testBot(rdap.env);
});
afterEach(() => {
  vi.useRealTimers();
  return Promise.all([rdap.close(), bot.close()]);
});

test.each([
  [
    '74.125.1.1',
    {
      kind: 'network',
      handle: 'NET-74-125-0-0-1',
      name: 'EXAMPLE-CLOUD',
      organisation: 'Example Cloud, Inc.',
      first: '74.125.0.0',
      last: '74.125.255.255',
      abuse: 'abuse@cloud.example',
      country: null,
      registered: '2007-03-14T02:09:54.000Z',
      expires: null,
      status: ['active'],
    },
  ],
  ['2001:4860:0::8888', { first: '2001:4860::', last: '2001:4860:ffff:ffff:ffff:ffff:ffff:ffff' }],
  [
    'as64496',
    { kind: 'as', first: 64_496, last: 64_496, name: 'EXAMPLENET', abuse: 'abuse@cloud.example', description: null },
  ],
  [
    '130.59.31.80',
    { organisation: 'Campus Zürich AG', first: '130.59.0.0', country: 'CH', abuse: 'abuse@campus.example' },
  ],
  ['1.1.1.1', { organisation: null, description: 'Example Labs research', abuse: 'irt@labs.example' }],
  [
    '2801:10:c000::1',
    { organisation: 'Universidad Ejemplo', country: 'CO', abuse: 'redes@uni.example', first: '2801:10:c000::' },
  ],
  [
    'example.com',
    {
      kind: 'domain',
      name: 'example.com',
      organisation: null,
      registrar: 'Example Registrar LLC',
      abuse: 'abuse@registrar.example',
      expires: '2099-08-13T04:00:00.000Z',
      nameServers: ['a.ns.example.net', 'b.ns.example.net'],
      dnssec: true,
      first: null,
    },
  ],
  [
    'exemple.fr',
    {
      organisation: 'Société Exemple',
      registrar: 'Bureau Exemple',
      abuse: null,
      country: 'FR',
      expires: '2021-10-12T18:54:01.785Z',
      nameServers: ['ns1.exemple.fr'],
    },
  ],
  ['example.click', { organisation: 'Example Corp', country: 'US' }],
])('%s is read', async (query, expected) => {
  const { reply, exitCode } = await bot.ask(['whois', query], { caller: CHAT_CALLER });
  expect(reply.data).toMatchObject(expected);
  expect(exitCode).toBe(0);
});

test('the first line says who holds it and when it ends, and a hold is explained', async () => {
  expect((await bot.ask('whois 130.59.31.80')).reply.title).toBe('130.59.31.80 is held by Campus Zürich AG (CH)');
  const { reply, text } = await bot.ask('whois exemple.fr');
  expect(reply.title).toBe('exemple.fr is held by Société Exemple, and expired on 2021-10-12');
  expect(reply.state).toBe('registered (Société Exemple, until 2021-10-12, server hold, ns1.exemple.fr)');
  expect(text).toContain('"server hold", the domain is not in DNS');
});

test.each([
  ['db1.secret.Example.COM.', '/a/domain/example.com'],
  ['https://ann:pw@wiki.example.com/a?b', '/a/domain/example.com'],
  ['ann@mail.example.com', '/a/domain/example.com'],
  ['shop.example.co.uk', '/a/domain/example.co.uk'],
  ['project.github.io', '/a/domain/github.io'],
  ['www.bücher.com', '/a/domain/xn--bcher-kva.com'],
  ['74.125.0.7/24', '/a/ip/74.125.0.0/24'],
  ['74.125.1.1:443', '/a/ip/74.125.1.1'],
  ['::ffff:74.125.1.1', '/a/ip/74.125.1.1'],
  ['2043', '/b/autnum/2043'],
  ['AS3.10', '/b/autnum/196618'],
  ['2.1.125.74.in-addr.arpa', '/a/ip/74.125.1.2'],
])('%s is asked as %s, and no link is followed', async (query, path) => {
  await bot.ask(['whois', query]);
  expect(registryPaths()).toEqual([path]);
});

test.each([
  '10.1.2.3',
  '192.168.0.0/16',
  '100.64.0.1',
  '127.0.0.1',
  'fd00::1',
  'fe80::1',
  '::ffff:10.0.0.1',
  '64:ff9b::10.0.0.1',
  '64:ff9b::10.0.0.0/120',
  'wiki',
  'db1.corp',
  'printer.local',
  'api.svc.cluster.local',
  'nas.home.arpa',
  '1.0.0.10.in-addr.arpa',
  'https://vault.internal/ui',
  'co.uk',
  'AS65001',
])('nothing at all is sent for %s', async (query) => {
  expect(await bot.ask(['whois', query])).toMatchObject({
    exitCode: 1,
    text: expect.stringContaining('No registry was asked'),
  });
  expect(rdap.asked).toEqual([]);
});

test('a domain with no RDAP service gets a plain message, and one with no record a negative answer', async () => {
  expect(await bot.ask('whois www.example.de')).toMatchObject({
    exitCode: 1,
    text: expect.stringContaining('no RDAP service for .de'),
  });
  expect((await bot.json(['whois', 'db1.acme'])).finding).toBe('no-service');
  expect(registryPaths()).toEqual([]);
  expect(await bot.ask('whois free.com')).toMatchObject({
    exitCode: 1,
    text: expect.stringContaining('no record of free.com'),
  });
});

test('the bootstrap and the answers are cached, and --fresh asks only the registry again', async () => {
  for (const line of ['example.com', 'www.example.com', 'free.com', 'free.com', 'example.com --fresh'])
    await bot.ask(`whois ${line}`);
  expect(rdap.asked).toEqual([
    '/boot/dns.json',
    '/a/domain/example.com',
    '/a/domain/free.com',
    '/a/domain/example.com',
  ]);
  expect((await bot.json(['whois', 'example.com'])).cached).toBe(true);
});

test.each([
  [() => '120', 120],
  [() => new Date(Date.now() + 600_000).toUTCString(), 600],
  [() => 'soon', 60],
])('after a 429 the server is left alone for as long as it asks: %#', async (retryAfter, seconds) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  rdap.handlers['/a/domain/busy.com'] = (_, response) => response.writeHead(429, { 'retry-after': retryAfter() }).end();
  expect((await bot.json(['whois', 'busy.com'])).error).toMatchObject({
    code: 'rate-limited',
    message: expect.stringContaining(`in ${seconds / 60} min`),
  });
  vi.setSystemTime(Date.now() + (seconds - 1) * 1000);
  expect((await bot.json(['whois', 'example.com', '--fresh'])).error.code).toBe('rate-limited');
  expect(registryPaths()).toHaveLength(1);
  vi.setSystemTime(Date.now() + 1000);
  expect((await bot.json(['whois', 'example.com'])).name).toBe('example.com');
});

test.each([
  ['an error', (response) => response.writeHead(503).end(), 'status 503'],
  ['a web page', (response) => response.end('<html>'), 'not JSON'],
  ['another kind of record', (response) => response.end(JSON.stringify(RDAP_ANSWERS.arin)), 'other than a record'],
  ['a flood', (response) => response.end(' '.repeat(5 * 2 ** 20)), 'more than 4 MB'],
  ['a hang-up', (response) => response.destroy(), 'could not be asked'],
  ['a loop', (response) => response.writeHead(302, { location: 'bad.com' }).end(), 'still redirects'],
  [
    'a redirect to a file',
    (response) => response.writeHead(302, { location: 'file:///a' }).end(),
    'not an https:// URL',
  ],
])('%s is a failure, which is not cached', async (_, answer, words) => {
  rdap.handlers['/a/domain/bad.com'] = (_, response) => answer(response);
  expect(await bot.ask('whois bad.com')).toMatchObject({ exitCode: 2, text: expect.stringContaining(words) });
  delete rdap.handlers['/a/domain/bad.com'];
  expect((await bot.ask('whois bad.com')).exitCode).toBe(1);
});

test('a server that a registry or the bootstrap names must pass the policy, and is reached at the checked address', async () => {
  const servers = loopbackServers();
  const hosts = [];
  const port = await servers.listen(
    createServer((request, response) => {
      hosts.push(request.headers.host);
      response.end(JSON.stringify(RDAP_ANSWERS.verisign));
    }),
  );
  const dns = await startFakeDns(({ questions: [{ name, type }] }, send) =>
    send({ answers: type === 'A' ? [{ name, type, ttl: 0, data: '127.0.0.1' }] : [] }),
  );
  const own = testBot({ ...rdap.env, NETDESK_DNS_SERVERS: dns.server });
  onTestFinished(() => void [servers.close(), dns.stop(), own.close()]);
  const elsewhere = `http://rdap.example.test:${port}/`;
  rdap.handlers['/boot/asn.json'] = (_, response) => response.end(JSON.stringify({ services: [[['1'], [elsewhere]]] }));
  rdap.handlers['/a/domain/named.com'] = (_, response) => response.writeHead(302, { location: elsewhere }).end();
  rdap.handlers['/a/domain/port.com'] = (_, response) =>
    response.writeHead(302, { location: `http://127.0.0.1:${port}/` }).end();

  for (const query of ['AS1', 'named.com', 'port.com']) {
    expect((await own.json(['whois', query], { caller: CHAT_CALLER })).error.code).toBe('refused');
  }
  expect(hosts).toEqual([]);
  expect((await own.json(['whois', 'named.com'])).name).toBe('example.com');
  expect(hosts).toEqual([`rdap.example.test:${port}`]);
});

test('it goes through the proxy, which a redirect cannot lead to an internal name', async () => {
  const [proxy, hidden] = await Promise.all([startProxy(), startRdap(behindProxy)]);
  const own = testBot({ ...hidden.env, ...proxy.env });
  onTestFinished(() => void [own.close(), hidden.close(), proxy.close()]);
  hidden.handlers['/a/domain/bad.com'] = (_, response) => response.writeHead(302, { location: 'http://vault/' }).end();
  expect((await own.json(['whois', 'example.com'])).registrar).toBe('Example Registrar LLC');
  expect((await own.ask('whois bad.com')).text).toContain('not a public name');
  expect([...new Set(proxy.tunnels)]).toEqual([new URL(hidden.origin).host]);
});

test('a proxy that never opens its tunnel does not outlast the time limit', async () => {
  const servers = loopbackServers();
  const limit = new AbortController();
  const silent = createServer().on('connect', () => limit.abort());
  const own = testBot({ HTTPS_PROXY: `http://127.0.0.1:${await servers.listen(silent)}` });
  onTestFinished(() => void [servers.close(), own.close()]);
  const options = { policy: policyFor(CHAT_CALLER, own.services.settings), ownOrigins: [], signal: limit.signal };
  await expect(fetchRdap(own.services, new URL('https://rdap.example.test/'), options)).rejects.toThrow('in time');
});

test('it needs trust, a valid query and a bootstrap', async () => {
  expect((await bot.json(['whois', 'example.com'], { caller: STRANGER })).error.code).toBe('refused');
  for (const query of ['AS4294967296', '1.2.3', '1.2.3.4/33', 'a..com'])
    expect((await bot.json(['whois', query])).error.code).toBe('invalid');
  expect((await testBot({ NETDESK_RDAP_URL: 'off' }).ask('whois example.com')).text).toContain('turned off');
  expect(rdap.asked).toEqual([]);
  expect((await testBot({ NETDESK_RDAP_URL: rdap.origin }).ask('whois example.com')).text).toContain(
    'not an RDAP bootstrap file',
  );
});

test("the setting is IANA's folder unless it is a URL or off", () => {
  expect(parseSettings({}).NETDESK_RDAP_URL).toBe('https://data.iana.org/rdap/');
  expect(() => parseSettings({ NETDESK_RDAP_URL: 'no' })).toThrow('NETDESK_RDAP_URL must be');
});

test('extract offers whois for the most frequent public address, to those who may use it', async () => {
  const input = '10.0.0.1 10.0.0.1 10.0.0.1 74.125.1.1 2001:4860::8888 2001:4860::8888';
  const offered = async (own, extras) =>
    (await own.ask('extract', { input, ...extras })).reply.buttons.map(({ argv }) => argv);
  expect(await offered(bot, { caller: CHAT_CALLER })).toEqual([['whois', '2001:4860::8888']]);
  expect(await offered(bot, { caller: STRANGER })).toEqual([]);
  expect(await offered(bot, { input: '10.0.0.1' })).toEqual([]);
  expect(await offered(testBot({ NETDESK_RDAP_URL: 'off' }), {})).toEqual([]);
  expect(rdap.asked).toEqual([]);
});
