import { createSocket } from 'node:dgram';
import dnsPacket, { type Packet } from 'dns-packet';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseIp } from '../../../src/core/address/ip.js';
import { reverseNames } from '../../../src/core/dns/reverse.js';
import { testBot } from '../../support/bot.js';
import { NO_RESOLVER } from '../../support/cli.js';
import { replyTo, startFakeDns } from '../../support/fake-dns.js';

const NAME = 'host.example.test';
const [FORMERR, SERVFAIL, NXDOMAIN] = [1, 2, 3];
const address = (data: string, more = {}): Packet => ({ answers: [{ name: NAME, type: 'A', ttl: 60, data, ...more }] });
const soa = (ttl: number, minimum: number): Packet['authorities'] => [
  { name: 'example.test', type: 'SOA', ttl, data: { mname: 'ns', rname: 'admin', minimum } },
];

type Handler = Parameters<typeof startFakeDns>[0];

async function botBefore(...handlers: Handler[]) {
  const fakes = await Promise.all(handlers.map(startFakeDns));
  const bot = testBot({ NETDESK_DNS_SERVERS: fakes.map(({ server }) => server).join() });
  const lookUp = async (extras = {}, name = NAME) => (await bot.json(['dns', name, 'A'], extras)).queries[0];
  const stop = () => Promise.all([bot.close(), ...fakes.map((fake) => fake.stop())]);
  return { ...bot, fakes, lookUp, stop };
}

