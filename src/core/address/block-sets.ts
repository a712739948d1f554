import { NetdeskError } from '../errors.js';
import { type Block, lastOf } from './block.js';
import { bitsOf, formatIp, type Ip, type IpVersion } from './ip.js';

/** Consecutive addresses, both ends included. */
interface AddressSpan {
  readonly version: IpVersion;
  readonly first: bigint;
  readonly last: bigint;
}

/** Address order, IPv4 first, and a block before those inside it. */
function compareBlocks(a: Block, b: Block): number {
  return a.version - b.version || (a.first < b.first ? -1 : a.first > b.first ? 1 : a.prefix - b.prefix);
}

/** The fewest blocks that hold exactly the same addresses. */
export function mergeBlocks(blocks: readonly Block[]): Block[] {
  return spansOf(blocks).flatMap(cover);
}

/** The fewest blocks that hold what is in `from` but not in `holes`. */
export function excludeBlocks(from: Block, holes: readonly Block[]): Block[] {
  const { version } = from;
  const end = lastOf(from);
  const left: AddressSpan[] = [];
  let first = from.first;
  for (const hole of spansOf(holes)) {
    if (hole.version !== version || hole.last < first || hole.first > end) continue;
    left.push({ version, first, last: hole.first - 1n });
    first = hole.last + 1n;
  }
  return [...left, { version, first, last: end }].flatMap(cover);
}

/** The fewest blocks that hold the addresses from `first` to `last`. */
export function rangeToBlocks(first: Ip, last: Ip): Block[] {
  const range = `The range from ${formatIp(first)} to ${formatIp(last)}`;
  if (first.version !== last.version) throw new NetdeskError('invalid', `${range} mixes IPv4 and IPv6.`);
  if (first.value > last.value) throw new NetdeskError('invalid', `${range} runs backwards.`);
  return cover({ version: first.version, first: first.value, last: last.value });
}

/**
 * Each block with the earlier ones that hold it. Two CIDR blocks overlap only if one holds the other, so these are
 * all the overlaps. The list of holders is reused between steps.
 */
export function* nestedBlocks<B extends Block>(blocks: readonly B[]): Generator<[block: B, holders: readonly B[]]> {
  const open: B[] = [];
  for (const block of blocks.toSorted(compareBlocks)) {
    for (
      let top = open.at(-1);
      top && (top.version !== block.version || lastOf(top) < block.first);
      top = open.at(-1)
    ) {
      open.pop();
    }
    yield [block, open];
    open.push(block);
  }
}

/** A union does not need to know which end belongs to which start, so each is sorted by itself, as bare numbers. */
function spansOf(blocks: readonly Block[]): AddressSpan[] {
  const spans: AddressSpan[] = [];
  for (const version of [4, 6] as const) {
    const family = blocks.filter((block) => block.version === version);
    const firsts = sortedValues(family, version, (block) => block.first);
    const lasts = sortedValues(family, version, lastOf);
    let start = 0;
    for (let index = 0; index < family.length; index++) {
      const [last = 0n, next] = [lasts[index], firsts[index + 1]];
      if (next !== undefined && next <= last + 1n) continue;
      spans.push({ version, first: firsts[start] ?? 0n, last });
      start = index + 1;
    }
  }
  return spans;
}

/** IPv4 fits a typed array, which sorts several times as fast. */
function sortedValues(blocks: readonly Block[], version: IpVersion, pick: (block: Block) => bigint): ArrayLike<bigint> {
  if (version === 6) return blocks.map(pick).sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
  const values = new BigUint64Array(blocks.length);
  for (const [index, block] of blocks.entries()) values[index] = pick(block);
  return values.sort();
}

function cover({ version, first: start, last }: AddressSpan): Block[] {
  const blocks: Block[] = [];
  for (let first = start; first <= last; ) {
    const alignment = first === 0n ? bitsOf(version) : highestBit(first & -first);
    const hostBits = Math.min(alignment, highestBit(last - first + 1n));
    blocks.push({ version, prefix: bitsOf(version) - hostBits, first });
    first += 1n << BigInt(hostBits);
  }
  return blocks;
}

/** The floor of log2, and -1 for zero. */
export function highestBit(value: bigint): number {
  return value <= 0xffffffffn ? 31 - Math.clz32(Number(value)) : 32 + highestBit(value >> 32n);
}
