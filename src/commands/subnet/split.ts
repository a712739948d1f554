import * as z from 'zod';
import { formatBlock, hostCountOf } from '../../core/address/block.js';
import { bitsFor, MAX_ROWS, splitBlock } from '../../core/address/block-listing.js';
import { parseMask } from '../../core/address/mask.js';
import { defineCommand } from '../../core/bot/command.js';
import { note, type Reply } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { formatCount, plural } from '../../core/words.js';
import { subnetsReply, takeBlock } from './shared.js';

export const command = defineCommand({
  name: 'subnet split',
  summary: 'Divide a subnet into equal parts',
  details: [
    `The size is a /prefix or a mask. A bare number is a count, rounded up to a power of two. The limit is ${formatCount(MAX_ROWS)} subnets.`,
  ],
  examples: ['subnet split 10.0.0.0/24 /26', 'subnet split 2001:db8::/48 4'],
  args: z.object({
    cidr: z.string().describe('The subnet to divide'),
    into: z.array(z.string()).describe('The /prefix of the parts, or their number'),
  }),
  positionals: ['cidr', 'into'],
  run({ cidr, into }): Promise<Reply> {
    const { block, rest, hostBits } = takeBlock([cidr, ...into]);
    const size = rest.join(' ').replace('/ ', '/');
    const count = /^\d+$/.test(size) ? BigInt(size) : undefined;
    if (size === '' || count === 0n) throw new NetdeskError('usage', 'Give the /prefix of the parts, or their number.');
    const prefix = count ? block.prefix + bitsFor(count) : parseMask(size, block.version).prefix;
    const parts = splitBlock(block, prefix);
    const each = block.version === 4 ? `, ${plural(hostCountOf({ version: 4, prefix }), 'host')} each` : '';
    const isRounded = count !== undefined && count !== BigInt(parts.length);
    return subnetsReply(`${formatBlock(block)} is ${formatCount(parts.length)} × /${prefix}${each}`, parts, [
      isRounded &&
        note(`Equal parts come in powers of two, so ${size} became ${parts.length}. A prefix length takes a slash.`),
      hostBits,
    ]);
  },
});
