import { formatIp, tryParseIp } from '../../address/ip.js';
import { formatWrittenMac } from '../extract/recognisers/mac.js';
import type { Sensitive } from './sensitive.js';

// Addresses and MACs inside longer tokens. `extract` cuts nothing out of a longer token, but here they would leak.

const BYTE = String.raw`[\da-f]{2}`;
const LOOSE_BYTE = String.raw`[\da-f]{1,2}`;
const LOOSE_MAC = `${LOOSE_BYTE}(?:[:-]${LOOSE_BYTE}){5}(?![:-]?[\\da-f])`;
const BARE_MAC = String.raw`[\da-f]{12}(?![a-z\d])`;
const GROUPED_MAC = String.raw`(?:[\da-f]{4}(?:[.-][\da-f]{4}){2}|[\da-f]{6}-[\da-f]{6})(?![a-z\d]|\.[\da-f]{4})`;
/** A spanning-tree priority, which is a multiple of 4096 plus the number of a VLAN. */
const PRIORITY = String.raw`(?:\d{1,5}|(?:0x)?[\da-f]{4})`;

/** In each, the MAC is the only group that captures, and it ends the match. */
const MAC_AFTER_PREFIX = [
  // SEP00005E0053A1, enx00005e0053a1, AP0000.5e00.53a1
  `(?:SEP|SIP|ATA|AP|VG[CW]?|BR[NW]|RNP|enx|wlx|wwx)(${BARE_MAC}|${GROUPED_MAC})`,
  // A bridge id: 32768.0000.5e00.53a1, 8000.00005e0053a1, 32768.00:00:5e:00:53:a1
  `(?<![\\da-f]{4}[.-]|\\d\\.)${PRIORITY}[.-](${GROUPED_MAC}(?!-[\\da-f]{4})|(?<=\\.)(?:(?<=(?:000|3276[89])\\.|[a-f]\\w{0,3}\\.)${BARE_MAC}|(?=\\d*[a-f])${BARE_MAC}|${BYTE}(?::${BYTE}){5}(?!:[\\da-f])))`,
  // The same with no separator: 800000005e0053a1
  `[\\da-f]000(?<=(?:bridge|root).{0,80}|8000)(${BARE_MAC})`,
  // A DUID with a time and a MAC, or with a MAC alone: 00-01-00-01-2B-A5-7E-61-00-00-5E-00-53-A1, 0003000100005e0053a1
  `0?0[:-]0?(?:1[:-]0?0[:-]0?[16](?:[:-]${LOOSE_BYTE}){4}|3[:-]0?0[:-]0?[16])[:-](${LOOSE_MAC})`,
  `(?:0x)?000(?:1000[16][\\da-f]{8}|3000[16])(${BARE_MAC})`,
  // An EVPN route of Junos: 2:192.0.2.1:100::5010::00:00:5e:00:53:a1/304
  `(?<=\\d::)(${BYTE}(?::${BYTE}){5})(?=::|/\\d)`,
  // DHCP's client id, which is the hardware type and the MAC: 1:0:0:5e:0:53:a1, 0100005e0053a1
  `(?<![\\da-f][:-](?<!id[:-]))0?1[:-](${LOOSE_MAC})`,
  `(?:0x)?01(?=\\d*[a-f]|(?<=(?:client|uid).{0,60}))(${BARE_MAC})`,
];
const EMBEDDED_MAC = new RegExp(String.raw`(?<![a-z\d])(?:${MAC_AFTER_PREFIX.join('|')})`, 'gi');

/** These hold a MAC or a serial number in many layouts, so the whole of one goes. */
const IDENTIFIER = new RegExp(
  [
    // engineID 800000090300005E0053A1, DUID: 00:04:…, client-id=ff:5e:…, SCI: 00005E0053A10001
    String.raw`(?:duid|engine[ _-]?id|client[ _-]?id(?:entifier)?(?= ?[=: ] ?ff)|\bSCI)(?: local| remote \S{1,45})?[ .\t"=:]{1,60}(?<id>(?:0x)?[\da-f]{1,64}(?:[:.-][\da-f]{1,4}){0,130})(?![a-z\d])`,
    // Cisco's default client id is a text in hex, with the MAC in it: 0063.6973.636f.2d30.3030.
    String.raw`(?<![\w.])(?:00|[2-7][\da-f])[2-7][\da-f](?:\.[2-7][\da-f][2-7][\da-f]){3,64}(?:\.${BYTE})?(?!\w)`,
  ].join('|'),
  'gi',
);
const MIN_IDENTIFIER = 16;

