import { type Block, blockAround, containsBlock, parseBlock } from '../../address/block.js';
import { type Ip, parseIp } from '../../address/ip.js';
import { purposeOfBlock, type Scope, scopeOf } from '../../address/scope.js';
import type { ValueType } from './values.js';

export const ADDRESS_TYPES: readonly ValueType[] = ['ipv4', 'ipv6', 'cidr'];
// ::ffff:192.0.2.1
const MAPPED_PREFIX = /^::ffff:(?=\d+\.)/;

/** The machine behind an address. A dual-stack server logs its IPv4 clients as `::ffff:192.0.2.1`. */
export function ipOfValue(value: string): Ip {
  return parseIp(value.replace(MAPPED_PREFIX, ''));
}

/** `null` for a block that spans several scopes. */
export function scopeOfValue(value: string): Scope | null {
  return value.includes('/') ? (purposeOfBlock(parseBlock(value))?.scope ?? null) : scopeOf(ipOfValue(value));
}

/** A test for addresses and blocks, or nothing if every one passes. */
export function addressFilter(
  within: readonly string[] = [],
  scopes: readonly Scope[] = [],
): ((value: string) => boolean) | undefined {
  if (within.length === 0 && scopes.length === 0) return undefined;
  const blocks = within.map(parseBlock);
  const isInside = (inner: Block): boolean => blocks.some((block) => containsBlock(block, inner));
  const isWithin = (value: string): boolean =>
    isInside(parseBlock(value)) ||
    (value.startsWith('::ffff:') && !value.includes('/') && isInside(blockAround(ipOfValue(value))));
  return (value) =>
    (blocks.length === 0 || isWithin(value)) && (scopes.length === 0 || scopes.includes(scopeOfValue(value) as Scope));
}
