import { quote } from '../words.js';
import { type Reading, valueOrThrow, valueOrUndefined } from './reading.js';

export type IpVersion = 4 | 6;

export interface Ip {
  readonly version: IpVersion;
  readonly value: bigint;
  readonly zone?: string;
}

export function bitsOf(version: IpVersion): number {
  return version === 4 ? 32 : 128;
}

export function maxValueOf(version: IpVersion): bigint {
  return (1n << BigInt(bitsOf(version))) - 1n;
}

/** Strict: four decimal octets, or IPv6 per RFC 4291 with optional brackets and zone. Throws with the reason. */
export function parseIp(text: string): Ip {
  return valueOrThrow(readIp(text), text, 'an IP address');
}

export function tryParseIp(text: string): Ip | undefined {
  return valueOrUndefined(readIp(text));
}

export function readIp(text: string): Reading<Ip> {
  if (text === '') return 'it is empty';
  if (text.includes('/')) return 'it has a prefix length, which makes it a subnet';
  return text.includes(':') ? readIpv6(text) : readIpv4(text);
}

const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
/** An IPv4 address in its canonical form, which is the only one that is read. */
export const DOTTED_IPV4 = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);

function readIpv4(text: string): Reading<Ip> {
  const match = DOTTED_IPV4.exec(text);
  if (!match) return whyNotIpv4(text.split('.'));
  const value = ((Number(match[1]) * 256 + Number(match[2])) * 256 + Number(match[3])) * 256 + Number(match[4]);
  return { version: 4, value: BigInt(value) };
}

function whyNotIpv4(octets: string[]): string {
  if (octets.length === 1) return 'it has neither the dots of IPv4 nor the colons of IPv6';
  for (const [index, octet] of octets.entries()) {
    if (octet === '') return `octet ${index + 1} is empty`;
    if (!/^\d+$/.test(octet)) return `octet ${index + 1} is ${quote(octet)}, not a decimal number`;
  }
  if (octets.length > 4) return `it has ${octets.length} octets, not 4`;
  const tooBig = octets.findIndex((octet) => Number(octet) > 255);
  if (octets.length < 4) return `it has ${octets.length} octets, not 4${tooBig < 0 ? shortReadings(octets) : ''}`;
  if (tooBig >= 0) return `octet ${tooBig + 1} is ${octets[tooBig]}, above 255`;
  return leadingZeroReadings(octets);
}

function shortReadings(octets: string[]): string {
  const zeros = Array<string>(4 - octets.length).fill('0');
  const asHost = [...octets.slice(0, -1), ...zeros, octets.at(-1)].join('.');
  const asNetwork = [...octets, ...zeros].join('.');
  if (asHost === asNetwork) return ` (${asHost}?)`;
  return `, and could mean ${asHost} (as ping reads it) or ${asNetwork} (as a network)`;
}

function leadingZeroReadings(octets: string[]): string {
  const position = octets.findIndex((octet) => /^0\d/.test(octet)) + 1;
  const decimal = octets.map(Number).join('.');
  const octal = octets.map((octet) => Number(/^0\d/.test(octet) ? `0o${octet}` : octet)).join('.');
  if (octal === decimal || octal.includes('NaN')) return `octet ${position} has a leading zero (write ${decimal})`;
  return `octet ${position} has a leading zero, so it could mean ${decimal} (decimal) or ${octal} (octal)`;
}

// [2001:db8::1]:443 or 192.0.2.1:443
export const IP_WITH_PORT = /^(?:\[.*\]|\d+(?:\.\d+){3}):\d+$/;
// 2001:db8::1, with nothing around it
const PLAIN_IPV6 = /^(?<head>[\da-f]{1,4}(?::[\da-f]{1,4}){0,6})::(?<tail>[\da-f]{1,4}(?::[\da-f]{1,4}){0,6})?$/;
// The 0 of 0db8
const LEADING_ZEROS = /\b0{1,3}(?=[\da-f])/g;
// 0:0:0
const ZERO_GROUPS = /\b0(?::0)+\b/g;

/** The usual short form, without the checks that explain a fault. A log may hold many thousands. */
function readPlainIpv6(text: string): Ip | undefined {
  const { head, tail } = PLAIN_IPV6.exec(text)?.groups ?? {};
  if (head === undefined) return undefined;
  const [high, low] = [fourDigitsEach(head), tail ? fourDigitsEach(tail) : ''];
  return high.length + low.length < 32
    ? { version: 6, value: BigInt(`0x${high.padEnd(32 - low.length, '0')}${low}`) }
    : undefined;
}

