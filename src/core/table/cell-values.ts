import { blockAround } from '../address/block.js';
import { MAX_PORT } from '../address/endpoint.js';
import { bitsOf, type Ip, tryParseIp } from '../address/ip.js';

// -1,024.5, 95%, 12 ms, 1.5G, 300 KiB
const QUANTITY =
  /^(?<figure>[+-]?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d+)?(?:e[+-]\d+)?)(?: ?(?:%|ms|B|(?<size>[kKMGTP])(?:i?B|i)?))?$/;
const SIZES = 'KMGTP';
/** More digits than a `number` holds exactly. */
const LONG_INTEGER = /^-?\d{16,60}$/;
// 192.0.2.1, 192.0.2.1:22, 192.0.2.1/24, 2001:db8::1, [2001:db8::1]:22
const ADDRESS =
  /^(?:(?<ipv4>[\d.]{7,15})(?:%[\w.-]+)?|\[(?<bracketed>[^\]]{2,80})\]|(?<ipv6>[\da-f]{0,4}:[\da-f:.]{1,44})(?:%[\w.-]+)?)(?::(?<port>[\w*-]{1,40})|\/(?<prefix>\d{1,3}))?$/i;

export interface CellAddress {
  readonly ip: Ip;
  /** The port or the prefix length after the address, or -1. It orders cells that have the same address. */
  readonly suffix: number;
  /** The cell has a prefix length and no host bits. */
  readonly isSubnet: boolean;
}

/** Reads a text that is wholly a number, perhaps with a unit. Sizes count in powers of 1,024. */
export function readCellNumber(text: string): number | bigint | undefined {
  if (LONG_INTEGER.test(text)) return BigInt(text);
  const { figure, size } = QUANTITY.exec(text)?.groups ?? {};
  if (figure === undefined) return undefined;
  return Number(figure.replaceAll(',', '')) * 1024 ** (size ? SIZES.indexOf(size.toUpperCase()) + 1 : 0);
}

/** Reads a text that is wholly an address, perhaps with a port or a prefix length. */
export function readCellAddress(text: string): CellAddress | undefined {
  const { ipv4, bracketed, ipv6, port, prefix } = ADDRESS.exec(text)?.groups ?? {};
  const written = ipv4 ?? bracketed ?? ipv6;
  const ip = written === undefined ? undefined : tryParseIp(written);
  if (!ip || Number(prefix) > bitsOf(ip.version)) return undefined;
  const suffix = Number(port ?? prefix);
  const isSubnet = prefix !== undefined && blockAround(ip, suffix).first === ip.value;
  const isInRange = Number.isInteger(suffix) && suffix >= 0 && suffix <= MAX_PORT;
  return { ip, suffix: isInRange ? suffix : -1, isSubnet };
}

export function compareValues<T extends number | bigint | string>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
