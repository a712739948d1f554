import { anyOf, isAt, matchAt } from '../../../sticky-patterns.js';
import type { ScanWindow } from '../scan-window.js';
import { formatIpv4Bits } from '../values.js';
import { addressAt } from './ipv4-digits.js';

// A mask is examined after its address has been reported, so that an ordinary address costs only `mayBeMask`.

const ALL_ONES = 0xffffffff;
const QUAD = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
const MASK_WORD = '(?:(?:sub)?net[ _-]?|gen)?mask|wildcard(?:[ _-](?:bits|mask))?|masque|m[aá]scara|(?:sub)?netzmaske';
const LABEL_END = String.raw`[ \t"'.:=>]{1,60}`;

// Subnet Mask . . . . : 255.255.255.0
const MASK_WORD_BEFORE = new RegExp(`(?<=(?:${MASK_WORD})(?: is)?${LABEL_END})`, 'iy');

// inet addr:10.0.0.5  Bcast:10.0.0.255  Mask:255.255.255.0
const OTHER_END = `(?: {1,4}(?:Bcast:|P-t-P:|--> )${QUAD})?`;
// 10.0.0.0, wildcard bits 0.0.0.255
const WORD_BETWEEN = String.raw`${OTHER_END}["']?[ \t,;]{1,40}["']?(?:${MASK_WORD})(?: is)?${LABEL_END}`;
// 10.0.0.0 255.0.0.0, 10.0.0.0,255.0.0.0 or "10.0.0.0";"255.0.0.0"
const GAP = String.raw`[ \t]{1,40}|"?[ \t]{0,20}[,;|/][ \t]{0,20}"?`;
const ADDRESS_BEFORE = new RegExp(
  String.raw`(?<=(?<!\d|\d\.|\bhost |Bcast:|P-t-P:|--> )(?<address>${QUAD})(?<between>${WORD_BETWEEN}|${GAP}))`,
  'iy',
);
/** Linux's `route` has the gateway between the two: `10.8.0.0  192.0.2.1  255.255.0.0  UG`. */
const IN_KERNEL_ROUTE = new RegExp(
  String.raw`(?<=(?<![\w.])(?<address>${QUAD})(?<between> {1,20}(?:${QUAD}|[a-z_*][\w.-]{0,60}) {1,20}))(?=${QUAD} {1,20}(?:U[GHDMR]{0,3}|!H?) )`,
  'y',
);
/** In these statements a mask may be a wildcard: `permit ip 10.0.0.0 0.0.0.3 any`, `network 10.0.0.1 0.0.0.0`. */
const IN_WILDCARD_STATEMENT = /(?<=\b(?:permit|deny|network|wildcard)\b.{0,200})/iy;
/** A port or a length of its own, as in `0.0.0.0:22` and `240.0.0.0/4`. */
const ADDRESS_SUFFIX = anyOf(/[:.][\w*]/, /\/\d\d?(?![\d/.])/);
// inet 10.0.0.5 netmask 0xffffff00
const HEX_MASK_AFTER = / netmask (?:0x)?(?<digits>[\da-f]{8})\b/y;

interface Owner {
  readonly bits: number;
  readonly start: number;
  readonly end: number;
}

/** The length of a netmask such as 255.255.240.0, or -1. */
export function netmaskLength(bits: number): number {
  const hostBits = ~bits;
  return (hostBits & (hostBits + 1)) === 0 ? Math.clz32(hostBits) : -1;
}

function wildcardLength(bits: number): number {
  return netmaskLength(~bits);
}

/** A quick test that nearly every address fails: the first octet is 0 or 255, or the bits have no gap. */
export function mayBeMask(bits: number): boolean {
  // This inverts a netmask, and leaves a wildcard as it is.
  const wildcard = bits ^ (bits >> 31);
  return wildcard >>> 24 === 0 || (wildcard & (wildcard + 1)) === 0;
}

/** Reports four numbers as a mask if they are one here, and the subnet that they make with their address. */
export function reportMask(window: ScanWindow, bits: number, start: number, end: number): boolean {
  const { text } = window;
  if (isAt(ADDRESS_SUFFIX, text, end)) return false;
  const owner = ownerOf(window, start);
  const isNamed = isAt(MASK_WORD_BEFORE, text, start);
  const takesWildcard = owner !== undefined && isAt(IN_WILDCARD_STATEMENT, text, start);
  const isCertain = isNamed || isAt(IN_KERNEL_ROUTE, text, start);
  const length = owner ? lengthWith(owner.bits, bits, takesWildcard, isCertain) : -1;
  // An access list may have a wildcard with gaps, such as 0.0.255.0. That is no subnet.
  const isIrregular = takesWildcard && bits >>> 24 === 0;
  if (length < 0 && !isNamed && !isIrregular && !isNeverAddress(bits)) return false;
  if (owner && length >= 0) reportSubnet(window, owner, length);
  window.report('ipv4', bits | 0, start, end, 'mask');
  window.maskEnd = end;
  return true;
}

/** Reports the subnet of an address that BSD's hexadecimal mask follows. */
export function reportHexMask(window: ScanWindow, bits: number, start: number, end: number): void {
  const digits = matchAt(HEX_MASK_AFTER, window.text, end)?.groups?.digits;
  const length = digits ? netmaskLength(Number.parseInt(digits, 16)) : -1;
  if (length >= 0) reportSubnet(window, { bits, start, end }, length);
}

function reportSubnet(window: ScanWindow, { bits, start, end }: Owner, length: number): void {
  window.report('cidr', `${formatIpv4Bits(bits)}/${length}`, start, end);
}

/** The address that a mask at this place would belong to. */
function ownerOf({ text, maskEnd }: ScanWindow, maskStart: number): Owner | undefined {
  const match = matchAt(IN_KERNEL_ROUTE, text, maskStart) ?? matchAt(ADDRESS_BEFORE, text, maskStart);
  const { address = '', between = '' } = match?.groups ?? {};
  const end = maskStart - between.length;
  const start = end - address.length;
  const bits = addressAt(start, end);
  return bits < 0 || end === maskEnd || isNeverAddress(bits) ? undefined : { bits, start, end };
}

/** The prefix length that a mask gives its address, or -1 if the numbers are more likely a second address. */
function lengthWith(address: number, mask: number, takesWildcard: boolean, isCertain: boolean): number {
  // After another address, 0.0.0.0 is mostly a next hop.
  if (mask === 0) return address === 0 ? 0 : takesWildcard ? 32 : -1;
  if (mask === ALL_ONES) return address === 0 && takesWildcard ? 0 : 32;
  const netmask = netmaskLength(mask);
  // 224.0.0.0 is a netmask too, but more often the start of a range.
  if (netmask >= 0) return netmask >= 8 || isCertain || (address & ~mask) === 0 ? netmask : -1;
  // 0.0.0.1 and 0.0.0.3 are also OSPF areas, and 127.255.255.255 is the end of a range.
  const isLikely = mask >>> 24 === 0 && (mask > 7 || (address & mask) === 0);
  return takesWildcard || isCertain || isLikely ? wildcardLength(mask) : -1;
}

/** 255.255.255.0 and 0.0.255.255 are masks wherever they stand. 255.255.255.255 is also the broadcast address. */
function isNeverAddress(bits: number): boolean {
  if (bits >>> 24 === 255) return bits !== ALL_ONES && netmaskLength(bits) >= 0;
  return bits >>> 24 === 0 && bits >= 255 && wildcardLength(bits) >= 0;
}
