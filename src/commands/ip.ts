import * as z from 'zod';
import { describeIp, offsetIp } from '../core/address/ip-details.js';
import { parseIpNotation, swapByteOrder } from '../core/address/ip-notations.js';
import { embeddedIpv4, formatPurpose, purposeOf, scopeOf } from '../core/address/scope.js';
import { defineCommand } from '../core/bot/command.js';
import { button, facts, note, picture, type Reply } from '../core/bot/reply.js';

// 10.0.0.1 + 9. A minus needs a space before it: 10.0.0.1-9 is a range, not a sum.
const WITH_OFFSET = /^(?<text>.*(?:[^\s:]|::))(?: ?\+| (?<minus>-)) ?(?<steps>\d+|0x[\da-f]+)$/i;
// 0010000000000001:0000110110111000:
const TWO_BINARY_GROUPS = /(?<groups>.{33}):/g;

export const command = defineCommand({
  name: 'ip',
  summary: 'Show an address in every form, with its scope',
  details: [
    'It reads dotted IPv4, any IPv6 spelling, an integer, hex, binary, decimal bytes, an SNMP Hex-STRING and a reverse name. A value with two readings, such as 010.1.1.1, is refused.',
    '+N or -N after the address adds or subtracts N.',
  ],
  examples: ['ip 192.168.33.21', 'ip 2001:db8::ffff +1', 'ip 0x1521A8C0 --little-endian', 'ip Hex-STRING: 0A 01 80 72'],
  args: z.object({
    address: z.array(z.string()).max(64).describe('An address in any notation, and optionally +N or -N'),
    littleEndian: z.boolean().optional().describe('The bytes are given in reverse order'),
  }),
  positionals: ['address'],
  run({ address: words, littleEndian }): Reply {
    const line = words.join(' ');
    const { text = line, minus, steps = '0' } = WITH_OFFSET.exec(line)?.groups ?? {};
    const { ip: read, notation } = parseIpNotation(text);
    const ip = offsetIp(littleEndian ? swapByteOrder(read) : read, minus ? -BigInt(steps) : BigInt(steps));
    const data = describeIp(ip);
    const embedded = embeddedIpv4(ip);
    return {
      title: `${data.address}: IPv${ip.version}, ${formatPurpose(purposeOf(ip))}`,
      parts: [
        facts({
          Expanded: ip.version === 6 && data.expanded,
          Zone: data.zone,
          'IPv4 inside': embedded && `${data.embeddedIpv4} (${scopeOf(embedded)})`,
          Integer: data.integer,
          'Little-endian': data.littleEndianInteger,
          Hex: data.hex,
          'Reverse name': data.reverseName,
        }),
        picture(data.binary.replace(TWO_BINARY_GROUPS, '$<groups>\n')),
        notation ? note(`Read as ${notation}${littleEndian ? ', little-endian' : ''}.`) : undefined,
      ],
      buttons: [
        button('Reverse lookup', 'dns', data.address),
        ip.version === 4
          ? button('Its /24', 'subnet', `${data.address}/24`)
          : button('Its /64', 'subnet', `${data.address}/64`),
      ],
      data,
    };
  },
});