function fourDigitsEach(groups: string): string {
  let digits = '';
  for (const group of groups.split(':')) digits += group.padStart(4, '0');
  return digits;
}

function readIpv6(text: string): Reading<Ip> {
  const plain = readPlainIpv6(text);
  if (plain) return plain;
  if (IP_WITH_PORT.test(text)) return 'it ends in a port number';
  const [address = '', zone, ...extraZones] = (/^\[.*\]$/.test(text) ? text.slice(1, -1) : text).split('%');
  if (zone !== undefined && (extraZones.length > 0 || !/^[\w.~-]+$/.test(zone))) {
    return 'the zone after "%" is not an interface name or number';
  }
  const groups = readGroups(address);
  if (typeof groups === 'string') return groups;
  const value = BigInt(`0x${groups.map((group) => group.padStart(4, '0')).join('')}`);
  return zone === undefined ? { version: 6, value } : { version: 6, value, zone };
}

function readGroups(address: string): Reading<string[]> {
  if (address.includes(':::')) return 'it has three colons in a row';
  const [head = [], tail, ...more] = address.split('::').map((half) => (half === '' ? [] : half.split(':')));
  if (more.length > 0) return '"::" appears more than once';
  const lastHalf = tail ?? head;
  if (lastHalf.at(-1)?.includes('.')) {
    const embedded = readIpv4(lastHalf.pop() ?? '');
    if (typeof embedded === 'string') return `in its IPv4 part, ${embedded}`;
    lastHalf.push((embedded.value >> 16n).toString(16), (embedded.value & 0xffffn).toString(16));
  }
  const written = [...head, ...(tail ?? [])];
  for (const [index, group] of written.entries()) {
    if (group === '') return 'it begins or ends with a single colon';
    if (!/^[\da-f]+$/i.test(group)) return `group ${index + 1} is ${quote(group)}, not hexadecimal`;
    if (group.length > 4) return `group ${index + 1} has ${group.length} digits, more than 4`;
  }
  if (!tail) return written.length === 8 ? written : `it has ${written.length} groups, not 8`;
  if (written.length > 7) return `it has ${written.length} groups, which leaves none for "::"`;
  return [...head, ...Array<string>(8 - written.length).fill('0'), ...tail];
}

/** The canonical form (RFC 5952 for IPv6), without the zone. */
export function formatIp({ version, value }: Ip): string {
  if (version === 4) {
    const number = Number(value);
    return `${number >>> 24}.${(number >>> 16) & 255}.${(number >>> 8) & 255}.${number & 255}`;
  }
  if (value >> 32n === 0xffffn) return `::ffff:${formatIp({ version: 4, value: value & 0xffffffffn })}`;
  const text = expandIp({ version, value }).replace(LEADING_ZEROS, '');
  let longest: RegExpExecArray | undefined;
  for (const run of text.matchAll(ZERO_GROUPS)) {
    if (run[0].length > (longest?.[0].length ?? 0)) longest = run;
  }
  if (!longest) return text;
  return `${text.slice(0, Math.max(0, longest.index - 1))}::${text.slice(longest.index + longest[0].length + 1)}`;
}

/** IPv6 with every digit written out; IPv4 as it is. */
export function expandIp(ip: Ip): string {
  return ip.version === 4 ? formatIp(ip) : hexDigitsOf(ip).replace(/.{4}(?!$)/g, '$&:');
}

export function hexDigitsOf({ version, value }: Ip): string {
  return value.toString(16).padStart(bitsOf(version) / 4, '0');
}

export function ipToBytes(ip: Ip): Buffer {
  return Buffer.from(hexDigitsOf(ip), 'hex');
}

/** From 4 or 16 bytes in network order. */
export function ipFromBytes(bytes: Uint8Array): Ip {
  return { version: bytes.length === 4 ? 4 : 6, value: BigInt(`0x${Buffer.from(bytes).toString('hex')}`) };
}

export function reverseName(ip: Ip): string {
  if (ip.version === 4) return `${formatIp(ip).split('.').reverse().join('.')}.in-addr.arpa`;
  return `${[...hexDigitsOf(ip)].reverse().join('.')}.ip6.arpa`;
}
