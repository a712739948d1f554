import { type Block, describeBlock, formatBlock, parseBlock, sizeOf } from '../../core/address/block.js';
import { joinMasks } from '../../core/address/join-masks.js';
import { parseBlockEntry, splitList } from '../../core/address/lists.js';
import { button, type Note, note, type Reply, table } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { mapPaced } from '../../core/paced.js';
import { plural, quote } from '../../core/words.js';

// 10.0.0.0/255.0.0.0
const ADDRESS_WITH_MASK = /^[^\s/]+\/[^\s/]+$/;

/** The subnet that a command line begins with, however its mask is written, and the words after it. */
export function takeBlock(words: readonly string[]): { block: Block; rest: string[]; hostBits: Note | undefined } {
  const all = words.flatMap((word) => word.split(/\s+/)).filter(Boolean);
  const joined = (count: number): string => joinMasks(all.slice(0, count).join(' '));
  const length = [4, 3, 2].find((count) => ADDRESS_WITH_MASK.test(joined(count))) ?? 1;
  const [entry, another] = splitList(joined(length)).flatMap(parseBlockEntry);
  if (!entry || another) throw new NetdeskError('invalid', `${quote(joined(length))} is not one subnet.`);
  const widened = entry.widened ? [entry.widened] : [];
  return { block: entry.block, rest: all.slice(length), hostBits: hostBitsNote(widened) };
}

/** `widened` holds the entries whose address had host bits set, as they were written. */
export function hostBitsNote(widened: readonly string[]): Note | undefined {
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
  names?: ReadonlyMap<Block, readonly string[]>,
): Promise<Reply> {
  const subnets = await mapPaced(blocks, (block) =>
    names ? { ...describeBlock(block), names: names.get(block)?.join(', ') ?? null } : describeBlock(block),
  );
  const isIpv4 = blocks.every(({ version }) => version === 4);
  const details = names ? ['names'] : isIpv4 ? [{ field: 'lastHost', label: 'last host' }, 'hosts'] : [];
  return {
    title,
    outcome: blocks.length === 0 ? 'negative' : undefined,
    parts: [table(subnets, ['cidr', ...details], { key: 'subnets' }), ...notes],
    buttons: subnets.length > 2 ? [] : subnets.map(({ cidr }) => button(cidr, 'subnet', cidr)),
    data: { subnets },
  };
}