describe.concurrent('the DNS client', () => {
  /** Each test gets its own servers. */
  function check(
    title: string,
    handlers: Handler[],
    body: (bot: Awaited<ReturnType<typeof botBefore>>) => Promise<void>,
  ) {
    it(title, async () => {
      const bot = await botBefore(...handlers);
      await body(bot).finally(bot.stop);
    });
  }

  const forger: Handler = (query, send, client) => {
    const stranger = createSocket('udp4');
    stranger.send(replyTo(query, address('203.0.113.1')), client.port, client.address, () => {
      stranger.close();
      send({ ...address('203.0.113.2'), id: query.id ^ 1 });
      send({ ...address('203.0.113.3'), questions: [{ name: 'other.test', type: 'A' }] });
      send({ ...address('203.0.113.4'), questions: [{ name: NAME, type: 'TXT' }] });
      send({ ...address('203.0.113.5'), questions: [] });
      send({ ...address('203.0.113.6'), type: 'query' });
      send(replyTo(query, address('203.0.113.7')).subarray(0, -1));
      send({ answers: [...address('192.0.2.1').answers, ...address('203.0.113.8', { name: 'bank.test' }).answers] });
    });
  };
  check('takes only the reply whose source, id and question match', [forger], async ({ lookUp }) => {
    expect((await lookUp()).records).toEqual([{ name: NAME, type: 'A', ttl: 60, value: '192.0.2.1' }]);
  });

  check('tries a silent server twice, then says so', [() => {}], async ({ json, fakes }) => {
    const { queries, error } = await json(['dns', NAME, 'A']);
    expect(queries[0].status).toBe('TIMEOUT');
    expect(error).toEqual({ code: 'timeout', message: `The DNS server ${fakes[0].server} did not answer.` });
    expect(fakes[0].queries).toHaveLength(2);
  });

  const broken: Handler = (query, send) => send(replyTo(query, address('192.0.2.1')).subarray(0, -1));
  check('tells a broken reply from silence', [broken], async ({ lookUp }) => {
    expect((await lookUp()).problem).toContain('sent a broken reply (it ends too soon)');
  });

  const failing: Handler = (_, send) => send({ flags: SERVFAIL });
  const working: Handler = (query, send) => send(address('192.0.2.1', { name: query.questions[0].name }));
  check(
    'moves on to the next server, and asks a silent one last',
    [() => {}, failing, working],
    async ({ lookUp, fakes }) => {
      expect(await lookUp()).toMatchObject({ status: 'NOERROR', server: fakes[2].server });
      await lookUp({}, 'other.test');
      expect(fakes.map(({ queries }) => queries.length)).toEqual([1, 2, 2]);
    },
  );

  const bogus: Handler = (_, send) => {
    const options = [{ code: 15, data: Buffer.from('\0\x07key 1\0') }];
    send({ flags: SERVFAIL, additionals: [{ type: 'OPT', name: '.', options } as never] });
  };
  check("passes on a server's reason for failing, and does not cache it", [bogus], async ({ lookUp }) => {
    await lookUp();
    const problem = expect.stringContaining('failed to find an answer (SERVFAIL, signature expired: key 1)');
    expect(await lookUp()).toMatchObject({ status: 'SERVFAIL', cached: false, problem });
  });

  const ancient: Handler = (query, send) =>
    send(query.additionals.length > 0 ? { flags: FORMERR, questions: [] } : address('192.0.2.1'));
  check('asks again without EDNS', [ancient], async ({ lookUp }) => {
    expect((await lookUp()).status).toBe('NOERROR');
  });

  const truncating: Handler = (_, send) => send({ ...address('192.0.2.1'), flags: dnsPacket.TRUNCATED_RESPONSE });
  check('never passes off a cut answer as whole', [truncating], async ({ lookUp }) => {
    expect(await lookUp()).toMatchObject({ records: [], problem: expect.stringContaining('too long for UDP') });
  });

  const slow: Handler = (_, send) => setTimeout(send, 300, address('192.0.2.1', { ttl: 0 }));
  check('sends one query for many who ask at once', [slow], async ({ lookUp, fakes }) => {
    const answers = await Promise.all(Array.from({ length: 20 }, () => lookUp()));
    expect(answers.every(({ status }) => status === 'NOERROR')).toBe(true);
    expect(fakes[0].queries).toHaveLength(1);
  });

  for (const [what, reply, cached] of [
    ['a missing name with its SOA', { flags: NXDOMAIN, authorities: soa(60, 60) }, true],
    ['a missing type with its SOA', { authorities: soa(60, 60) }, true],
    ['a missing name with no SOA', { flags: NXDOMAIN }, false],
    ['an SOA whose minimum is 0', { flags: NXDOMAIN, authorities: soa(60, 0) }, false],
    ['an SOA whose TTL is 0', { flags: NXDOMAIN, authorities: soa(0, 60) }, false],
    ['a TTL with its top bit set', address('192.0.2.1', { ttl: 2 ** 31 }), false],
    ['records of another name', address('192.0.2.1', { name: 'bank.test' }), false],
    ['an alias of itself', address(NAME, { type: 'CNAME' }), false],
  ] as const) {
    check(`${cached ? 'caches' : 'does not cache'} ${what}`, [(_, send) => send(reply)], async ({ lookUp }) => {
      await lookUp();
      expect((await lookUp()).cached).toBe(cached);
    });
  }

  const onlyA: Handler = (query, send) => query.questions[0].type === 'A' && send(address('192.0.2.1'));
  check('shows what it has when it is stopped', [onlyA], async ({ ask, lookUp }) => {
    await lookUp();
    const { text, exitCode } = await ask(`dns ${NAME}`, { signal: AbortSignal.timeout(300) });
    expect(text).toMatch(/is 192\.0\.2\.1.*No answer for host.example.test AAAA.*was stopped/s);
    expect(exitCode).toBe(2);
  });

  check('gives up on reverse names when the resolver is down', [() => {}], async ({ services, fakes }) => {
    const ips = Array.from({ length: 250 }, (_, index) => parseIp(`192.0.2.${index}`));
    let failures = 0;
    await reverseNames(services, ips, { signal: new AbortController().signal, onFailure: () => failures++ });
    expect(failures).toBe(250);
    expect(fakes[0].queries.length).toBeLessThan(130);
  });
});

it('passes over a closed port at once', async () => {
  const fake = await startFakeDns((_, send) => send(address('192.0.2.1')));
  const bot = testBot({ NETDESK_DNS_SERVERS: `${NO_RESOLVER},${fake.server}` });
  onTestFinished(async () => void (await Promise.all([bot.close(), fake.stop()])));
  expect((await bot.json(['dns', NAME, 'A'])).queries[0].server).toBe(fake.server);
});
