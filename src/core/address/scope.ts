import { type Block, containsBlock, lastOf, parseBlock } from './block.js';
import type { Ip } from './ip.js';

export const SCOPES = [
  'public',
  'private',
  'cgnat',
  'loopback',
  'link-local',
  'multicast',
  'documentation',
  'unspecified',
  'broadcast',
  'reserved',
] as const;

export type Scope = (typeof SCOPES)[number];

export interface Purpose {
  readonly scope: Scope;
  readonly name: string;
  readonly rfc: number;
}

/**
 * IANA's IPv4 and IPv6 special-purpose registries, with multicast and the unallocated IPv6 space added.
 * An entry is `public` only where the registry marks it globally reachable.
 */
const REGISTRY: readonly (readonly [cidr: string, scope: Scope, name: string, rfc: number])[] = [
  ['0.0.0.0/8', 'reserved', 'this network', 791],
  ['0.0.0.0/32', 'unspecified', 'this host', 1122],
  ['10.0.0.0/8', 'private', 'private use', 1918],
  ['100.64.0.0/10', 'cgnat', 'shared address space', 6598],
  ['127.0.0.0/8', 'loopback', 'loopback', 1122],
  ['169.254.0.0/16', 'link-local', 'link-local', 3927],
  ['172.16.0.0/12', 'private', 'private use', 1918],
  ['192.0.0.0/24', 'reserved', 'IETF protocol assignments', 6890],
  ['192.0.0.0/29', 'reserved', 'IPv4 service continuity', 7335],
  ['192.0.0.8/32', 'reserved', 'dummy address', 7600],
  ['192.0.0.9/32', 'public', 'PCP anycast', 7723],
  ['192.0.0.10/32', 'public', 'TURN anycast', 8155],
  ['192.0.0.170/31', 'reserved', 'NAT64 discovery', 8880],
  ['192.0.2.0/24', 'documentation', 'TEST-NET-1', 5737],
  ['192.31.196.0/24', 'public', 'AS112', 7535],
  ['192.52.193.0/24', 'public', 'AMT', 7450],
  ['192.88.99.0/24', 'reserved', 'former 6to4 relay anycast', 7526],
  ['192.168.0.0/16', 'private', 'private use', 1918],
  ['192.175.48.0/24', 'public', 'AS112 direct delegation', 7534],
  ['198.18.0.0/15', 'reserved', 'benchmarking', 2544],
  ['198.51.100.0/24', 'documentation', 'TEST-NET-2', 5737],
  ['203.0.113.0/24', 'documentation', 'TEST-NET-3', 5737],
  ['224.0.0.0/4', 'multicast', 'multicast', 5771],
  ['240.0.0.0/4', 'reserved', 'future use', 1112],
  ['255.255.255.255/32', 'broadcast', 'limited broadcast', 919],
  ['::/0', 'reserved', 'unallocated', 4291],
  ['::/128', 'unspecified', 'unspecified', 4291],
  ['::1/128', 'loopback', 'loopback', 4291],
  ['::ffff:0:0/96', 'reserved', 'IPv4-mapped', 4291],
  ['64:ff9b::/96', 'public', 'NAT64', 6052],
  ['64:ff9b:1::/48', 'reserved', 'local-use NAT64', 8215],
  ['100::/64', 'reserved', 'discard only', 6666],
  ['100:0:0:1::/64', 'reserved', 'dummy prefix', 9780],
  ['2000::/3', 'public', 'global unicast', 4291],
  ['2001::/23', 'reserved', 'IETF protocol assignments', 2928],
  ['2001::/32', 'reserved', 'Teredo', 4380],
  ['2001:1::1/128', 'public', 'PCP anycast', 7723],
  ['2001:1::2/128', 'public', 'TURN anycast', 8155],
  ['2001:1::3/128', 'public', 'DNS-SD registration anycast', 9665],
  ['2001:2::/48', 'reserved', 'benchmarking', 5180],
  ['2001:3::/32', 'public', 'AMT', 7450],
  ['2001:4:112::/48', 'public', 'AS112', 7535],
  ['2001:10::/28', 'reserved', 'former ORCHID', 4843],
  ['2001:20::/28', 'public', 'ORCHIDv2', 7343],
  ['2001:30::/28', 'public', 'drone remote ID', 9374],
  ['2001:db8::/32', 'documentation', 'documentation', 3849],
  ['2002::/16', 'reserved', '6to4', 3056],
  ['2620:4f:8000::/48', 'public', 'AS112 direct delegation', 7534],
  ['3fff::/20', 'documentation', 'documentation', 9637],
  ['5f00::/16', 'reserved', 'SRv6 segment identifiers', 9602],
  ['fc00::/7', 'private', 'unique local', 4193],
  ['fe80::/10', 'link-local', 'link-local', 4291],
  ['fec0::/10', 'reserved', 'former site-local', 3879],
  ['ff00::/8', 'multicast', 'multicast', 4291],
];

