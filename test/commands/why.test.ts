import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CAUSES } from '../../src/core/diagnosis/findings.js';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';
import { startFakeDns } from '../support/fake-dns.js';
import { createLab } from '../support/lab.js';
import { serveInside } from '../support/namespace.js';
import { freePort } from '../support/ports.js';
import { lacks } from '../support/tools.js';
import { askBuiltBot, judge, loopbackServers } from '../support/web.js';
import { createWebLab, WEB_LAB_TOOLS } from '../support/web-lab.js';

/** curl's exit codes. */
const [WORKS, NO_NAME, NO_CONNECTION, HTTP_ERROR, TIMED_OUT, BAD_HANDSHAKE, TOO_MANY_REDIRECTS, BAD_CERTIFICATE] = [
  0, 6, 7, 22, 28, 35, 47, 60,
];
const CUT_OFF = 18;

/** A target (`~` is .example.test), its cause, words of the first line, the first button, and what curl makes of it. */
const CASES: [string, string | null, string, string?, number?][] = [
  ['https://www~', null, 'is up at both addresses: it answers 200 OK', undefined, WORKS],
  ['https://shy~', null, 'is up', undefined, WORKS],
  ['https://far6~', null, 'is up', undefined, WORKS],
  ['https://shy~/status/404', null, 'answers 404 Not Found'],
  ['https://shy~/to/http://plain~/', null, 'answers 200 OK', undefined, WORKS],
  ['plain~', null, 'answers 200 OK'],
  ['router~', null, 'answers pings'],
  ['filtered~', null, 'answers pings'],
  ['10.9.1.1', null, 'answers 200 OK'],
  ['shy~:5432', null, 'accepts connections', 'tls shy~:5432'],
  ['shy~ 5432', null, 'shy.example.test:5432 is up', 'tls shy~:5432'],
  ['plain~:8080', null, 'answers 200 OK'],
  ['http://plain~/stream', null, 'but its body is slow or does not end'],
  ['imaps://shy~', null, 'has a valid certificate'],
  ['https://nope~', 'no-such-name', 'Check the spelling', 'dns nope~', NO_NAME],
  ['https://dangling~', 'no-such-name', 'is an alias of gone.example.test', 'dns dangling~', NO_NAME],
  ['github', 'no-such-name', 'Give the full name', 'dns github'],
  ['https://mail~', 'no-address', "the domain's owner", 'dns mail~', NO_NAME],
  ['blocked~', 'no-address', 'DNS filters', 'dns blocked~'],
  ['https://www.bogus.test', 'dnssec', 'repair its signatures', 'dns www.bogus.test', NO_NAME],
  ['https://www.lame.test', 'resolver-failure', "check the domain's name servers", 'dns www.lame.test', NO_NAME],
  ['https://unrouted~', 'no-route', "The bot's operator", 'trace 172.16.0.1', NO_CONNECTION],
  ['https://unreachable~', 'no-route', 'the router 10.0.2.2', 'trace 10.9.0.4', NO_CONNECTION],
  ['https://barred~', 'no-route', "The bot's operator", 'trace 10.9.1.14', NO_CONNECTION],
  ['barred~', 'no-route', 'The bot cannot connect', 'trace 10.9.1.14'],
  ['looping~', 'no-route', 'routing loop', 'trace 10.8.0.1'],
  ['2001:db8::1', 'no-route', 'has no route', 'trace 2001:db8::1'],
  ['https://silent~', 'host-silent', 'does not answer pings or port 443', 'trace 10.9.0.2', TIMED_OUT],
  ['silent~', 'host-silent', 'ports 443 and 80', 'trace 10.9.0.2'],
  ['unplugged~:22', 'host-silent', "on the bot's own link", 'trace 10.0.1.99'],
  ['dead-pool~', 'host-silent', 'It fails at both addresses. dead-pool.example.test (10.9.0.2)', 'trace 10.9.0.2'],
  ['https://router~', 'port-closed', 'refuses connections on port 443', 'ping 10.9.0.1:443', NO_CONNECTION],
  ['shy~:22', 'port-closed', 'port 22', 'ping 10.9.1.2:22'],
  ['far6-closed~:443', 'port-closed', '(10.9.0.1)', 'ping 10.9.0.1:443'],
  ['https://filtered~', 'port-filtered', 'are dropped', 'ping 10.9.1.5:443', TIMED_OUT],
  ['https://rejecting~', 'port-filtered', 'are rejected', 'ping 10.9.1.6:443', NO_CONNECTION],
  ['walled~:443', 'port-filtered', 'its own firewall', 'ping 10.9.1.9:443'],
  ['https://garbled~', 'tls-handshake', 'not with TLS', 'tls garbled~:443 --address 10.9.1.8', BAD_HANDSHAKE],
  ['https://stalled~', 'tls-handshake', 'did not finish', 'tls stalled~:443 --address 10.9.1.7', TIMED_OUT],
  ['https://weak~', 'tls-handshake', 'weak key exchange', 'tls weak~:443 --address 10.9.1.12', BAD_HANDSHAKE],
  ['mutual~', 'tls-handshake', 'The bot has none', 'tls mutual~:443 --address 10.9.1.10'],
  ['https://10.9.1.11', 'tls-handshake', 'ask again with the name', 'tls 10.9.1.11:443', BAD_HANDSHAKE],
  ['https://by-name~', null, 'is up', undefined, WORKS],
  ['https://early~', 'certificate', "the bot's clock", 'tls early~:443 --address 10.9.1.13', BAD_CERTIFICATE],
  ['https://expired~', 'certificate', 'must renew it', 'tls expired~:443 --address 10.9.1.3', BAD_CERTIFICATE],
  [
    'https://10.9.1.1',
    'certificate',
    '(wrong name). Few certificates list an address',
    'tls 10.9.1.1:443',
    BAD_CERTIFICATE,
  ],
  ['expired~:993', 'certificate', 'expired', 'tls expired~:993 --address 10.9.1.3'],
  ['https://shy~/mute', 'no-response', 'no complete answer', 'http https://shy~/mute --address 10.9.1.2', TIMED_OUT],
  ['http://plain~/cut', 'no-response', 'breaks after 1 byte', 'http http://plain~/cut --address 10.9.1.4', CUT_OFF],
  [
    'https://shy~/loop',
    'redirect-loop',
    'redirect rules',
    'http https://shy~/loop --address 10.9.1.2',
    TOO_MANY_REDIRECTS,
  ],
  [
    'https://shy~/status/502',
    'http-error',
    'behind its proxy',
    'http https://shy~/status/502 --address 10.9.1.2',
    HTTP_ERROR,
  ],
  [
    'https://shy~/to/https://expired~/',
    'certificate',
    'redirects, and then',
    'tls expired~:443 --address 10.9.1.3',
    BAD_CERTIFICATE,
  ],
  ['https://shy~/to/https://filtered~/', 'port-filtered', 'redirects, and then', 'ping 10.9.1.5:443', TIMED_OUT],
  ['https://shy~/to/https://www.bogus.test/', 'dnssec', 'redirects, and then', 'dns www.bogus.test', NO_NAME],
  ['pool~', 'some-addresses', 'at only 2 of its 3 addresses', 'trace 10.9.0.2'],
  ['stale-pool~', 'some-addresses', 'At 10.9.1.3,', 'tls stale-pool~:443 --address 10.9.1.3'],
  ['idle-pool~', 'some-addresses', 'refuses connections', 'ping 10.9.0.1:443'],
  ['half~', 'some-addresses', 'works over IPv4, but not over IPv6', 'trace fd00:9::2'],
  ['half~ -4', null, 'is up'],
];

