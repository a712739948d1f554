import { isIP, SocketAddress } from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  type Block,
  blockAround,
  containsBlock,
  formatBlock,
  lastOf,
  parseBlock,
} from '../../../src/core/address/block.js';
import { findOverlaps, splitBlock } from '../../../src/core/address/block-listing.js';
import { excludeBlocks, mergeBlocks, rangeToBlocks } from '../../../src/core/address/block-sets.js';
import { bitsOf, formatIp, maxValueOf, parseIp, tryParseIp } from '../../../src/core/address/ip.js';
import { describeIp } from '../../../src/core/address/ip-details.js';
import { parseIpNotation } from '../../../src/core/address/ip-notations.js';
import { formatMac, parseMac } from '../../../src/core/address/mac.js';
import { describeMask, parseMask } from '../../../src/core/address/mask.js';
import { KINDS, validate } from '../../../src/core/address/validate.js';

const ipv4 = fc.bigInt(0n, maxValueOf(4)).map((value) => ({ version: 4 as const, value }));
// Mostly zeros, because runs of them are where IPv6 text goes wrong.
const ipv6 = fc
  .array(fc.oneof(fc.constant(0), fc.constantFrom(0x10, 0x100, 0xffff), fc.nat(0xffff)), { minLength: 8, maxLength: 8 })
  .map((groups) => ({ version: 6 as const, value: groups.reduce((sum, group) => (sum << 16n) | BigInt(group), 0n) }));
const ip = fc.oneof(ipv4, ipv6);
const block = ip.chain((one) => fc.nat(bitsOf(one.version)).map((prefix) => blockAround(one, prefix)));

/** 64 addresses at the bottom, in the middle and at the top of each family. */
const smallSpace = fc
  .constantFrom('0.0.0.0/26', '10.0.0.64/26', '255.255.255.192/26', '::/122', `${'ffff:'.repeat(7)}ffc0/122`)
  .map(parseBlock);
const blockIn = ({ version, first, prefix }: Block) =>
  fc
    .tuple(fc.bigInt(0n, 63n), fc.nat(6))
    .map(([offset, longer]) => blockAround({ version, value: first + offset }, prefix + longer));
const blocksInSpace = smallSpace.chain((space) =>
  fc.tuple(fc.constant(space), fc.array(blockIn(space), { maxLength: 8 })),
);

const addressesOf = (one: Block) =>
  Array.from({ length: Number(lastOf(one) - one.first) + 1 }, (_, index) => one.first + BigInt(index));

/** The one minimal cover, by brute force: the largest blocks that lie wholly inside the set. */
function minimalCover(space: Block, set: Set<bigint>): Block[] {
  const inside = addressesOf(space).filter((value) => set.has(value)).length;
  if (inside === 0) return [];
  return inside === addressesOf(space).length
    ? [space]
    : splitBlock(space, space.prefix + 1).flatMap((half) => minimalCover(half, set));
}

test('an address survives every notation that it is shown in', () => {
  fc.assert(
    fc.property(ip, (one) => {
      const { address, expanded, hex, binary, reverseName, integer } = describeIp(one);
      for (const text of [address, expanded, hex, binary, reverseName]) expect(parseIpNotation(text).ip).toEqual(one);
      if (one.version === 4) expect(parseIpNotation(integer).ip).toEqual(one);
    }),
  );
});

test("IPv6 text agrees with the C library's, which alone dots the deprecated compatible addresses", () => {
  fc.assert(
    fc.property(ipv6, (one) => {
      fc.pre(one.value >> 32n !== 0n);
      expect(formatIp(one)).toBe(new SocketAddress({ address: describeIp(one).expanded, family: 'ipv6' }).address);
    }),
  );
});

test('the strict reader accepts what Node.js accepts', () => {
  const piece = fc.constantFrom(':', ':', '::', '.', '0', '1', 'f', '01', '255', '256', 'abcd', '1.2.3.4', '1:2:3');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 9 }), (pieces) => {
      const text = pieces.join('');
      expect(tryParseIp(text)?.version ?? 0).toBe(isIP(text));
    }),
    { numRuns: 5000 },
  );
});

test('blocks, masks and MACs survive their text', () => {
  fc.assert(
    fc.property(block, fc.uint8Array({ minLength: 6, maxLength: 6 }), (one, bytes) => {
      const { mask, wildcard, prefix } = describeMask(one);
      expect(parseBlock(formatBlock(one))).toEqual(one);
      expect(parseMask(mask).prefix).toBe(prefix);
      if (prefix % bitsOf(one.version) !== 0) expect(parseMask(wildcard).prefix).toBe(prefix);
      const mac = { hex: Buffer.from(bytes).toString('hex') };
      expect(parseMac(formatMac(mac))).toEqual(mac);
      expect(parseMac([...bytes].map((byte) => byte.toString(16)).join(':'))).toEqual(mac);
    }),
  );
});

test('split then merge is the identity', () => {
  fc.assert(
    fc.property(block, fc.nat(6), (one, longer) => {
      const parts = splitBlock(one, Math.min(one.prefix + longer, bitsOf(one.version)));
      expect(mergeBlocks(parts.reverse())).toEqual([one]);
    }),
  );
});

test('merge and exclude give the minimal cover of the brute-force set', () => {
  fc.assert(
    fc.property(blocksInSpace, ([space, blocks]) => {
      const union = new Set(blocks.flatMap(addressesOf));
      expect(mergeBlocks(blocks)).toEqual(minimalCover(space, union));
      const rest = new Set(addressesOf(space).filter((value) => !union.has(value)));
      for (const from of [space, ...splitBlock(space, space.prefix + 2)])
        expect(excludeBlocks(from, blocks)).toEqual(minimalCover(from, rest));
    }),
  );
});

test('a range gives the minimal cover of its addresses', () => {
  fc.assert(
    fc.property(smallSpace, fc.nat(63), fc.nat(63), (space, a, b) => {
      const values = addressesOf(space).slice(Math.min(a, b), Math.max(a, b) + 1);
      const [first, last] = [values[0], values.at(-1)].map((value) => ({ version: space.version, value }));
      expect(rangeToBlocks(first, last)).toEqual(minimalCover(space, new Set(values)));
    }),
  );
});

test('the overlaps are the pairs that share an address', () => {
  fc.assert(
    fc.property(blocksInSpace, ([, blocks]) => {
      const shares = (a: Block, b: Block) => addressesOf(a).some((value) => addressesOf(b).includes(value));
      const pairs = findOverlaps(blocks);
      expect(pairs).toHaveLength(
        blocks.flatMap((a, index) => blocks.slice(index + 1).filter((b) => shares(a, b))).length,
      );
      expect(pairs.filter(([holder, held]) => !containsBlock(holder, held))).toEqual([]);
    }),
  );
});

test('the families never mix', () => {
  const blocks = ['::/0', '0.0.0.0/0'].map(parseBlock);
  expect(mergeBlocks(blocks).map(formatBlock)).toEqual(['0.0.0.0/0', '::/0']);
  expect(findOverlaps(blocks)).toEqual([]);
  expect(() => rangeToBlocks(parseIp('0.0.0.1'), parseIp('::2'))).toThrow('mixes IPv4 and IPv6');
});

test('any text gets a verdict, and a refusal has its reason', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[\da-f.:/@%[\] -]*$/)),
      fc.constantFrom(undefined, ...KINDS),
      (text, kind) => {
        const { valid, reason } = validate(text, kind);
        expect(Boolean(reason)).toBe(!valid);
      },
    ),
    { numRuns: 2000 },
  );
});
