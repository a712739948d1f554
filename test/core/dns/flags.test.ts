import dnsPacket, { type Packet } from 'dns-packet';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as z from 'zod';
import { resolveAddresses } from '../../../src/core/dns/addresses.js';
import { resolverOf } from '../../../src/core/dns/resolver.js';
import { storeOf } from '../../../src/core/store/open-store.js';
import { testBot } from '../../support/bot.js';
import { startFakeDns } from '../../support/fake-dns.js';

const name = 'host.example.test';
const [SERVFAIL, NXDOMAIN] = [2, 3];
const answers = [{ name, type: 'A', ttl: 60, data: '192.0.2.1' }] as Packet['answers'];
const authorities = [
  { name: 'example.test', type: 'SOA', ttl: 60, data: { mname: 'ns', rname: 'admin', minimum: 30 } },
] as Packet['authorities'];
const withOption = (code: number, data: string) =>
  [{ type: 'OPT', name: '.', options: [{ code, data: Buffer.from(data, 'latin1') }] }] as Packet['additionals'];

async function botBefore(reply: (query: Packet) => Packet) {
  const fake = await startFakeDns((query, send) => send(reply(query)));
  const bot = testBot({ NETDESK_DNS_SERVERS: fake.server });
  onTestFinished(async () => void (await Promise.all([bot.close(), fake.stop()])));
  return { ...bot, fake };
}

describe('extended errors', () => {
  it('do not let a blocked name pass for a missing one', async () => {
    const bot = await botBefore(() => ({ flags: NXDOMAIN, authorities, additionals: withOption(15, '\0\x0fads\n') }));
    const { text, reply, exitCode } = await bot.ask(`dns ${name}`);
    expect(text).toMatch(/^host.example.test is blocked by the DNS server.*\(blocked: ads\)/s);
    expect(text).not.toContain('does not exist');
    expect([reply.state, exitCode]).toEqual(['blocked', 1]);
    const { queries } = await bot.json(['dns', name]);
    expect(queries[0]).toMatchObject({ cached: true, extendedErrors: [{ code: 15, name: 'blocked', text: 'ads' }] });
    expect((await bot.ask(`ping ${name}`)).reply.title).toContain('blocks host.example.test');
  });

  it('do not let a stale answer pass for a fresh one', async () => {
    const bot = await botBefore(() => ({ answers, additionals: withOption(15, '\0\x03') }));
    expect((await bot.ask(`dns ${name} A`)).reply.title).toBe(`${name} is 192.0.2.1, but the answer is stale`);
  });
});

it('sends each flag, and caches no flagged answer under the key of another', async () => {
  const bot = await botBefore(() => ({ answers, additionals: withOption(8, '\0\x01\x14\x10\xc0\0\0') }));
  const flags = ['', '--cd', '--dnssec', '--no-recurse', '--nsid', '--subnet 192.0.2.77/20', '--subnet 2001:db8::/33'];
  for (const flag of flags) await bot.ask(`dns ${name} A ${flag}`);
  const sent = bot.fake.queries.map(({ flag_rd, flag_cd, additionals: [opt] }) => [
    flag_rd,
    flag_cd,
    opt.flag_do,
    ...opt.options.map(({ code, data }) => `${code}:${data.toString('hex')}`),
  ]);
  expect(sent).toEqual([
    [true, false, false],
    [true, true, false],
    [true, false, true],
    [false, false, false],
    [true, false, false, '3:'],
    [true, false, false, '8:00011400c00000'],
    [true, false, false, '8:0002210020010db800'],
  ]);
  const { text, reply } = await bot.ask(`dig ${name} +subnet=192.0.2.77/20 +cd`);
  expect(text).toContain('192.0.0.0/20, the answer holds for /16');
  expect(reply.buttons[0].argv).toEqual(['dns', name, 'A', '--cd', '--subnet=192.0.0.0/20', '--fresh']);
});

