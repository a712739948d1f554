import { readEndpoint } from './endpoint.js';
import { formatIp, IP_WITH_PORT, type Ip, type IpVersion, ipFromBytes, ipToBytes, maxValueOf, readIp } from './ip.js';
import { type Reading, valueOrThrow } from './reading.js';

export interface NotatedIp {
  readonly ip: Ip;
  /** What the text was read as, unless it was an address in the usual form. */
  readonly notation?: string;
}

/** Gives `undefined` for text that is not in this notation at all. */
type Notation = (text: string) => Reading<Ip> | undefined;

/** In the order in which they are tried. */
const NOTATIONS: Readonly<Record<string, Notation>> = {
  'an SNMP value': readSnmp,
  'a reverse name': readReverseName,
  binary: readBinary,
  'decimal bytes': readDecimalBytes,
  hex: readHex,
  'a decimal integer': readInteger,
  'an address with a port': readWithPort,
};

// Hex-STRING: C0 00 02 01
const SNMP_VALUE = /(?<type>Hex-STRING|IpAddress|Network Address): ?(?<value>.*)$/i;
// 1.2.0.192.in-addr.arpa
const REVERSE_NAME = /^(?<head>.*)\.(?<tree>in-addr|ip6)\.arpa\.?$/i;
// 0b11000000.00000000.00000010.00000001
const MARKED_BINARY = /^0b[01][01 .:_]{7,}$/i;
// 192, 0, 2, 1
const DECIMAL_BYTES = /^\d{1,3}(?:(?:, ?| )\d{1,3})+$/;
// 0xc0000201
const MARKED_HEX = /^0x(?<digits>[\da-f]+)$/i;
// 0xc0.0x0.0x2.0x1
const MARKED_HEX_BYTES = /^(?:0x[\da-f]{1,2}(?:[.,] ?| |$)){4}$/i;
// c0 00 02 01
const HEX_BYTES = /^[\da-f]{2}(?<gap>[ :-])[\da-f]{2}(?:\k<gap>[\da-f]{2})+$/i;
// c0.00.02.01
const DOTTED_HEX_BYTES = /^(?=.?[a-f])[\da-f]{2}(?:\.[\da-f]{2}){3}$/i;
// c0000201
const HEX_ADDRESS = /^(?:[\da-f]{8}|[\da-f]{32})$/i;

/** Reads an address in any notation that leaves no doubt. */
export function parseIpNotation(text: string): NotatedIp {
  return valueOrThrow(readIpNotation(text.trim().replace(/\s+/g, ' ')), text, 'an IP address');
}

function readIpNotation(text: string): Reading<NotatedIp> {
  const usual = readIp(text);
  if (typeof usual !== 'string') return { ip: usual };
  for (const [notation, read] of Object.entries(NOTATIONS)) {
    const ip = read(text);
    if (ip !== undefined) return typeof ip === 'string' ? ip : { ip, notation };
  }
  return usual;
}

export function swapByteOrder(ip: Ip): Ip {
  return ipFromBytes(ipToBytes(ip).reverse());
}

function fromHex(digits: string): Ip {
  return { version: digits.length > 8 ? 6 : 4, value: BigInt(`0x${digits}`) };
}

function ambiguous(hexDigits: string, decimal: Reading<Ip>): Reading<Ip> {
  if (typeof decimal === 'string') return fromHex(hexDigits);
  return `it could mean ${formatIp(fromHex(hexDigits))} (hex: write 0x${hexDigits}) or ${formatIp(decimal)} (decimal)`;
}

function readSnmp(text: string): Reading<Ip> | undefined {
  const { type, value = '' } = SNMP_VALUE.exec(text)?.groups ?? {};
  if (!type) return undefined;
  if (/^ip/i.test(type)) return readIp(value);
  const bytes = value.split(/[ :]/);
  const stray = bytes.findIndex((byte) => !/^[\da-f]{2}$/i.test(byte));
  if (stray >= 0) return `byte ${stray + 1} is not two hex digits`;
  if (bytes.length === 4 || bytes.length === 16) return fromHex(bytes.join(''));
  return `it has ${bytes.length} bytes, not 4 or 16${bytes.length === 6 ? ' (6 make a MAC address)' : ''}`;
}

