import { quote } from '../words.js';
import { bitsOf, formatIp, type Ip, type IpVersion, maxValueOf, readIp } from './ip.js';
import { type Reading, valueOrThrow } from './reading.js';

export interface Mask {
  readonly version: IpVersion;
  readonly prefix: number;
}

// 0xffffff00
const HEX_MASK = /^(?:0x)?(?<digits>[\da-f]{8})$/i;

export function wildcardOf({ version, prefix }: Mask): bigint {
  return (1n << BigInt(bitsOf(version) - prefix)) - 1n;
}

export function describeMask(mask: Mask): { prefix: number; mask: string; wildcard: string } {
  const { version, prefix } = mask;
  const wildcard = wildcardOf(mask);
  return {
    prefix,
    mask: formatIp({ version, value: maxValueOf(version) ^ wildcard }),
    wildcard: formatIp({ version, value: wildcard }),
  };
}

export function parseMask(text: string, version?: IpVersion): Mask {
  return valueOrThrow(readMask(text, version), text, 'a mask');
}

/**
 * Reads a prefix length, netmask, wildcard or hex mask. All zeros and all ones fit both a netmask and a wildcard,
 * and are read as netmasks. Without `version`, a length up to 32 is IPv4.
 */
export function readMask(text: string, version?: IpVersion): Reading<Mask> {
  const bare = text.replace(/^\//, '');
  if (/^\d+$/.test(bare) && bare.length !== 8) return readPrefixLength(bare, version);
  const hex = HEX_MASK.exec(bare)?.groups?.digits;
  if (!hex && !/[.:]/.test(bare)) return `${quote(bare)} is no prefix length, netmask, wildcard or 8-digit hex mask`;
  const ip: Reading<Ip> = hex ? { version: 4, value: BigInt(`0x${hex}`) } : readIp(bare);
  if (typeof ip === 'string') return `in the mask, ${ip}`;
  if (version && ip.version !== version) return `an IPv${version} address cannot take an IPv${ip.version} mask`;
  return readMaskBits(ip);
}

function readPrefixLength(digits: string, wanted?: IpVersion): Reading<Mask> {
  const prefix = Number(digits);
  const version = wanted ?? (prefix > 32 ? 6 : 4);
  return prefix > bitsOf(version) ? `the prefix length is ${digits}, above ${bitsOf(version)}` : { version, prefix };
}

function readMaskBits({ version, value }: Ip): Reading<Mask> {
  const bits = value.toString(2).padStart(bitsOf(version), '0');
  if (/^1*0*$/.test(bits)) return { version, prefix: bits.lastIndexOf('1') + 1 };
  if (/^0*1*$/.test(bits)) return { version, prefix: bits.indexOf('1') };
  if (bits.startsWith('1')) return `the mask has a gap at bit ${bits.indexOf('0') + 1}`;
  return `the wildcard has a gap at bit ${bits.indexOf('0', bits.indexOf('1')) + 1}`;
}
