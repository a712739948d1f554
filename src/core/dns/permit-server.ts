import type { DnsServer } from '../address/dns-server.js';
import { NetdeskError } from '../errors.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import { type AddressOptions, addressOf } from './addresses.js';
import type { Resolver } from './resolver.js';

/** A server that a user or a DNS record named, pinned to the one address that passed the target policy. */
export async function permitServer(
  resolver: Resolver,
  server: DnsServer,
  policy: TargetPolicy,
  options: AddressOptions,
): Promise<DnsServer> {
  const ip = server.ip ?? (await addressOf(resolver, server.host, options));
  if (typeof ip === 'string') throw new NetdeskError('failed', `The DNS server cannot be found. ${ip}`);
  return { ...server, ip: permit(ip, policy, server.host) };
}
