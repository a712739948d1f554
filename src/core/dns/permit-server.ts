import type { DnsServer } from '../address/dns-server.js';
import { NetdeskError } from '../errors.js';
import { withKnownZone } from '../local-network.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import { type AddressOptions, chooseAddress } from './addresses.js';
import type { Resolver } from './resolver.js';

/** A server that a user or a DNS record named, pinned to the one address that passed the target policy. */
export async function permitServer(
  resolver: Resolver,
  server: DnsServer,
  policy: TargetPolicy,
  options: AddressOptions,
): Promise<DnsServer> {
  const found = server.ip ? { ip: server.ip } : await chooseAddress(resolver, server.host, options);
  if (typeof found === 'string') throw new NetdeskError('failed', `The DNS server cannot be found. ${found}`);
  return { ...server, ip: withKnownZone(permit(found.ip, policy, server.host)) };
}
