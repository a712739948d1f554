import { bitsOf, formatIp, type Ip, readIp } from './ip.js';
import { describeMask, type Mask, readMask, wildcardOf } from './mask.js';
import { type Reading, valueOrThrow, valueOrUndefined } from './reading.js';

/** A CIDR block. `first` has no host bits set. */
export interface Block extends Mask {
  readonly first: bigint;
}

/** The block of that length around an address. */
export function blockAround({ version, value }: Ip, prefix = bitsOf(version)): Block {
  const hostBits = BigInt(bitsOf(version) - prefix);
  return { version, prefix, first: (value >> hostBits) << hostBits };
}

/** Reads `address/mask` with any kind of mask, and drops the host bits. A bare address is a block of one. */
export function parseBlock(text: string): Block {
  return valueOrThrow(readBlock(text), text, 'a subnet');
}

export function tryParseBlock(text: string): Block | undefined {
  return valueOrUndefined(readBlock(text));
}

export function readBlock(text: string): Reading<Block> {
  const slash = text.indexOf('/');
  const ip = readIp(slash < 0 ? text : text.slice(0, slash));
  if (typeof ip === 'string') return ip;
  if (slash < 0) return blockAround(ip);
  if (slash === text.length - 1) return 'nothing follows the slash';
  if (text.includes('/', slash + 1)) return 'it has more than one slash';
  const mask = readMask(text.slice(slash + 1), ip.version);
  return typeof mask === 'string' ? mask : blockAround(ip, mask.prefix);
}

export function formatBlock({ version, first, prefix }: Block): string {
  return `${formatIp({ version, value: first })}/${prefix}`;
}

export function sizeOf(mask: Mask): bigint {
  return 1n << BigInt(bitsOf(mask.version) - mask.prefix);
}

export function lastOf(block: Block): bigint {
  return block.first | wildcardOf(block);
}

export function containsIp(block: Block, ip: Ip): boolean {
  return block.version === ip.version && block.first <= ip.value && ip.value <= lastOf(block);
}

export function containsBlock(outer: Block, inner: Block): boolean {
  return outer.prefix <= inner.prefix && containsIp(outer, { version: inner.version, value: inner.first });
}

/** IPv6 has no broadcast, and neither has a /31 (RFC 3021) or a /32. */
function hasBroadcast({ version, prefix }: Mask): boolean {
  return version === 4 && prefix < 31;
}

export function hostCountOf(mask: Mask): bigint {
  return sizeOf(mask) - (hasBroadcast(mask) ? 2n : 0n);
}

/** The first and last usable address. */
export function hostRangeOf(block: Block): [first: bigint, last: bigint] {
  const reserved = hasBroadcast(block) ? 1n : 0n;
  return [block.first + reserved, lastOf(block) - reserved];
}

export type BlockDescription = {
  cidr: string;
  network: string;
  prefix: number;
  mask: string;
  wildcard: string;
  broadcast: string | null;
  firstHost: string;
  lastHost: string;
  size: string;
  hosts: string;
};

export function describeBlock(block: Block): BlockDescription {
  const format = (value: bigint): string => formatIp({ version: block.version, value });
  const [firstHost, lastHost] = hostRangeOf(block);
  return {
    cidr: formatBlock(block),
    network: format(block.first),
    ...describeMask(block),
    broadcast: hasBroadcast(block) ? format(lastOf(block)) : null,
    firstHost: format(firstHost),
    lastHost: format(lastHost),
    size: String(sizeOf(block)),
    hosts: String(hostCountOf(block)),
  };
}