const full = (text?: string) => text?.replaceAll('~', '.example.test');

describe.skipIf(lacks(...WEB_LAB_TOOLS))('in a lab with one thing broken at a time', () => {
  let lab: Awaited<ReturnType<typeof createWebLab>>;
  let answers: Awaited<ReturnType<typeof askBuiltBot>>;
  const curlExitCodes = new Map<string, number>();
  const askAll = (targets: string[], env = {}, role = 'operator') =>
    askBuiltBot(
      Object.fromEntries(targets.map((target) => [target, `why ${full(target)}`])),
      { ...lab.env, ...env },
      { prefix: lab.prefix, role },
    );

  beforeAll(async () => {
    lab = await createWebLab();
    answers = await askAll(CASES.map(([target]) => target));
    const judged = CASES.filter((row) => row[4] !== undefined).map(async ([target, , , , expected]) => {
      const curl = ['curl', '-qsfL', '--cacert', lab.authority.file, '--max-time', expected === TIMED_OUT ? '3' : '30'];
      curlExitCodes.set(target, (await judge([...lab.prefix, ...curl, full(target)])).exitCode);
    });
    await Promise.all(judged);
  }, 120_000);
  afterAll(() => lab?.close());

  test('every cause has a case', () => {
    expect(new Set(CASES.map(([, cause]) => cause))).toEqual(new Set([null, ...CAUSES]));
  });

  test.each(CASES.map((row) => [row[0], row[1], row] as const))(
    '%s: %s',
    (target, cause, [, , words, firstButton, curlExitCode]) => {
      const { data, title, exitCode, buttons, parts } = answers[target];
      expect(data).toMatchObject({ ok: cause === null, cause });
      expect([title, exitCode, buttons[0]]).toEqual([expect.stringContaining(words), cause ? 1 : 0, full(firstButton)]);
      expect(data.steps.at(-1).ok).toBe(cause === null);
      expect(data.steps.every(({ ok }) => ok)).toBe(cause === null);
      expect(curlExitCodes.get(target)).toBe(curlExitCode);
      // Chat cuts a longer title, and a phone wraps a longer line.
      expect(title.length).toBeLessThanOrEqual(300);
      expect(parts[0].text.split('\n').filter((line) => line.length > 48)).toEqual([]);
    },
  );

  test('the checklist has each step with its time, and the state is free of times', () => {
    const { data, state } = answers['https://www~'];
    expect(data.steps.map(({ step, timeMs }) => `${step} ${timeMs > 0}`)).toEqual([
      'dns true',
      'route false',
      'ping true',
      'port true',
      'tls true',
      'http true',
    ]);
    expect([state, answers['https://router~'].state, answers['pool~'].state]).toEqual([
      'up',
      'port closed',
      'partly down (10.9.0.2)',
    ]);
  });

  test('each address has its own verdict, and a family that the bot cannot reach is only noted', () => {
    expect(answers['dead-pool~'].data.addresses.map(({ cause }) => cause)).toEqual(['host-silent', 'certificate']);
    expect(answers['https://far6~'].data.addresses).toEqual([
      { address: '10.9.1.1', ok: true, cause: null },
      { address: '2001:db8::1', ok: null, cause: null },
    ]);
    expect(answers['https://far6~'].text).toContain('IPv6 was not tested');
  });

  test('a handshake that stalls offers the search for the MTU, and no step both passes and fails', () => {
    expect(answers['https://stalled~'].buttons[1]).toBe('ping 10.9.1.7 --mtu');
    expect(answers['mutual~'].data.steps.filter(({ step }) => step === 'tls')).toHaveLength(1);
  });

  test('a short name alone need not be in the certificate, but in a URL it must', async () => {
    // The lab's resolv.conf has the search domain.
    const short = await askAll(['shy', 'https://shy'], { NETDESK_DNS_SERVERS: '' });
    expect([short.shy.data.cause, short['https://shy'].data.cause]).toEqual([null, 'certificate']);
    expect(short.shy.text).toContain('not for shy');
  });

  test('where only the A lookup fails and the bot has no IPv6 route, the cause is the lookup', async () => {
    const dnsPacket = JSON.stringify(createRequire(import.meta.url).resolve('dns-packet'));
    const stop = await serveInside(
      lab.bot,
      `const [packet, socket] = [require(${dnsPacket}), require('dgram').createSocket('udp4')];
      socket.on('message', (bytes, { port }) => {
        const { id, questions: [question] } = packet.decode(bytes);
        const rest = question.type === 'AAAA' ? { answers: [{ ...question, data: '2001:db8::1' }] } : { flags: 2 };
        socket.send(packet.encode({ type: 'response', id, questions: [question], ...rest }), port);
      }).bind(5353, '127.0.0.1', () => console.log('ready'));`,
    );
    onTestFinished(stop);
    const { 'www~': answer } = await askAll(['www~'], { NETDESK_DNS_SERVERS: '127.0.0.1:5353' });
    expect([answer.data.cause, answer.title]).toEqual(['resolver-failure', expect.stringContaining('The A lookup')]);
  });

  test('dig agrees on which failure is DNSSEC, and an extended error is named', async () => {
    const statusOf = async (...words: string[]) =>
      /status: (\w+)/.exec((await judge([...lab.prefix, 'dig', '-r', '@127.0.0.53', ...words])).output)[1];
    expect([await statusOf('www.bogus.test'), await statusOf('www.bogus.test', '+cd')]).toEqual([
      'SERVFAIL',
      'NOERROR',
    ]);
    expect([await statusOf('www.lame.test'), await statusOf('www.lame.test', '+cd')]).toEqual(['SERVFAIL', 'SERVFAIL']);
    const explained = await askAll(['www.bogus.test', 'www.lame.test'], { NETDESK_DNS_SERVERS: '127.0.0.54' });
    expect(explained['www.bogus.test'].title).toMatch(/fails DNSSEC validation \(.+\)/);
    expect(explained['www.lame.test'].data.cause).toBe('resolver-failure');
  });

  test('from chat, no packet goes to an address that the policy refuses', async () => {
    const watched = '{ 10.9.0.2, 10.9.1.4 }';
    await lab.bot.sh(
      `nft 'table ip watch { chain out { type filter hook output priority 0; ip daddr ${watched} counter; }; }'`,
    );
    const chat = await askAll(
      ['silent~', 'pool~', 'https://shy~/to/http://plain~/'],
      { NETDESK_PROBE_ALLOW: '10.9.1.0/30' },
      'trusted',
    );
    const [refused, partly, redirected] = Object.values<typeof chat>(chat);
    expect(refused.data.error.code).toBe('refused');
    expect(partly).toMatchObject({ data: { ok: true }, text: expect.stringContaining('10.9.0.2 was not tried') });
    expect(redirected).toMatchObject({
      data: { ok: true },
      text: expect.stringContaining('redirect was not followed'),
    });
    expect(await lab.bot.sh('nft list table ip watch')).toContain('packets 0 ');
  });

  test('without the right to ping, it says what it cannot tell', async () => {
    const { prefix, close } = await createLab('none');
    onTestFinished(close);
    const { filtered, closed } = await askBuiltBot(
      { filtered: 'why 10.9.0.1:81', closed: 'why 10.9.0.1' },
      {},
      { prefix },
    );
    expect(filtered).toMatchObject({ data: { cause: 'host-silent' }, text: expect.stringContaining('cannot tell') });
    expect(closed.title).toBe('10.9.0.1 is up: it answers, by refusing connections');
  });
});

