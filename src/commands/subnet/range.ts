import * as z from 'zod';
import { rangeToBlocks } from '../../core/address/block-sets.js';
import { formatIp, parseIp } from '../../core/address/ip.js';
import { defineCommand } from '../../core/bot/command.js';
import type { Reply } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { addressCount, subnetsReply } from './shared.js';

export const command = defineCommand({
  name: 'subnet range',
  summary: 'Turn a range of addresses into the fewest subnets',
  examples: ['subnet range 192.0.2.5 192.0.2.20', 'subnet range 10.0.0.0-10.0.2.255'],
  args: z.object({ range: z.array(z.string()).describe('The first and the last address') }),
  positionals: ['range'],
  run({ range }): Promise<Reply> {
    const ends = range
      .join(' ')
      .split(/[\s,-]+/)
      .filter((word) => word && word !== 'to');
    const [first, last] = ends.length === 2 ? ends.map(parseIp) : [];
    if (!first || !last) throw new NetdeskError('usage', 'A range is two addresses, the first and the last.');
    const blocks = rangeToBlocks(first, last);
    return subnetsReply(
      `${formatIp(first)} to ${formatIp(last)}: ${addressCount(blocks)} in ${plural(blocks.length, 'subnet')}`,
      blocks,
    );
  },
});
