import * as z from 'zod';
import { formatBlock } from '../../core/address/block.js';
import { findOverlaps } from '../../core/address/block-listing.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import { type Reply, table } from '../../core/bot/reply.js';
import { plural } from '../../core/words.js';
import { hostBitsNote, readBlocks } from './shared.js';

export const command = defineCommand({
  name: 'subnet overlap',
  summary: 'Find the subnets in a list that overlap',
  details: ['In each pair, a holds b or equals it. Finding none is the negative answer.', LIST_LIMITS],
  examples: ['subnet overlap 10.0.0.0/16 10.0.4.0/22 10.1.0.0/16'],
  args: z.object({ cidrs: z.array(z.string()).default([]).describe('The subnets') }),
  positionals: ['cidrs'],
  reads: 'list',
  async run({ cidrs }, context): Promise<Reply> {
    const list = await readBlocks(cidrs, context);
    const overlaps = findOverlaps(list.blocks).map(([a, b]) => ({ a: formatBlock(a), b: formatBlock(b) }));
    const found = overlaps.length === 0 ? 'No overlap' : plural(overlaps.length, 'overlap');
    return {
      title: `${found} among ${plural(list.blocks.length, 'subnet')}`,
      outcome: overlaps.length === 0 ? 'negative' : undefined,
      parts: [table(overlaps, ['a', { field: 'b', label: 'holds b' }], { key: 'overlaps' }), hostBitsNote(list)],
      data: { overlaps },
    };
  },
});
