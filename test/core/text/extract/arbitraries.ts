import fc from 'fast-check';
import { expandIp, formatIp } from '../../../../src/core/address/ip.js';
import type { ValueType } from '../../../../src/core/text/extract/values.js';
import { FIXTURE_LINES } from './fixture-lines.js';

export type Planted = { type: ValueType; written: string; value: string };

const as = (type: ValueType, value: string, written = value): Planted => ({ type, written, value });
const octets = fc.tuple(fc.integer({ min: 1, max: 223 }), fc.nat(255), fc.nat(255), fc.nat(255));
const ipv4 = octets.map((parts) => parts.join('.'));
const group = fc.oneof(fc.constant(0), fc.nat(0xffff));
const ipv6 = fc
  .tuple(fc.integer({ min: 0x2400, max: 0x2c0f }), fc.array(group, { minLength: 7, maxLength: 7 }))
  .map(([first, rest]) => ({
    version: 6 as const,
    value: rest.reduce((value, next) => (value << 16n) | BigInt(next), BigInt(first)),
  }));
const mac = fc.uint8Array({ minLength: 5, maxLength: 5 }).map((bytes) => `0a${Buffer.from(bytes).toString('hex')}`);
const host = fc
  .tuple(fc.stringMatching(/^h[a-z0-9]{0,8}(-[a-z0-9]{1,4})?$/), fc.constantFrom('com', 'org', 'co.uk', 'de', 'lan'))
  .map(([label, suffix]) => `${label}.example.${suffix}`);
const colons = (hex: string) => hex.replace(/..(?!$)/g, '$&:');

/** A value of any type, in any of the ways that it may be written. */
export const planted: fc.Arbitrary<Planted> = fc.oneof(
  ipv4.map((value) => as('ipv4', value)),
  ipv4.map((value) => as('ipv4', value, `${value}:443`)),
  ipv4.map((value) => as('ipv4', value, value.replaceAll('.', '[.]'))),
  fc.tuple(ipv4, fc.integer({ min: 1, max: 32 })).map((parts) => as('cidr', parts.join('/'))),
  ipv6.map((ip) => as('ipv6', formatIp(ip))),
  ipv6.map((ip) => as('ipv6', formatIp(ip), expandIp(ip).toUpperCase())),
  ipv6.map((ip) => as('ipv6', formatIp(ip), expandIp(ip).replace(/\b0{1,3}(?=\w)/g, ''))),
  ipv6.map((ip) => as('ipv6', formatIp(ip), `[${formatIp(ip)}]:22`)),
  mac.map((hex) => as('mac', colons(hex))),
  mac.map((hex) => as('mac', colons(hex), colons(hex).replaceAll(':', '-').toUpperCase())),
  mac.map((hex) => as('mac', colons(hex), hex.replace(/.{4}(?!$)/g, '$&.'))),
  host.map((name) => as('host', name, name.toUpperCase())),
  host.map((name) => as('email', `dana.page+x@${name}`)),
  host.map((name) => as('url', `https://${name}/a/b?c=d%20e`)),
);

const SCRAPS = [
  ...['1', '10', '192', '255', '0', '00', 'ab', 'fe80', '2001', 'db8', 'ffff', 'a', 'x', 'v', 'com', 'py', 'example'],
  ...['.', '.', '.', ':', ':', '::', '-', '_', '/', '@', ' ', '\n', '=', '[', ']', '(', ')', '"', "'", ',', '%', '\\'],
  ...[
    '10.0.0.1',
    '192.0.2.7',
    'a.com',
    '00:1a:2b',
    '001a2b3c4d5e',
    'http://',
    'MAC ',
    'version ',
    '/24',
    'é',
    '日',
    '😀',
  ],
  ...['[.]', '[at]', '\\n', '%40', '%20', '&amp;', '\x1b[0m'],
];

/** The pieces that values are made of, thrown together. */
export const jumble = fc.array(fc.constantFrom(...SCRAPS), { maxLength: 60, size: 'max' }).map((all) => all.join(''));

export const log = fc
  .array(fc.oneof(jumble, fc.constantFrom(...FIXTURE_LINES.map(({ line }) => line))), { maxLength: 12 })
  .map((lines) => lines.join('\n'));
