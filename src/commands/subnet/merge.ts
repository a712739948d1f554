import * as z from 'zod';
import { mergeBlocks } from '../../core/address/block-sets.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import type { Reply } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { addressCount, hostBitsNote, readBlocks, subnetsReply } from './shared.js';

export const command = defineCommand({
  name: 'subnet merge',
  summary: 'Merge subnets, addresses and ranges into the fewest blocks',
  details: ['The result holds exactly the same addresses: gaps stay gaps.', LIST_LIMITS],
  examples: ['subnet merge 10.0.0.0/25 10.0.0.128/25 10.0.1.0/24', 'subnet merge 192.0.2.0-192.0.2.9, 2001:db8::/33'],
  args: z.object({ cidrs: z.array(z.string()).default([]).describe('The subnets') }),
  positionals: ['cidrs'],
  reads: 'list',
  async run({ cidrs }, context): Promise<Reply> {
    const list = await readBlocks(cidrs, context);
    const merged = mergeBlocks(list.blocks);
    const title = `${plural(list.blocks.length, 'subnet')} merged into ${formatCount(merged.length)}: ${addressCount(merged)}`;
    return subnetsReply(title, merged, [hostBitsNote(list)]);
  },
});
