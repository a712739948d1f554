import * as z from 'zod';
import { formatBlock } from '../../core/address/block.js';
import { neighbourBlocks } from '../../core/address/block-listing.js';
import { type Command, defineCommand } from '../../core/bot/command.js';
import { button, type Reply } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { plural, quote } from '../../core/words.js';
import { subnetsReply, takeBlock } from './shared.js';

/** `subnet next` and `subnet prev` differ only in their direction. */
export function neighbourCommand(direction: 'next' | 'prev'): Command {
  const [side, sign, onward] = direction === 'next' ? ['after', 1n, 'Next subnet'] : ['before', -1n, 'Previous'];
  return defineCommand({
    name: `subnet ${direction}`,
    summary: `List the subnets of the same size ${side} this one`,
    examples: [`subnet ${direction} 10.0.255.0/24`, `subnet ${direction} 2001:db8:0:10::/64 4`],
    args: z.object({
      cidr: z.string().describe('The subnet to start from'),
      count: z.array(z.string()).default([]).describe('How many (default 1)'),
    }),
    positionals: ['cidr', 'count'],
    async run({ cidr, count: words }): Promise<Reply> {
      const { block, rest, hostBits } = takeBlock([cidr, ...words]);
      const count = rest.join(' ') || '1';
      if (rest.length > 0 && rest.length === words.length && !/[/\s]/.test(cidr)) {
        throw new NetdeskError(
          'usage',
          `${quote(count)} could be a prefix length or a count. Write the subnet with its slash.`,
        );
      }
      if (!/^[1-9]\d*$/.test(count))
        throw new NetdeskError('usage', `The count must be a whole number above 0, not ${quote(count)}.`);
      const blocks = neighbourBlocks(block, BigInt(count) * sign);
      const furthest = formatBlock(blocks.at(direction === 'next' ? -1 : 0) ?? block);
      const found = blocks.length === 1 ? `${furthest} comes` : plural(blocks.length, 'subnet');
      const reply = await subnetsReply(`${found} ${side} ${formatBlock(block)}`, blocks, [hostBits]);
      return { ...reply, buttons: [button(onward, 'subnet', direction, furthest, count), ...(reply.buttons ?? [])] };
    },
  });
}
