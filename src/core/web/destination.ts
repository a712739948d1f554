import { formatIp, type Ip } from '../address/ip.js';
import type { Lookup } from '../dns/resolver.js';
import { NetdeskError } from '../errors.js';
import { permit, refusalOf, type TargetPolicy } from '../policy/targets.js';
import { resolveTarget, type Target, type TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import { WebError } from './failure.js';
import { startStopwatch } from './time-limit.js';

/** Where packets for a host may go. */
export interface Destination {
  /** Each has passed the target policy. IPv4 comes first. */
  readonly ips: readonly Ip[];
  /** A sentence for each address of the host that the policy refused. */
  readonly refusals: readonly string[];
  /** `null` where no name was resolved. */
  readonly dnsMs: number | null;
}

/** Resolves a host once and checks its addresses. `address` stands in for the name's own. */
export async function findDestination(
  services: Services,
  target: Target,
  options: TargetOptions & { readonly address?: Ip },
): Promise<Destination> {
  const given = options.address ?? target.ip;
  if (given) {
    const ip = await resolveTarget(services, { host: formatIp(given), ip: given }, options);
    if (typeof ip === 'string') throw new WebError('no-address', ip);
    return { ips: [ip], refusals: [], dnsMs: null };
  }
  // Loaded late, because an address needs no DNS.
  const [{ resolveAddresses }, { resolverOf }] = await Promise.all([
    import('../dns/addresses.js'),
    import('../dns/resolver.js'),
  ]);
  const elapsedMs = startStopwatch();
  const resolver = services.use(resolverOf);
  const { ips, missing, lookups } = await resolveAddresses(resolver, target.host, {
    ...options,
    absolute: target.absolute,
  });
  if (missing) throw new WebError(missing.reason, missing.message, { lookup: failedLookupOf(lookups) });
  return { dnsMs: elapsedMs(), ...permitSome(ips, options.policy, target.host) };
}

/** Of the lookups that failed, the one that says most. */
export function failedLookupOf(lookups: readonly Lookup[]): Lookup | undefined {
  return lookups.find(({ status }) => status === 'SERVFAIL') ?? lookups.find(({ problem }) => problem);
}

/** Keeps the addresses that the policy allows. Throws the refusal if it allows none. */
export function permitSome(ips: readonly Ip[], policy: TargetPolicy, name: string): Omit<Destination, 'dnsMs'> {
  const allowed = ips.filter((ip) => !refusalOf(ip, policy));
  const refusals = ips.flatMap((ip) => {
    const refusal = refusalOf(ip, policy);
    return refusal ? [`${formatIp(ip)} was not tried: it ${refusal.reason}.`] : [];
  });
  return { ips: (allowed.length > 0 ? allowed : ips).map((ip) => permit(ip, policy, name)), refusals };
}

/** For a host that a server named. Its refusal is a finding, and not a fault in the user's request. */
export function refusalAsFailure(error: unknown): never {
  throw error instanceof NetdeskError ? new WebError('refused', error.message) : error;
}
