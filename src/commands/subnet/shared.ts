import { type Block, describeBlock, formatBlock, sizeOf } from '../../core/address/block.js';
import { type BlockList, joinEntries, parseBlockList } from '../../core/address/lists.js';
import type { Context } from '../../core/bot/command.js';
import { checkListLength, readList } from '../../core/bot/list-input.js';
import { button, type Note, note, type Reply, table } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { plural, quote } from '../../core/words.js';

/** The subnet that a command line begins with, however its mask is written, and the words after it. */
export function takeBlock(words: readonly string[]): { block: Block; rest: string[]; hostBits: Note | undefined } {
  const all = words.flatMap((word) => word.split(/\s+/)).filter(Boolean);
  const joined = (count: number): string => joinEntries(all.slice(0, count).join(' '));
  const length = [3, 2].find((count) => /^[^\s/]+\/[^\s/]+$/.test(joined(count))) ?? 1;
  const list = parseBlockList(joined(length));
  const [block, another] = list.blocks;
  if (!block || another) throw new NetdeskError('invalid', `${quote(joined(length))} is not one subnet.`);
  return { block, rest: all.slice(length), hostBits: hostBitsNote(list) };
}

/** The subnets that were typed, and those in any file. */
export async function readBlocks(words: readonly string[], context: Context): Promise<BlockList> {
  const typed = parseBlockList(words.join(' '));
  const filed = parseBlockList(await readList(context, words.length > 0));
  checkListLength(context, typed.blocks.length + filed.blocks.length);
  return { blocks: typed.blocks.concat(filed.blocks), widened: typed.widened.concat(filed.widened) };
}

export function hostBitsNote({ widened }: BlockList): Note | undefined {
  const [first] = widened;
  if (first === undefined) return undefined;
  const [block] = parseBlockList(first).blocks;
  const others = widened.length > 1 ? ` So did ${plural(widened.length - 1, 'other entry', 'other entries')}.` : '';
  return block && note(`${first} has host bits set, and counts as ${formatBlock(block)}.${others}`);
}

export function addressCount(blocks: readonly Block[]): string {
  return plural(
    blocks.reduce((sum, block) => sum + sizeOf(block), 0n),
    'address',
  );
}

/** The reply of every command whose answer is a list of subnets. */
export function subnetsReply(title: string, blocks: readonly Block[], notes: Reply['parts'] = []): Reply {
  const subnets = blocks.map(describeBlock);
  const isIpv4 = blocks.every(({ version }) => version === 4);
  const columns = isIpv4 ? ['cidr', { field: 'lastHost', label: 'last host' }, 'hosts'] : ['cidr'];
  return {
    title,
    outcome: blocks.length === 0 ? 'negative' : undefined,
    parts: [table(subnets, columns), ...notes],
    buttons: subnets.length > 2 ? [] : subnets.map(({ cidr }) => button(cidr, 'subnet', cidr)),
    data: { subnets },
  };
}