function readReverseName(text: string): Reading<Ip> | undefined {
  const { head, tree } = REVERSE_NAME.exec(text)?.groups ?? {};
  if (head === undefined) return undefined;
  const labels = head.split('.').reverse();
  const wanted = tree?.toLowerCase() === 'ip6' ? 32 : 4;
  if (labels.length !== wanted)
    return `an address's reverse name has ${wanted} labels before ${tree}.arpa, not ${labels.length}`;
  if (wanted === 4) return readIp(labels.join('.'));
  return labels.every((label) => /^[\da-f]$/i.test(label)) ? fromHex(labels.join('')) : 'a label is not one hex digit';
}

function readBinary(text: string): Reading<Ip> | undefined {
  const isMarked = MARKED_BINARY.test(text);
  const bits = (isMarked ? text.slice(2) : text).replace(/[ .:_]/g, '');
  if (!/^[01]+$/.test(bits)) return undefined;
  const version: IpVersion = bits.length > 32 ? 6 : 4;
  if (bits.length === 32 || bits.length === 128 || (isMarked && bits.length < 32))
    return { version, value: BigInt(`0b${bits}`) };
  // One bit too few or too many must not pass as a huge integer.
  return isMarked || bits.length > 24 ? `as binary it has ${bits.length} bits, not 32 or 128` : undefined;
}

function readDecimalBytes(text: string): Reading<Ip> | undefined {
  if (!DECIMAL_BYTES.test(text)) return undefined;
  const bytes = text.split(/[, ]+/);
  if (bytes.length !== 4 && bytes.length !== 16) return `it has ${bytes.length} bytes, not 4 or 16`;
  const tooBig = bytes.findIndex((byte) => Number(byte) > 255);
  if (tooBig >= 0) return `byte ${tooBig + 1} is ${bytes[tooBig]}, above 255`;
  const ip = ipFromBytes(Uint8Array.from(bytes, Number));
  const looksLikeHex = bytes.every((byte) => byte.length === 2) && bytes.some((byte) => byte.startsWith('0'));
  return looksLikeHex ? ambiguous(bytes.join(''), ip) : ip;
}

function readHex(text: string): Reading<Ip> | undefined {
  const marked = MARKED_HEX.exec(text)?.groups?.digits;
  if (marked) return marked.length > 32 ? `it has ${marked.length} hex digits, more than 32` : fromHex(marked);
  if (MARKED_HEX_BYTES.test(text)) {
    return ipFromBytes(Uint8Array.from(text.split(/[., ]+/).slice(0, 4), Number));
  }
  // With dots, a letter is more likely a slip in a decimal address than hex, unless it is in the first byte.
  const isGrouped = HEX_BYTES.test(text) || DOTTED_HEX_BYTES.test(text);
  const digits = isGrouped ? text.replace(/[ :.-]/g, '') : text;
  if (!HEX_ADDRESS.test(digits)) return undefined;
  if (/[a-f]/i.test(digits) || (isGrouped && digits.length === 32)) return fromHex(digits);
  if (isGrouped) return undefined;
  return digits.length === 32 || digits.startsWith('0')
    ? ambiguous(digits, readInteger(String(BigInt(digits))) ?? '')
    : undefined;
}

function readInteger(text: string): Reading<Ip> | undefined {
  if (!/^-?\d+$/.test(text)) return undefined;
  if (/^0\d/.test(text))
    return 'a number with a leading zero could be decimal, octal or hex (drop the zero, or write 0x)';
  const value = BigInt(text);
  // Java, PHP and SQL's INT keep an IPv4 address in a signed 32-bit integer.
  if (value < 0n)
    return value < -(2n ** 31n)
      ? 'it is below the range of a signed 32-bit integer'
      : { version: 4, value: BigInt.asUintN(32, value) };
  if (value > maxValueOf(6)) return 'it is above the largest IPv6 address';
  return { version: value > maxValueOf(4) ? 6 : 4, value };
}

function readWithPort(text: string): Reading<Ip> | undefined {
  if (!IP_WITH_PORT.test(text)) return undefined;
  const endpoint = readEndpoint(text);
  return typeof endpoint === 'string' ? endpoint : endpoint.ip;
}
