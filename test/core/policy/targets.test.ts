import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockAround, parseBlock } from '../../../src/core/address/block.js';
import { formatIp, type Ip, parseIp } from '../../../src/core/address/ip.js';
import { permit, policyFor, refusalOf, type TargetPolicy } from '../../../src/core/policy/targets.js';
import { parseRange, planSweep } from '../../../src/core/probe/range.js';
import { parseSettings } from '../../../src/core/settings.js';
import { CHAT_CALLER } from '../../support/bot.js';

const blocks = (text: string) => text.split(' ').filter(Boolean).map(parseBlock);
const policy = (reach: TargetPolicy['reach'], allow = '', deny = ''): TargetPolicy => ({
  reach,
  allow: blocks(allow),
  deny: blocks(deny),
});
const ruleFor = (address: string, rules: TargetPolicy) => refusalOf(parseIp(address), rules)?.rule;
const EVERYTHING = '0.0.0.0/0 ::/0';

/** Every way to write an IPv4 address inside an IPv6 one: mapped, NAT64, local NAT64, 6to4, Teredo. */
function disguisesOf(value: bigint): Ip[] {
  const teredo = (0x20010000n << 96n) | (~value & 0xffffffffn);
  const prefixed = [0xffffn << 32n, 0x64ff9bn << 96n, 0x64ff9b0001n << 80n].map((prefix) => prefix | value);
  return [...prefixed, (0x2002n << 112n) | (value << 80n), teredo].map((one) => ({ version: 6, value: one }));
}

describe('the target policy', () => {
  it('gives chat the public addresses by default, and the terminal all', () => {
    const settings = parseSettings({});
    expect(policyFor(CHAT_CALLER, settings)).toEqual(policy('public'));
    expect(policyFor({ platform: 'terminal', userId: 'operator', role: 'operator' }, settings, 'listed')).toEqual(
      policy('any'),
    );
  });

  it.each(['1.1.1.1', '2606:4700::1111', '::ffff:1.1.1.1', '64:ff9b::1.1.1.1'])('lets chat reach %s', (address) => {
    expect(ruleFor(address, policy('public'))).toBeUndefined();
    expect(ruleFor(address, policy('listed'))).toBe('unlisted');
  });

  it.each(
    '10.0.0.1 127.0.0.1 100.64.0.1 169.254.0.1 192.0.2.1 0.0.0.1 240.0.0.1 ::1 fd00::1 fe80::1%eth0 ::10.0.0.1 ::ffff:127.0.0.1 64:ff9b::10.0.0.1 2002:101:101::1'.split(
      ' ',
    ),
  )('keeps chat from %s until it is allowed', (address) => {
    expect(ruleFor(address, policy('public'))).toBe('unlisted');
    expect(ruleFor(address, policy('public', EVERYTHING))).toBeUndefined();
    expect(ruleFor(address, policy('any'))).toBeUndefined();
  });

  it.each([
    ['169.254.169.254', '169.254.169.254'],
    ['168.63.129.16', '168.63.129.16'],
    ['100.100.100.200', '100.100.100.200'],
    ['fd00:ec2::254', 'fd00:ec2::254'],
    ['::ffff:169.254.169.254', '169.254.169.254'],
    ['64:ff9b::168.63.129.16', '168.63.129.16'],
  ])('wants an entry of its own for the metadata address %s', (address, entry) => {
    expect(ruleFor(address, policy('public', EVERYTHING))).toBe('metadata');
    expect(ruleFor(address, policy('public', entry))).toBeUndefined();
    expect(ruleFor(address, policy('public', entry, EVERYTHING))).toBe('denied');
    expect(ruleFor(address, policy('any'))).toBeUndefined();
  });

  it.each(['0.0.0.0', '::', '::ffff:0.0.0.0', '224.0.0.1', 'ff02::1', '255.255.255.255'])(
    'never sends to %s',
    (address) => {
      expect(ruleFor(address, policy('any'))).toBe('not-a-host');
      expect(ruleFor(address, policy('public', EVERYTHING))).toBe('not-a-host');
    },
  );

  it('denies an address in every disguise, to every caller', () => {
    const reaches = fc.constantFrom('any', 'public', 'listed');
    const property = fc.property(fc.bigInt(0n, 0xffffffffn), fc.nat(32), reaches, (value, prefix, reach) => {
      const rules = { ...policy(reach, EVERYTHING), deny: [blockAround({ version: 4, value }, prefix)] };
      for (const ip of [{ version: 4, value } as const, ...disguisesOf(value)])
        expect(refusalOf(ip, rules)?.rule).toBe('denied');
    });
    fc.assert(property);
  });

  it('lets no IPv6 entry open a private IPv4 address', () => {
    for (const ip of disguisesOf(parseIp('10.0.0.1').value))
      expect(refusalOf(ip, policy('public', '::/0'))?.rule).toBe('unlisted');
  });

  it('names the setting and the range in a refusal, and unmaps what it permits', () => {
    expect(() => permit(parseIp('64:ff9b::10.0.0.1'), policy('public'), 'db.example')).toThrow(
      /^db.example \(64:ff9b::a00:1\) leads to 10.0.0.1, which is not a public.* 10.0.0.1\/32 to NETDESK_PROBE_ALLOW/,
    );
    expect(() => permit(parseIp('10.0.0.1'), policy('any', '', '10.0.0.0/8'))).toThrow(
      'NETDESK_PROBE_DENY lists 10.0.0.0/8',
    );
    expect(permit(parseIp('::ffff:1.1.1.1'), policy('public'))).toEqual(parseIp('1.1.1.1'));
  });
});

