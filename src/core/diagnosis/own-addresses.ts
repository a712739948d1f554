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

/** With only loopback and link-local addresses in a family, no answer from beyond the link can come back. */
export function hasSourceFor(destination: Ip): boolean {
  const isLocal = (ip: Ip): boolean => ['loopback', 'link-local'].includes(scopeOf(ip));
  return isLocal(destination) || ownAddresses().some((ip) => ip.version === destination.version && !isLocal(ip));
}