/** Each ends with the group `address`. */
const ADDRESS_AT_END = [
  // An EVPN route of Junos: …::00:00:5e:00:53:a1::2001:db8::5/304, 5:192.0.2.1:100::0::2001:db8::::64/248
  /::(?:[\da-f]{2}:){6}:(?<address>[\da-f:]{3,39})(?=\/\d)/g,
  /\b5:[\d.]{1,15}:\d{1,10}::\d{1,10}::(?<address>[\da-f:]{3,39})(?=::\d{1,3}\/\d)/g,
  // The index of SNMP's tables of addresses, routes, ARP entries and BGP peers: .1.3.6.1.2.1.4.20.1.2.192.0.2.1
  /\.6\.1\.2\.1\.(?:4\.2[0-2]|15\.3)\.1(?:\.\d{1,10}){1,2}\.(?<address>\d{1,3}(?:\.\d{1,3}){3})(?!\.?\d)/g,
];

// s192-168-7-31, wifi5-10-8-110-25, ip_10_8_0_5
const NUMBER_RUN = /(?<!\d)\d{1,9}(?:[-_]\d{1,9}){3,8}(?!\d)/g;
// 2031-03-04-09-41, 04-03-2031-09
const HAS_DATE = /(?<!\d)(?:(?:19|20)\d\d[-_][01]\d[-_][0-3]\d|[0-3]\d[-_][0-3]\d[-_](?:19|20)\d\d)(?!\d)/;
/** With a leading zero only where all have three digits. 03 is part of a date. */
const OCTETS = /^(?:(?:0|[1-9]\d{0,2})(?:\.(?:0|[1-9]\d{0,2})){3}|\d{3}(?:\.\d{3}){3})$/;
const PRIVATE_START = /^(?:10|172|192)\./;
const MIN_FIRST_OCTET = 10;

export function embeddedValues(text: string): Sensitive[] {
  const found: Sensitive[] = [];
  for (const match of text.matchAll(EMBEDDED_MAC)) {
    const mac = match.findLast((group) => group !== undefined) ?? '';
    const end = match.index + match[0].length;
    found.push({ kind: 'mac', value: formatWrittenMac(mac), start: end - mac.length, end });
  }
  for (const { 0: written, groups, index } of text.matchAll(IDENTIFIER)) {
    const id = groups?.id ?? written;
    const [start, end] = [index + written.length - id.length, index + written.length];
    const holdsKnownMac = found.some((mac) => mac.end === end);
    if (id.length >= MIN_IDENTIFIER && !holdsKnownMac) found.push({ kind: 'id', value: id.toLowerCase(), start, end });
  }
  for (const { 0: written, groups, index } of ADDRESS_AT_END.flatMap((pattern) => [...text.matchAll(pattern)])) {
    const address = groups?.address ?? '';
    const [ip, end] = [tryParseIp(address), index + written.length];
    if (ip) found.push({ kind: `ipv${ip.version}`, value: formatIp(ip), start: end - address.length, end });
  }
  for (const { 0: run, index } of text.matchAll(NUMBER_RUN)) {
    const address = HAS_DATE.test(run) ? undefined : addressInRun(run, index);
    if (address) found.push(address);
  }
  return found;
}

/** Of more than four numbers, those that begin like a private address, or else the last four. */
function addressInRun(run: string, offset: number): Sensitive | undefined {
  const numbers = run.split(/[-_]/);
  const candidates: Sensitive[] = [];
  let start = offset;
  for (let first = 0; first + 4 <= numbers.length; first++) {
    const written = numbers.slice(first, first + 4).join('.');
    const octets = written.split('.').map(Number);
    if (OCTETS.test(written) && octets.every((octet) => octet < 256) && (octets[0] ?? 0) >= MIN_FIRST_OCTET) {
      candidates.push({ kind: 'ipv4', value: octets.join('.'), start, end: start + written.length, isLookalike: true });
    }
    start += (numbers[first]?.length ?? 0) + 1;
  }
  return candidates.find(({ value }) => PRIVATE_START.test(value)) ?? candidates.at(-1);
}
