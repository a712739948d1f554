import * as z from 'zod';
import { hostCountOf, sizeOf } from '../core/address/block.js';
import { describeMask, type Mask, parseMask } from '../core/address/mask.js';
import { defineCommand } from '../core/bot/command.js';
import { facts, note, type Reply, table } from '../core/bot/reply.js';
import type { Row } from '../core/table/table.js';
import { formatCount, plural } from '../core/words.js';

export const command = defineCommand({
  name: 'mask',
  summary: 'Convert between a prefix length, a netmask and a wildcard',
  details: ['With no argument it prints the whole IPv4 table. A length above 32 is read as IPv6.'],
  examples: ['mask /22', 'mask 255.255.252.0', 'mask 0xfffffc00', 'mask'],
  args: z.object({
    mask: z.string().optional().describe('A prefix length, netmask, wildcard or hex mask'),
    ipv6: z.boolean().optional().describe('Read the length as an IPv6 prefix'),
  }),
  positionals: ['mask'],
  short: { 6: 'ipv6' },
  run({ mask: text, ipv6 }): Reply {
    if (text === undefined) return wholeTable(ipv6);
    const mask = parseMask(text, ipv6 ? 6 : undefined);
    const { prefix, mask: netmask, wildcard } = describeMask(mask);
    return {
      title: `/${prefix} is ${netmask}`,
      parts: [
        facts({
          Netmask: netmask,
          Wildcard: wildcard,
          Addresses: formatCount(sizeOf(mask)),
          Hosts: mask.version === 4 && formatCount(hostCountOf(mask)),
        }),
        text === netmask &&
          (prefix === 0 || prefix === 32) &&
          mask.version === 4 &&
          note(`As a wildcard, ${text} would be /${32 - prefix}.`),
      ],
      data: rowOf(mask),
    };
  },
});

function rowOf(mask: Mask): Row {
  return { ...describeMask(mask), size: String(sizeOf(mask)), hosts: String(hostCountOf(mask)) };
}

function wholeTable(ipv6: boolean | undefined): Reply {
  const version = ipv6 ? 6 : 4;
  const masks = Array.from({ length: ipv6 ? 129 : 33 }, (_, prefix) => rowOf({ version, prefix }));
  const columns = [{ field: 'prefix', label: '/' }, 'mask', ...(ipv6 ? [] : ['wildcard', 'hosts'])];
  return {
    title: `The ${plural(masks.length, `IPv${version} mask`)}`,
    parts: [table(masks, columns, { key: 'masks' })],
    data: { masks },
  };
}
