import { type Block, describeBlock, formatBlock, parseBlock, sizeOf } from '../../core/address/block.js';
import { blockEntries, joinEntries } from '../../core/address/lists.js';
import type { Context } from '../../core/bot/command.js';
import { checkListLength, readList } from '../../core/bot/list-input.js';
import { button, type Note, note, type Reply, table } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { forEachPaced, mapPaced } from '../../core/paced.js';
import { plural, quote } from '../../core/words.js';

/** The subnet that a command line begins with, however its mask is written, and the words after it. */
export function takeBlock(words: readonly string[]): { block: Block; rest: string[]; hostBits: Note | undefined } {
  const all = words.flatMap((word) => word.split(/\s+/)).filter(Boolean);
  const joined = (count: number): string => joinEntries(all.slice(0, count).join(' '));
  const length = [3, 2].find((count) => /^[^\s/]+\/[^\s/]+$/.test(joined(count))) ?? 1;
  const [entry, another] = blockEntries(joined(length));
  if (!entry || another) throw new NetdeskError('invalid', `${quote(joined(length))} is not one subnet.`);
  const widened = entry.widened ? [entry.widened] : [];
  return { block: entry.block, rest: all.slice(length), hostBits: hostBitsNote({ widened }) };
}

export interface BlockList {
  readonly blocks: Block[];
  /** The entries whose address had host bits set, as they were written. */
  readonly widened: string[];
}

/** The subnets that were typed, and those in any file. */
export async function readBlocks(words: readonly string[], context: Context): Promise<BlockList> {
  const list: BlockList = { blocks: [], widened: [] };
  for (const text of [words.join(' '), await readList(context, words.length > 0)]) {
    await forEachPaced(blockEntries(text), ({ block, widened }) => {
      checkListLength(context, list.blocks.push(block));
      if (widened) list.widened.push(widened);
    });
  }
  checkListLength(context, list.blocks.length);
  return list;
}

export function hostBitsNote({ widened }: Pick<BlockList, 'widened'>): Note | undefined {
  const [first] = widened;
  if (first === undefined) return undefined;
  const others = widened.length > 1 ? ` So did ${plural(widened.length - 1, 'other entry', 'other entries')}.` : '';
  return note(`${first} had host bits set, and counts as ${formatBlock(parseBlock(first))}.${others}`);
}

export function addressCount(blocks: readonly Block[]): string {
  return plural(
    blocks.reduce((sum, block) => sum + sizeOf(block), 0n),
    'address',
  );
}

/** The reply of every command whose answer is a list of subnets. */
export async function subnetsReply(
  title: string,
  blocks: readonly Block[],
  notes: Reply['parts'] = [],
): Promise<Reply> {
  const subnets = await mapPaced(blocks, describeBlock);
  const isIpv4 = blocks.every(({ version }) => version === 4);
  const columns = isIpv4 ? ['cidr', { field: 'lastHost', label: 'last host' }, 'hosts'] : ['cidr'];
  return {
    title,
    outcome: blocks.length === 0 ? 'negative' : undefined,
    parts: [table(subnets, columns, { key: 'subnets' }), ...notes],
    buttons: subnets.length > 2 ? [] : subnets.map(({ cidr }) => button(cidr, 'subnet', cidr)),
    data: { subnets },
  };
}
