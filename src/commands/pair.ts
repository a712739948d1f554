import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { note, type Reply, table } from '../core/bot/reply.js';
import { pair } from '../core/text/pair.js';
import { formatCount, formatMegabytes, MEGABYTE, plural } from '../core/words.js';

const MAX_BYTES = MEGABYTE / 4;

export const command = defineCommand({
  name: 'pair',
  summary: 'Join a list of addresses and a list of host names into pairs',
  details: [
    'Items are paired by position. They may be quoted, and separated by commas, semicolons, spaces or line breaks. An empty item, a dash, null or a blank line inside a column is a gap.',
    `It reads at most ${formatMegabytes(MAX_BYTES)}.`,
  ],
  examples: ['pair IPs: 192.0.2.12,,192.0.2.15 hosts: a.example.com,b.example.com,c.example.com'],
  args: z.object({}),
  reads: 'text',
  async run(_, { input }): Promise<Reply> {
    const { rows, addresses, hosts, unparsedLines } = pair(await input.text(MAX_BYTES));
    const noAddress = rows.filter(({ ip }) => ip === null).length;
    const noHost = rows.filter(({ host }) => host === null).length;
    const gaps = [noAddress > 0 && plural(noAddress, 'address'), noHost > 0 && plural(noHost, 'host name')];
    const lengths = `${plural(addresses, 'item')} for the addresses and ${formatCount(hosts)} for the names`;
    return {
      title: `${plural(rows.length, 'pair')}, ${gaps.filter(Boolean).join(' and ') || 'nothing'} missing`,
      parts: [
        table(rows, ['ip', 'host'], { key: 'rows' }),
        addresses !== hosts && note(`The lists differ in length: ${lengths}. Rows after an unmarked gap are wrong.`),
        unparsedLines > 0 && note(`Left out as part of neither list: ${plural(unparsedLines, 'line')}.`),
      ],
      data: { rows, missing: noAddress + noHost, unparsedLines },
    };
  },
});
