import { networkInterfaces } from 'node:os';
import { formatIp, type Ip, tryParseIp } from '../address/ip.js';
import { scopeOf } from '../address/scope.js';

function ownAddresses(): Ip[] {
  return Object.values(networkInterfaces()).flatMap((entries = []) =>
    entries.flatMap(({ address }) => tryParseIp(address) ?? []),
  );
}

export function isOwnAddress(address: string): boolean {
  return ownAddresses().some((ip) => formatIp(ip) === address);
}

/**
 * With only loopback and link-local addresses in a family, no answer from beyond the link can come back. Private IPv6
 * addresses, unlike those of IPv4, are seldom translated, so they do not count as a way to a public one.
 */
export function hasSourceFor(destination: Ip, own: readonly Ip[] = ownAddresses()): boolean {
  const isLocal = (ip: Ip): boolean => ['loopback', 'link-local'].includes(scopeOf(ip));
  const needsPublic = destination.version === 6 && scopeOf(destination) === 'public';
  const isUsable = (ip: Ip): boolean => !isLocal(ip) && !(needsPublic && scopeOf(ip) === 'private');
  return isLocal(destination) || own.some((ip) => ip.version === destination.version && isUsable(ip));
}
