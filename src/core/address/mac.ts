import { quote } from '../words.js';
import { type Ip, ipFromBytes } from './ip.js';
import { type Reading, valueOrThrow, valueOrUndefined } from './reading.js';

export interface Mac {
  /** Twelve hex digits in lower case. */
  readonly hex: string;
}

/** Digits in a group, by the number of groups: bare, HP's halves, Cisco's and Huawei's thirds, and bytes. */
const GROUP_WIDTHS: Readonly<Record<number, number>> = { 1: 12, 2: 6, 3: 4, 6: 2 };

// What SNMP and C write before the digits: Hex-STRING: or 0x
const HEX_MARK = /^(?:Hex-STRING:\s*|0x)/i;

export function parseMac(text: string): Mac {
  return valueOrThrow(readMac(text), text, 'a MAC address');
}

export function tryParseMac(text: string): Mac | undefined {
  return valueOrUndefined(readMac(text));
}

export function readMac(text: string): Reading<Mac> {
  const bare = text.trim().replace(HEX_MARK, '').replace(/\s+/g, ' ');
  if (bare === '') return 'it is empty';
  if (new Set(bare.match(/[:. -]/g)).size > 1) return 'it mixes separators';
  const groups = bare.split(/[:. -]/);
  for (const [index, group] of groups.entries()) {
    if (group === '') return `group ${index + 1} is empty`;
    if (!/^[\da-f]+$/i.test(group)) return `group ${index + 1} is ${quote(group)}, not hexadecimal`;
  }
  const width = GROUP_WIDTHS[groups.length];
  const areBytes = groups.every((group) => group.length <= 2);
  if (!width || (areBytes && width > 2 && groups.length > 1)) return `it has ${groups.length} groups, not 6`;
  // BSD and Solaris drop a byte's leading zero. Nothing drops them from wider groups.
  const misfit = groups.find((group) => (width === 2 ? group.length > width : group.length !== width));
  if (misfit === undefined) return { hex: groups.map((group) => group.padStart(2, '0').toLowerCase()).join('') };
  const subject = groups.length === 1 ? 'it' : `group ${groups.indexOf(misfit) + 1}`;
  return `${subject} has ${misfit.length} digits, not ${width}`;
}

export function formatMac({ hex }: Mac): string {
  return hex.replace(/..(?!$)/g, '$&:');
}

function firstByteOf({ hex }: Mac): number {
  return Number.parseInt(hex.slice(0, 2), 16);
}

export function isMulticastMac(mac: Mac): boolean {
  return (firstByteOf(mac) & 1) !== 0;
}

export function isLocalMac(mac: Mac): boolean {
  return (firstByteOf(mac) & 2) !== 0;
}

/** The link-local address by modified EUI-64 (RFC 4291, appendix A). */
export function linkLocalOf(mac: Mac): Ip {
  const bytes = Buffer.from(`fe80000000000000${mac.hex.slice(0, 6)}fffe${mac.hex.slice(6)}`, 'hex');
  bytes[8] = firstByteOf(mac) ^ 2;
  return ipFromBytes(bytes);
}