describe('the plan of a sweep', () => {
  const plan = (text: string, rules = policy('any')) => planSweep(text.split(' ').map(parseRange), rules, 4096);

  it.each([
    ['10.0.0.77/24', '10.0.0.1', '10.0.0.254', 254],
    ['10.0.0', '10.0.0.1', '10.0.0.254', 254],
    ['10.0.0.*', '10.0.0.1', '10.0.0.254', 254],
    ['10.0.0.0/31', '10.0.0.0', '10.0.0.1', 2],
    ['10.0.0.9', '10.0.0.9', '10.0.0.9', 1],
    ['10.0.0.250-10.0.1.3', '10.0.0.250', '10.0.1.3', 10],
    ['10.0.0.10-19', '10.0.0.10', '10.0.0.19', 10],
    ['10.0.0.5-20 10.0.0.1-9 10.0.0.7', '10.0.0.1', '10.0.0.20', 20],
    ['10.0.0.0/20', '10.0.0.1', '10.0.15.254', 4094],
    ['fd00::/120', 'fd00::', 'fd00::ff', 256],
    ['::ffff:10.0.0.0/127', '10.0.0.0', '10.0.0.1', 2],
  ])('%s', (text, first, last, count) => {
    const addresses = plan(text).targets.map(formatIp);
    expect([addresses[0], addresses.at(-1), addresses.length]).toEqual([first, last, count]);
  });

  it.each([
    ['10.0.0.0/19', '8,190 addresses; a sweep takes at most 4,096 (NETDESK_SWEEP_MAX_HOSTS)'],
    ['::/0', 'NETDESK_SWEEP_MAX_HOSTS'],
    ['10.0.0.9-1', 'ends before it begins'],
    ['10.0.0.1-300', 'above 255'],
    ['10.0.0.1-fd00::1', 'mixes IPv4 and IPv6'],
    ['10.0.0.1 fd00::1', 'separately'],
    ['my-host.example', 'is not a subnet'],
    ['224.0.0.0/24', 'Nothing is left to sweep'],
  ])('refuses %s', (text, message) => {
    expect(() => plan(text)).toThrow(message);
  });

  it('gives chat only what is listed, and names a block that would do', () => {
    expect(() => plan('1.1.1.0/24', policy('listed'))).toThrow(/NETDESK_PROBE_ALLOW.*add 1.1.1.0\/24/);
    expect(() => plan('10.0.0.100-200', policy('listed', '10.0.0.0/25'))).toThrow('add 10.0.0.0/24');
    expect(plan('10.0.0', policy('listed', '10.0.0.0/25 10.0.0.128/25')).targets).toHaveLength(254);
  });

  it('skips denied and metadata addresses inside a range', () => {
    const { targets, skipped } = plan('169.254.169', policy('listed', '169.254.0.0/16', '169.254.169.0/30'));
    expect(targets).toHaveLength(250);
    expect(skipped.map(({ rule }) => rule)).toEqual(['denied', 'denied', 'denied', 'metadata']);
  });
});
