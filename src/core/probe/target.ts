import { type Endpoint, parseEndpoint } from '../address/endpoint.js';
import type { Ip, IpVersion } from '../address/ip.js';
import { scopeOf } from '../address/scope.js';
import { unmapped } from '../address/socket-address.js';
import { looksLikeUrl, parseUrl } from '../address/url.js';
import { NetdeskError } from '../errors.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import type { Services } from '../services.js';
import { quote } from '../words.js';

// 192.0.2.0/24 or 2001:db8::/32
const SUBNET = /^[\da-f.:]+\/\d+$/i;

export interface TargetOptions {
  readonly policy: TargetPolicy;
  readonly signal: AbortSignal;
  readonly version?: IpVersion;
  readonly fresh?: boolean;
}

/** A host with an optional port. A pasted URL stands for its host, and for its port if it spells one out. */
export function parseTarget(word: string): Endpoint {
  if (SUBNET.test(word)) {
    throw new NetdeskError('invalid', `${quote(word)} is a subnet, not a host. To find its hosts, use sweep.`);
  }
  const { host, ip, port } = looksLikeUrl(word) ? parseUrl(word) : parseEndpoint(word, { dnsLabels: true });
  return { host, ip, port };
}

export function versionFrom({ ipv4, ipv6 }: { ipv4?: boolean; ipv6?: boolean }): IpVersion | undefined {
  if (ipv4 && ipv6) throw new NetdeskError('usage', 'Give -4 or -6, not both.');
  return ipv4 ? 4 : ipv6 ? 6 : undefined;
}

/**
 * The one address that packets for a target go to: resolved, then checked. For a name that has no address,
 * a sentence that says so. Throws where the policy refuses, or the resolver fails.
 */
export async function resolveTarget(
  services: Services,
  { host, ip }: Endpoint,
  options: TargetOptions,
): Promise<Ip | string> {
  const { version, policy } = options;
  if (ip && version && unmapped(ip).version !== version) {
    throw new NetdeskError('usage', `${host} is not an IPv${version} address, which -${version} asks for.`);
  }
  const found = ip ?? (await resolve(services, host, options));
  if (typeof found === 'string') return found;
  const permitted = permit(found, policy, host);
  if (permitted.version === 6 && !permitted.zone && scopeOf(permitted) === 'link-local') {
    throw new NetdeskError('invalid', `${host} is link-local, so it needs its interface, as in fe80::1%eth0.`);
  }
  return permitted;
}

/** Loaded late: an address needs no DNS. */
async function resolve(services: Services, name: string, options: TargetOptions): Promise<Ip | string> {
  const [{ addressOf }, { resolverOf }] = await Promise.all([
    import('../dns/addresses.js'),
    import('../dns/resolver.js'),
  ]);
  return addressOf(services.use(resolverOf), name, options);
}
