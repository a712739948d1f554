import { hostname, networkInterfaces } from 'node:os';
import * as z from 'zod';
import { describeBlock, tryParseBlock } from '../core/address/block.js';
import { formatIp, parseIp } from '../core/address/ip.js';
import { scopeOf } from '../core/address/scope.js';
import { defineCommand } from '../core/bot/command.js';
import { type Reply, table } from '../core/bot/reply.js';
import { plural } from '../core/words.js';

const NO_MAC = '00:00:00:00:00:00';

export const command = defineCommand({
  name: 'host',
  summary: "Show the bot's own name, interfaces and networks",
  details: ['It lists the interfaces that are up and have an address. To look a name up, use dns.'],
  examples: ['host'],
  args: z.object({}),
  tooManyAdvice: 'This command shows the bot itself. To look a name up, use dns.',
  trusted: true,
  run(): Reply {
    const interfaces = Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) =>
      addresses.map(({ address, cidr: written, mac }) => {
        const ip = parseIp(address);
        const block = tryParseBlock(written ?? '');
        const { cidr = null, network = null } = block ? describeBlock(block) : {};
        return { name, address: formatIp(ip), cidr, network, mac: mac === NO_MAC ? null : mac, scope: scopeOf(ip) };
      }),
    );
    const name = hostname().toLowerCase();
    return {
      title: `${name}: ${plural(interfaces.length, 'address')}`,
      state: [name, ...interfaces.map(({ address }) => address).sort()].join(', '),
      parts: [table(interfaces, ['name', 'address', { field: 'cidr', label: 'subnet' }, 'mac'], { key: 'interfaces' })],
      data: { hostname: name, interfaces },
    };
  },
});
