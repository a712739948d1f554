import * as z from 'zod';
import type { Block } from '../../core/address/block.js';
import { mergeBlocks, nestedBlocks } from '../../core/address/block-sets.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import type { Reply } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { columnOption, LIST_KINDS, type ListedBlock, readBlocks } from './block-list.js';
import { addressCount, subnetsReply } from './shared.js';

export const command = defineCommand({
  name: 'subnet merge',
  summary: 'Merge subnets, addresses and ranges into the fewest blocks',
  details: ['The result contains exactly the same addresses. Gaps are not filled.', LIST_LIMITS, LIST_KINDS],
  examples: ['subnet merge 10.0.0.0/25 10.0.0.128/25 10.0.1.0/24', 'subnet merge 192.0.2.0-192.0.2.9, 2001:db8::/33'],
  args: z.object({ cidrs: z.array(z.string()).default([]).describe('The subnets'), column: columnOption }),
  positionals: ['cidrs'],
  reads: 'list',
  async run({ cidrs, column }, context): Promise<Reply> {
    const list = await readBlocks(cidrs, context, column);
    const merged = mergeBlocks(list.blocks);
    const title = `${plural(list.blocks.length, 'subnet')} merged into ${formatCount(merged.length)}: ${addressCount(merged)}`;
    const reply = await subnetsReply(
      title,
      merged,
      list.notes,
      list.hasNames ? namesIn(merged, list.blocks) : undefined,
    );
    return { ...reply, data: { ...reply.data, ...list.data } };
  },
});

/** The names of the rows that went into each merged block. */
function namesIn(merged: readonly Block[], rows: readonly ListedBlock[]): Map<Block, string[]> {
  const names = new Map<Block, Set<string>>();
  // The sort is stable, so a merged block comes before a row that equals it, and is the first holder of all its rows.
  for (const [block, [holder]] of nestedBlocks([...merged, ...rows])) {
    const { name } = block as ListedBlock;
    if (holder && name) names.set(holder, (names.get(holder) ?? new Set<string>()).add(name));
  }
  return new Map([...names].map(([block, found]) => [block, [...found]]));
}
