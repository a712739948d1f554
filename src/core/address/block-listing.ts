import { NetdeskError } from '../errors.js';
import { formatCount, plural } from '../words.js';
import { type Block, formatBlock, sizeOf } from './block.js';
import { highestBit, nestedBlocks } from './block-sets.js';
import { bitsOf, maxValueOf } from './ip.js';

/** The most rows that a subnet command makes up by itself. */
export const MAX_ROWS = 65_536;

function checkRowCount(count: bigint, noun: string): void {
  if (count <= MAX_ROWS) return;
  throw new NetdeskError('limit', `That would be ${plural(count, noun)}, and the limit is ${formatCount(MAX_ROWS)}.`);
}

/** The bits that it takes to number `count` things. */
export function bitsFor(count: bigint): number {
  return count <= 1n ? 0 : highestBit(count - 1n) + 1;
}

export function splitBlock(block: Block, prefix: number): Block[] {
  const cidr = formatBlock(block);
  if (prefix < block.prefix) throw new NetdeskError('invalid', `A /${prefix} is larger than ${cidr}.`);
  if (prefix > bitsOf(block.version)) {
    throw new NetdeskError('invalid', `${cidr} has only ${plural(sizeOf(block), 'address')} to divide.`);
  }
  return consecutiveBlocks({ ...block, prefix }, 1n << BigInt(prefix - block.prefix));
}

/** The `count` blocks of the same size after this one, or before it for a negative count, in address order. */
export function neighbourBlocks(block: Block, count: bigint): Block[] {
  const size = sizeOf(block);
  const isForward = count > 0n;
  const wanted = isForward ? count : -count;
  const available = isForward ? (maxValueOf(block.version) - block.first) / size : block.first / size;
  if (wanted > available) {
    const left = available === 0n ? 'no subnet' : `only ${plural(available, 'subnet')}`;
    throw new NetdeskError(
      'invalid',
      `IPv${block.version} has ${left} of that size ${isForward ? 'after' : 'before'} ${formatBlock(block)}.`,
    );
  }
  return consecutiveBlocks({ ...block, first: block.first + (isForward ? 1n : count) * size }, wanted);
}

/** Every pair of blocks that overlap, the larger one first. */
export function findOverlaps<B extends Block>(blocks: readonly B[]): [holder: B, held: B][] {
  const pairs: [B, B][] = [];
  let count = 0;
  for (const [block, holders] of nestedBlocks(blocks)) {
    count += holders.length;
    if (count <= MAX_ROWS) for (const holder of holders) pairs.push([holder, block]);
  }
  checkRowCount(BigInt(count), 'overlapping pair');
  return pairs;
}

function consecutiveBlocks(start: Block, count: bigint): Block[] {
  checkRowCount(count, 'subnet');
  const size = sizeOf(start);
  return Array.from({ length: Number(count) }, (_, index) => ({ ...start, first: start.first + BigInt(index) * size }));
}
