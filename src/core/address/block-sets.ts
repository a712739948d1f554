import { NetdeskError } from '../errors.js';
import { type Block, lastOf } from './block.js';
import { bitsOf, formatIp, type Ip, type IpVersion } from './ip.js';

/** Consecutive addresses, both ends included. */
interface Span {
  readonly version: IpVersion;
  readonly first: bigint;
  last: bigint;
}

/** Address order, IPv4 first, and a block before those inside it. */
export function compareBlocks(a: Block, b: Block): number {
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
  const left: Span[] = [];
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
export function* nestedBlocks(blocks: readonly Block[]): Generator<[block: Block, holders: readonly Block[]]> {
  const open: Block[] = [];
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

function spansOf(blocks: readonly Block[]): Span[] {
  const spans: Span[] = [];
  for (const block of blocks.toSorted(compareBlocks)) {
    const { version, first } = block;
    const last = lastOf(block);
    const previous = spans.at(-1);
    if (previous?.version !== version || first > previous.last + 1n) spans.push({ version, first, last });
    else if (last > previous.last) previous.last = last;
  }
  return spans;
}

function cover({ version, first: start, last }: Span): Block[] {
  const blocks: Block[] = [];
  for (let first = start; first <= last; ) {
    const alignment = first === 0n ? bitsOf(version) : highestBit(first & -first);
    const hostBits = Math.min(alignment, highestBit(last - first + 1n));
    blocks.push({ version, prefix: bitsOf(version) - hostBits, first });
    first += 1n << BigInt(hostBits);
  }
  return blocks;
}

/** The floor of log2. */
export function highestBit(value: bigint): number {
  return value <= 0xffffffffn ? 31 - Math.clz32(Number(value)) : 32 + highestBit(value >> 32n);
}
