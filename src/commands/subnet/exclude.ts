import * as z from 'zod';
import { containsBlock, formatBlock } from '../../core/address/block.js';
import { excludeBlocks } from '../../core/address/block-sets.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import { note, type Reply } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { columnOption, LIST_KINDS, readBlocks, withName } from './block-list.js';
import { addressCount, subnetsReply, takeBlock } from './shared.js';

export const command = defineCommand({
  name: 'subnet exclude',
  summary: 'Remove subnets from a block and list what is left',
  details: [LIST_LIMITS, LIST_KINDS],
  examples: ['subnet exclude 198.51.100.0/24 198.51.100.96/27', 'subnet exclude 0.0.0.0/0 10.0.0.0/8 192.168.0.0/16'],
  args: z.object({
    cidr: z.string().describe('The block to start from'),
    without: z.array(z.string()).default([]).describe('The subnets to remove'),
    column: columnOption,
  }),
  positionals: ['cidr', 'without'],
  reads: 'list',
  async run({ cidr, without, column }, context): Promise<Reply> {
    const { block, rest, hostBits } = takeBlock([cidr, ...without]);
    const holes = await readBlocks(rest, context, column);
    const left = excludeBlocks(block, holes.blocks);
    const [outside, ...more] = holes.blocks.filter(
      (hole) => !containsBlock(block, hole) && !containsBlock(hole, block),
    );
    const others = more.length > 0 ? ` and ${formatCount(more.length)} more are` : ' is';
    const found = left.length === 0 ? 'Nothing' : `${addressCount(left)} in ${plural(left.length, 'subnet')}`;
    const reply = await subnetsReply(`${found} left of ${formatBlock(block)}`, left, [
      outside &&
        note(
          `${withName(formatBlock(outside), outside)}${others} outside ${formatBlock(block)}, which changes nothing.`,
        ),
      hostBits,
      ...holes.notes,
    ]);
    return { ...reply, data: { ...reply.data, ...holes.data } };
  },
});
