import * as z from 'zod';
import { formatIp } from '../core/address/ip.js';
import { formatMac, isLocalMac, isMulticastMac, linkLocalOf, parseMac } from '../core/address/mac.js';
import { vendorOf } from '../core/address/mac-vendor.js';
import { defineCommand } from '../core/bot/command.js';
import { button, facts, type Reply } from '../core/bot/reply.js';

export const command = defineCommand({
  name: 'mac',
  summary: "Show a MAC address's vendor, flags and link-local address",
  examples: ['mac 00:50:56:3c:4d:5e', 'mac 0050.563C.4D5E', 'mac 0:50:56:c:d:e'],
  args: z.object({ address: z.array(z.string()).describe('A MAC address in any notation') }),
  positionals: ['address'],
  run({ address }): Reply {
    const mac = parseMac(address.join(' '));
    const isBroadcast = mac.hex === 'f'.repeat(12);
    const [local, multicast] = [isLocalMac(mac), isMulticastMac(mac)];
    // A group address belongs to no interface, so it has no interface identifier.
    const linkLocal = multicast ? null : formatIp(linkLocalOf(mac));
    const data = { mac: formatMac(mac), vendor: vendorOf(mac), local, multicast, linkLocal };
    const unlisted = multicast ? 'multicast' : local ? 'locally administered' : 'vendor not in the registry';
    return {
      title: `${data.mac}: ${isBroadcast ? 'broadcast' : (data.vendor ?? unlisted)}`,
      parts: [
        facts({
          Local: local ? 'yes: set by software' : 'no: globally unique',
          Multicast: multicast ? 'yes' : 'no',
          'Link-local': linkLocal,
          Cisco: mac.hex.replace(/.{4}(?!$)/g, '$&.'),
          Windows: data.mac.replaceAll(':', '-').toUpperCase(),
        }),
      ],
      buttons: linkLocal ? [button('Link-local address', 'ip', linkLocal)] : [],
      data,
    };
  },
});
