import * as z from 'zod';
import { describeBlock, formatBlock, sizeOf } from '../../core/address/block.js';
import { drawPlan, markOf, parseNeed, planBlocks, splitNeeds } from '../../core/address/plan.js';
import { defineCommand } from '../../core/bot/command.js';
import { checkListLength, readList } from '../../core/bot/list-input.js';
import { note, picture, type Reply, table } from '../../core/bot/reply.js';
import { plural } from '../../core/words.js';
import { addressCount, takeBlock } from './shared.js';

/** One word with a space in its name, as quotes make it. */
const QUOTED_NAME = /^[^=\s]+\s[^=]*=\/?\d+$/;

export const command = defineCommand({
  name: 'subnet plan',
  summary: 'Fit subnets of different sizes into a block, largest first',
  details: [
    'In IPv4, a network and a broadcast address are added to the hosts, so 2 hosts get a /30. Write link=/31 or lan=/64 for an exact size.',
  ],
  examples: ['subnet plan 10.0.0.0/24 office=100 voice=50 lab=20', 'subnet plan 2001:db8::/48 lan=/64 lab=/56'],
  args: z.object({
    cidr: z.string().describe('The block to divide'),
    hosts: z.array(z.string()).default([]).describe('The sizes: hosts, name=hosts or name=/prefix'),
  }),
  positionals: ['cidr', 'hosts'],
  reads: 'list',
  async run({ cidr, hosts }, context): Promise<Reply> {
    const quoted = hosts.filter((word) => QUOTED_NAME.test(word));
    const { block: whole, rest, hostBits } = takeBlock([cidr, ...hosts.filter((word) => !QUOTED_NAME.test(word))]);
    const list = `${rest.join(' ')}\n${await readList(context, rest.length + quoted.length > 0)}`;
    const sizes = [...quoted, ...splitNeeds(list)];
    checkListLength(context, sizes.length);
    const plan = planBlocks(
      whole,
      sizes.map((size) => parseNeed(size, whole.version)),
    );
    const subnets = plan.allotted.map(({ need, block }, index) => ({
      ...describeBlock(block),
      name: need.name,
      needed: need.hosts === null ? null : String(need.hosts),
      mark: markOf(index),
    }));
    const free = plan.free.map(describeBlock);
    const used = plan.allotted.reduce((sum, { block }) => sum + sizeOf(block), 0n);
    const percent = (used * 100n) / sizeOf(whole);
    const bar = drawPlan(whole, plan);
    const sizeColumns = whole.version === 4 ? ['needed', 'hosts'] : [];
    return {
      title: `${formatBlock(whole)}: ${plural(subnets.length, 'subnet')}, ${percent || 'under 1'}% used`,
      parts: [
        picture(bar.includes('+') ? `${bar}\n+: several small subnets` : bar),
        table(subnets, [{ field: 'mark', label: '' }, 'name', 'cidr', ...sizeColumns], { key: 'subnets' }),
        free.length === 0
          ? note('Nothing is left free.')
          : table(free, ['cidr'], { title: `Free: ${addressCount(plan.free)}`, aside: true }),
        hostBits,
      ],
      data: { subnets, free },
    };
  },
});
