import * as z from 'zod';
import { formatBlock } from '../../core/address/block.js';
import { findOverlaps } from '../../core/address/block-listing.js';
import { defineCommand } from '../../core/bot/command.js';
import { LIST_LIMITS } from '../../core/bot/list-input.js';
import { type Reply, table } from '../../core/bot/reply.js';
import { formatCount, plural } from '../../core/words.js';
import { columnOption, LIST_KINDS, type ListedBlock, readBlocks } from './block-list.js';

export const command = defineCommand({
  name: 'subnet overlap',
  summary: 'Find the subnets in a list that overlap',
  details: ['In each pair, a contains or equals b. With no overlap, the exit code is 1.', LIST_LIMITS, LIST_KINDS],
  examples: ['subnet overlap 10.0.0.0/16 10.0.4.0/22 10.1.0.0/16'],
  args: z.object({ cidrs: z.array(z.string()).default([]).describe('The subnets'), column: columnOption }),
  positionals: ['cidrs'],
  reads: 'list',
  async run({ cidrs, column }, context): Promise<Reply> {
    const list = await readBlocks(cidrs, context, column);
    const pairs = findOverlaps(list.blocks);
    const overlaps = pairs.map(([a, b]) => ({
      a: formatBlock(a),
      b: formatBlock(b),
      ...(list.hasNames && {
        aName: a.name ?? null,
        bName: b.name ?? null,
        aLine: a.line ?? null,
        bLine: b.line ?? null,
      }),
    }));
    const columns = ['a', { field: 'b', label: 'holds b' }];
    const named = [
      'a',
      { field: 'aName', label: 'name' },
      { field: 'b', label: 'holds b' },
      { field: 'bName', label: 'name' },
    ];
    return {
      title: titleOf(pairs, list.blocks.length),
      outcome: overlaps.length === 0 ? 'negative' : undefined,
      parts: [table(overlaps, list.hasNames ? named : columns, { key: 'overlaps' }), ...list.notes],
      data: { overlaps, ...list.data },
    };
  },
});

function titleOf(pairs: readonly (readonly [ListedBlock, ListedBlock])[], subnets: number): string {
  const count = `${pairs.length === 0 ? 'No overlap' : plural(pairs.length, 'overlap')} among ${plural(subnets, 'subnet')}`;
  const [a, b] = pairs[0] ?? [];
  if (!a?.name || !b?.name || a.name === b.name) return count;
  return pairs.length === 1
    ? `${a.name} overlaps ${b.name}: ${count}`
    : `${count}: ${a.name} overlaps ${b.name}, and ${formatCount(pairs.length - 1)} more`;
}