const GLOBAL_UNICAST: Purpose = { scope: 'public', name: 'global unicast', rfc: 791 };

const RANGES = REGISTRY.map(([cidr, scope, name, rfc]) => {
  const block = parseBlock(cidr);
  return { block, last: lastOf(block), purpose: { scope, name, rfc } };
}).sort((a, b) => b.block.prefix - a.block.prefix);

/** The entries by version and by the first byte of an address, because a long list asks for the scope of each row. */
const RANGES_BY_FIRST_BYTE = new Map<number, typeof RANGES>();

function rangesNear({ version, value }: Ip): typeof RANGES {
  const shift = version === 4 ? 24n : 120n;
  const firstByte = value >> shift;
  const key = version * 256 + Number(firstByte);
  const known = RANGES_BY_FIRST_BYTE.get(key);
  if (known) return known;
  const ranges = RANGES.filter(
    ({ block, last }) => block.version === version && block.first >> shift <= firstByte && firstByte <= last >> shift,
  );
  RANGES_BY_FIRST_BYTE.set(key, ranges);
  return ranges;
}

/** The most specific registry entry that holds the address. */
export function purposeOf(ip: Ip): Purpose {
  const range = rangesNear(ip).find(({ block, last }) => block.first <= ip.value && ip.value <= last);
  return range?.purpose ?? GLOBAL_UNICAST;
}

export function scopeOf(ip: Ip): Scope {
  return purposeOf(ip).scope;
}

/** The purpose of a whole block, or `undefined` where it spans several scopes. */
export function purposeOfBlock(block: Block): Purpose | undefined {
  const around = RANGES.find((range) => containsBlock(range.block, block))?.purpose ?? GLOBAL_UNICAST;
  const mixed = RANGES.some((range) => containsBlock(block, range.block) && range.purpose.scope !== around.scope);
  return mixed ? undefined : around;
}

/** "private (RFC 1918)", "reserved: benchmarking (RFC 2544)". */
export function formatPurpose({ scope, name, rfc }: Purpose): string {
  return `${name.startsWith(scope) ? scope : `${scope}: ${name}`} (RFC ${rfc})`;
}

/** The IPv4 address inside a mapped, compatible, NAT64, 6to4 or Teredo address. */
export function embeddedIpv4({ version, value }: Ip): Ip | undefined {
  if (version === 4) return undefined;
  const ipv4 = (bits: bigint): Ip => ({ version: 4, value: bits & 0xffffffffn });
  const head = value >> 32n;
  const isCompatible = head === 0n && value > 0xffffffn;
  const isNat64 = head === 0x64ff9bn << 64n || value >> 80n === 0x64ff9b0001n;
  if (head === 0xffffn || isCompatible || isNat64) return ipv4(value);
  if (value >> 112n === 0x2002n) return ipv4(value >> 80n);
  if (value >> 96n === 0x20010000n) return ipv4(~value);
  return undefined;
}
