import * as z from 'zod';
import { type Block, containsBlock, formatBlock, sizeOf } from '../../core/address/block.js';
import { formatIp } from '../../core/address/ip.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import { note, type Reply, table } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { columnOption, LIST_KINDS, readBlocks, withName } from './block-list.js';
import { takeBlock } from './shared.js';

export const command = defineCommand({
  name: 'subnet contains',
  summary: 'Say whether a subnet contains an address or another subnet',
  details: ['With several values, the answer is yes only if it contains them all.', LIST_LIMITS, LIST_KINDS],
  examples: ['subnet contains 192.0.2.0/25 192.0.2.77', 'subnet contains 10.0.0.0/8 10.4.0.0/16 192.0.2.1'],
  args: z.object({
    cidr: z.string().describe('The subnet'),
    values: z.array(z.string()).default([]).describe('The addresses or subnets to look for'),
    column: columnOption,
  }),
  positionals: ['cidr', 'values'],
  reads: 'list',
  async run({ cidr, values, column }, context): Promise<Reply> {
    const { block, rest, hostBits } = takeBlock([cidr, ...values]);
    const list = await readBlocks(rest, context, column);
    const results = list.blocks.map((inner) => ({
      value: shortForm(inner),
      contains: containsBlock(block, inner),
      ...(list.hasNames && { name: inner.name ?? null, line: inner.line ?? null }),
    }));
    const inside = results.filter(({ contains }) => contains).length;
    const contains = inside === results.length;
    const [only] = list.blocks.length === 1 ? list.blocks : [];
    const subject = only
      ? `${withName(shortForm(only), only)} is${contains ? '' : ' not'}`
      : `${formatCount(inside)} of ${plural(results.length, 'value')} ${inside === 1 ? 'is' : 'are'}`;
    const holder = list.blocks.find((other) => other.prefix < block.prefix && containsBlock(other, block));
    return {
      title: `${contains ? 'Yes' : 'No'}: ${subject} in ${formatBlock(block)}`,
      outcome: contains ? undefined : 'negative',
      parts: [
        table(results, ['value', 'contains', ...(list.hasNames ? ['name'] : [])], {
          key: 'results',
          hidden: results.length === 1,
        }),
        holder &&
          note(`It is the other way round: ${withName(formatBlock(holder), holder)} holds ${formatBlock(block)}.`),
        hostBits,
        ...list.notes,
      ],
      data: { contains, results, ...list.data },
    };
  },
});

function shortForm(block: Block): string {
  return sizeOf(block) === 1n ? formatIp({ version: block.version, value: block.first }) : formatBlock(block);
}
