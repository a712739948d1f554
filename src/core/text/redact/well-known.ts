import { type Block, blockAround, containsBlock, parseBlock } from '../../address/block.js';
import { parseIp } from '../../address/ip.js';

// Addresses that are the same in every network. They tell nothing about one, and a configuration is unreadable without them.

const MULTICAST_SCOPES = ['ff00', 'ff01', 'ff02', 'ff05', 'ff08', 'ff0e'];

export const WELL_KNOWN_BLOCKS: readonly Block[] = [
  '0.0.0.0/16', // unspecified, default routes, wildcards and OSPF's areas
  '255.255.0.0/16', // netmasks and broadcast
  '224.0.0.0/23', // OSPF, VRRP, mDNS, NTP and the other control groups
  '239.255.255.248/29', // SSDP and SLP
  '::/128',
  // The second halves of a default route that is split in two, as VPNs install it.
  '128.0.0.0/32',
  '8000::/128',
  // All nodes, OSPF, mDNS and DHCPv6. A solicited-node group holds part of an address, and is not among them.
  ...MULTICAST_SCOPES.map((scope) => `${scope}::/111`),
].map(parseBlock);

const MAY_BE_WELL_KNOWN = /^(?:0\.0\.|255\.|224\.|239\.|128\.0\.0\.0$|::$|8000::$|ff0)/;

/** `address` is in canonical form. */
export function isWellKnownAddress(address: string): boolean {
  if (!MAY_BE_WELL_KNOWN.test(address)) return false;
  const single = blockAround(parseIp(address));
  return WELL_KNOWN_BLOCKS.some((block) => containsBlock(block, single));
}

const WELL_KNOWN_MAC = new RegExp(
  [
    '^(?:ff:){5}ff|^(?:00:){5}00',
    '^01:80:c2:00:00:', // spanning tree, LACP and LLDP
    '^01:00:0c:cc:cc:c[cd]', // CDP and PVST
    '^01:00:5e:00:00:|^33:33:00:00:00:', // the control groups of IPv4 and IPv6
  ].join('|'),
);

export function isWellKnownMac(mac: string): boolean {
  return WELL_KNOWN_MAC.test(mac);
}
