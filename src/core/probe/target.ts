import { type Endpoint, formatEndpoint, parseEndpoint } from '../address/endpoint.js';
import { ANY_DNS_NAME } from '../address/host-name.js';
import type { Ip, IpVersion } from '../address/ip.js';
import { scopeOf } from '../address/scope.js';
import { socketAddressOf, unmapped } from '../address/socket-address.js';
import { looksLikeUrl, parseUrl } from '../address/url.js';
import type { AddressOptions } from '../dns/addresses.js';
import { NetdeskError } from '../errors.js';
import { withKnownZone } from '../local-network.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import type { Services } from '../services.js';
import { quote } from '../words.js';

// 192.0.2.0/24 or 2001:db8::/32
const SUBNET = /^[\da-f.:]+\/\d+$/i;
// example.com. or example.com.:443, also with the dots of East Asian scripts
const FINAL_DOT = /[.。．｡](?::\d+)?$/;
const URL_DELIMITER = /[/?#]/;

export interface TargetOptions {
  readonly policy: TargetPolicy;
  readonly signal: AbortSignal;
  readonly version?: IpVersion;
  readonly fresh?: boolean;
}

export interface Target extends Endpoint {
  /** The name was written with a final dot, so no search domain is added to it. */
  readonly absolute?: boolean;
}

export interface TargetAddress {
  readonly ip: Ip;
  /** The name that was resolved, which may have a search domain added. `null` if the target is an address. */
  readonly name: string | null;
}

/** A host with an optional port. A pasted URL stands for its host, and for its port if it spells one out. */
export function parseTarget(word: string): Target {
  if (SUBNET.test(word)) {
    throw new NetdeskError('invalid', `${quote(word)} is a subnet, not a host. To find its hosts, use sweep.`);
  }
  const { host, ip, port } = looksLikeUrl(word) ? parseUrl(word, ANY_DNS_NAME) : parseEndpoint(word, ANY_DNS_NAME);
  return { host, ip, port, absolute: endsWithDot(word) };
}

/** Whether the host of a URL, or of `host:port`, has a final dot. */
export function endsWithDot(word: string): boolean {
  const authority = looksLikeUrl(word) ? word.split(URL_DELIMITER, 3)[2] : word;
  return FINAL_DOT.test(authority ?? '');
}

/** The target as a command line takes it. */
export function formatTarget({ host, ip, port, absolute }: Target): string {
  return formatEndpoint({ host: ip ? socketAddressOf(ip) : absolute ? `${host}.` : host, port });
}

export function versionFrom({ ipv4, ipv6 }: { ipv4?: boolean; ipv6?: boolean }): IpVersion | undefined {
  if (ipv4 && ipv6) throw new NetdeskError('usage', 'Give -4 or -6, not both.');
  return ipv4 ? 4 : ipv6 ? 6 : undefined;
}

/**
 * The one address that packets for a target go to: resolved, then checked. For a name that has no address,
 * a sentence that says so. Throws where the policy refuses, or the resolver fails.
 */
export async function resolveTargetAddress(
  services: Services,
  target: Target,
  options: TargetOptions,
): Promise<TargetAddress | string> {
  const { host, ip, absolute } = target;
  const { version, policy } = options;
  if (ip && version && unmapped(ip).version !== version) {
    throw new NetdeskError('usage', `${host} is not an IPv${version} address, which -${version} asks for.`);
  }
  const found = ip ? { ip, name: null } : await resolveName(services, host, { ...options, absolute });
  if (typeof found === 'string') return found;
  const permitted = withKnownZone(permit(found.ip, policy, found.name ?? host));
  if (permitted.version === 6 && !permitted.zone && scopeOf(permitted) === 'link-local') {
    throw new NetdeskError('invalid', `${host} is link-local, so it needs its interface, as in fe80::1%eth0.`);
  }
  return { ip: permitted, name: found.name };
}

export async function resolveTarget(services: Services, target: Target, options: TargetOptions): Promise<Ip | string> {
  const found = await resolveTargetAddress(services, target, options);
  return typeof found === 'string' ? found : found.ip;
}

/** Loaded late: an address needs no DNS. */
async function resolveName(services: Services, name: string, options: AddressOptions): Promise<TargetAddress | string> {
  const [{ chooseAddress }, { resolverOf }] = await Promise.all([
    import('../dns/addresses.js'),
    import('../dns/resolver.js'),
  ]);
  return chooseAddress(services.use(resolverOf), name, options);
}
