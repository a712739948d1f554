import * as z from 'zod';
import { drawBits } from '../core/address/bits.js';
import {
  type Block,
  blockAround,
  describeBlock,
  formatBlock,
  lastOf,
  parseBlock,
  sizeOf,
} from '../core/address/block.js';
import { bitsOf, formatIp, maxValueOf, parseIp } from '../core/address/ip.js';
import { joinMasks } from '../core/address/join-masks.js';
import { formatPurpose, purposeOfBlock } from '../core/address/scope.js';
import { type Catalog, defineCommand } from '../core/bot/command.js';
import { type Button, button, facts, note, picture, type Reply } from '../core/bot/reply.js';
import { unknownCommand } from '../core/bot/route.js';
import { NetdeskError } from '../core/errors.js';
import { formatCount, plural, quote } from '../core/words.js';

// What stands between the two in 10.0.0.0/8, 10.0.0.0 8 and 10.0.0.0 mask ff000000
const BEFORE_MASK = / (?:net)?mask | ?\/ ?| /i;

export const command = defineCommand({
  name: 'subnet',
  summary: 'Calculate a subnet: network, broadcast, hosts and mask',
  details: [
    'The mask may be a prefix length, a netmask, a wildcard or a hex mask. 0.0.0.0 and 255.255.255.255 are read as netmasks.',
  ],
  examples: ['subnet 192.168.33.21/30', 'subnet 10.1.2.3 255.255.252.0', 'subnet 2001:db8:abcd:12::7/56'],
  args: z.object({ cidr: z.array(z.string()).describe('A subnet, or an address and its mask') }),
  positionals: ['cidr'],
  run({ cidr: words }, { catalog }): Reply {
    const [address, mask] = splitAddressAndMask(words, catalog);
    const block = mask === undefined ? blockAround(parseIp(address)) : parseBlock(`${address}/${mask}`);
    const ip = parseIp(address);
    const purpose = purposeOfBlock(block);
    const data = { ...describeBlock(block), scope: purpose?.scope ?? null };
    const isIpv4 = block.version === 4;
    return {
      title: `${data.cidr}: ${plural(BigInt(data.hosts), isIpv4 ? 'host' : 'address')}`,
      parts: [
        facts({
          Address: ip.value !== block.first && formatIp(ip),
          Network: data.network,
          'First host': isIpv4 && data.firstHost,
          [isIpv4 ? 'Last host' : 'Last']: data.lastHost,
          Broadcast: data.broadcast,
          Netmask: data.mask,
          Wildcard: isIpv4 && data.wildcard,
          Addresses: isIpv4 ? formatCount(sizeOf(block)) : `2^${128 - block.prefix}`,
          '/64s': !isIpv4 && block.prefix < 64 && formatCount(1n << BigInt(64 - block.prefix)),
          Scope: purpose ? formatPurpose(purpose) : 'mixed',
        }),
        picture(drawBits(ip, block.prefix)),
        mask === undefined && note(`No mask was given, so this is the one address, /${block.prefix}.`),
        isAmbiguous(mask) && note(`${mask} is read as a netmask. As a wildcard it would be /${32 - block.prefix}.`),
      ],
      buttons: nextSteps(block),
      data,
    };
  },
});

function splitAddressAndMask(words: readonly string[], catalog: Catalog): [address: string, mask?: string] {
  // The mask is kept as it was typed, because the reply says how an ambiguous one was read.
  const joined = joinMasks(words.join(' ').trim(), (address, mask) => `${address}/${mask}`);
  const [address = '', mask, extra] = joined.split(BEFORE_MASK);
  if (/^[a-z]+$/i.test(address)) throw unknownCommand(catalog, `subnet ${address}`);
  if (extra !== undefined)
    throw new NetdeskError('usage', `${quote(extra)} is one too many after the address and its mask.`);
  return [address, mask];
}

function isAmbiguous(mask: string | undefined): boolean {
  return mask === '0.0.0.0' || mask === '255.255.255.255';
}

function nextSteps(block: Block): Button[] {
  const cidr = formatBlock(block);
  return [
    ...(block.first > 0n ? [button('Previous', 'subnet', 'prev', cidr)] : []),
    ...(lastOf(block) < maxValueOf(block.version) ? [button('Next subnet', 'subnet', 'next', cidr)] : []),
    ...(block.prefix < bitsOf(block.version) ? [button('Split in two', 'subnet', 'split', cidr, '2')] : []),
  ];
}