describe('with a resolver on loopback', () => {
  const SERVFAIL = 2;
  async function botWith(handle: Parameters<typeof startFakeDns>[0], servers = 1) {
    const resolvers = await Promise.all(Array.from({ length: servers }, () => startFakeDns(handle)));
    const bot = testBot({ NETDESK_DNS_SERVERS: resolvers.map(({ server }) => server).join() });
    onTestFinished(() => void [bot.close(), ...resolvers.map(({ stop }) => stop())]);
    return { bot, queries: resolvers[0].queries };
  }

  test('the name is resolved once for each request, and never from the cache', async () => {
    const { bot, queries } = await botWith(({ questions: [{ name, type }] }, send) =>
      send({ answers: type === 'A' ? [{ name, type, ttl: 300, data: '127.0.0.1' }] : [] }),
    );
    const line = ['why', `https://www.example.test:${await freePort()}/?token=hush`];
    expect((await bot.json(line)).cause).toBe('port-closed');
    expect(JSON.stringify((await bot.ask(line)).reply)).not.toContain('hush');
    expect(queries.map(({ questions }) => questions[0].type).sort()).toEqual(['A', 'A', 'AAAA', 'AAAA']);
  });

  test('a service on only one of the two addresses of localhost is up', async () => {
    const servers = loopbackServers();
    const bot = testBot();
    onTestFinished(() => void [servers.close(), bot.close()]);
    expect((await bot.json(['why', `localhost:${await servers.listen(createServer())}`])).ok).toBe(true);
  });

  test('a failure that passes by chance is not taken for DNSSEC', async () => {
    let failures = 2;
    const { bot } = await botWith((_, send) => send({ flags: failures-- > 0 ? SERVFAIL : 0 }));
    expect((await bot.json(['why', 'www.example.test'])).cause).toBe('resolver-failure');
  });

  test('four silent resolvers, which would take 20 seconds, do not hold the answer up', async () => {
    const { bot } = await botWith(() => {}, 4);
    const { cause, steps, advice } = await bot.json(['why', 'www.example.test']);
    expect([cause, advice]).toEqual(['resolver-failure', expect.stringContaining('says nothing about the host')]);
    expect(steps[0].timeMs).toBeLessThan(15_000);
  });

  test.each([
    ['why localhost', STRANGER, 'refused'],
    ['why 127.0.0.1:9', CHAT_CALLER, 'refused'],
    ['why gopher://localhost', CHAT_CALLER, 'usage'],
    ['why 10.0.0.0/24', CHAT_CALLER, 'invalid'],
    ['why 127.0.0.1:22 23', CHAT_CALLER, 'usage'],
    ['why 127.0.0.1 -6', CHAT_CALLER, 'usage'],
  ])('%s is turned down', async (line, caller, code) => {
    expect((await testBot().ask(line, { caller })).reply.data).toMatchObject({ error: { code } });
  });
});