it('tells an alias that a resolver followed from one that a name server did not', async () => {
  const alias = [{ name, type: 'CNAME', ttl: 60, data: 'other.test' }] as Packet['answers'];
  for (const [flags, finding] of [
    [dnsPacket.RECURSION_AVAILABLE, 'no-type'],
    [0, 'alias'],
  ] as const) {
    const bot = await botBefore(() => ({ flags, answers: alias }));
    expect((await bot.json(['dns', name, 'MX'])).queries[0].finding).toBe(finding);
  }
});

it('has a state that does not change with the order of the records', async () => {
  const two = ['192.0.2.2', '192.0.2.1'].map((data) => ({ ...answers[0], data })) as Packet['answers'];
  const bot = await botBefore(() => ({ answers: two }));
  expect((await bot.ask(`dns ${name} A`)).reply.state).toBe('192.0.2.1, 192.0.2.2');
});

describe('the addresses of a name', () => {
  const six = [{ name, type: 'AAAA', ttl: 60, data: '2001:db8::1' }] as Packet['answers'];

  it.each<[string, Packet, Packet, number[], string?]>([
    ['both families', { answers }, { answers: six }, [4, 6]],
    ['one family where the other fails', { flags: SERVFAIL }, { answers: six }, [6]],
    ['no such name', { flags: NXDOMAIN }, { flags: NXDOMAIN }, [], 'no-such-name'],
    ['no address', { authorities }, { authorities }, [], 'no-address'],
    ['a failure beside an empty answer', { authorities }, { flags: SERVFAIL }, [], 'resolver-failure'],
  ])('%s', async (_, a, aaaa, versions, reason) => {
    const { services } = await botBefore((query) => (query.questions[0].type === 'A' ? a : aaaa));
    const { ips, missing } = await resolveAddresses(services.use(resolverOf), name, {
      signal: new AbortController().signal,
    });
    expect([ips.map(({ version }) => version), missing?.reason]).toEqual([versions, reason]);
  });
});

describe('the cache entries that version 0.1 shares', () => {
  const record = z.object({ name: z.string(), type: z.string(), ttl: z.number(), value: z.string() });
  const releasedAnswer = z.object({
    ...Object.fromEntries(['name', 'type', 'status', 'server'].map((key) => [key, z.string()])),
    finding: z.enum(['records', 'alias', 'no-name', 'no-type', 'failure']),
    problem: z.string().nullable(),
    transport: z.string().nullable(),
    timeMs: z.number().nullable(),
    authoritative: z.boolean(),
    authenticated: z.boolean(),
    aliases: z.array(z.string()),
    records: z.array(record),
    soa: record.nullable(),
  });

  it('have the same key for a plain query, and are read both ways', async () => {
    const bot = await botBefore(() => ({ answers }));
    const store = bot.services.use(storeOf);
    const key = `cache:dns:udp://127.0.0.1@${bot.fake.server} ${name} A`;
    await bot.ask(`dns ${name} A`);
    const { at, value } = JSON.parse(await store.get(key));
    // Parsing drops the keys that version 0.1 does not write.
    await store.set(key, JSON.stringify({ at, value: releasedAnswer.parse(value) }), 60_000);
    const { queries } = await bot.json(['dns', name, 'A']);
    expect(queries).toMatchObject([
      { cached: true, records: [{ value: '192.0.2.1' }], extendedErrors: [], authority: [] },
    ]);
  });

  it('are read for a ping', async () => {
    const bot = await botBefore(() => ({}));
    const value = {
      sent: 1,
      replies: [],
      misses: [{ seq: 1, reason: 'refused', from: null }],
      duplicates: 0,
      unsent: null,
    };
    await bot.services
      .use(storeOf)
      .set('cache:ping:127.0.0.1 9 1 56 4000 250', JSON.stringify({ at: Date.now(), value }), 5000);
    expect((await bot.json(['ping', '127.0.0.1:9', '-c', '1'])).hosts).toMatchObject([
      { cached: true, state: 'refused', mtu: null },
    ]);
  });
});
