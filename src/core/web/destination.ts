import { formatIp, type Ip } from '../address/ip.js';
import type { NameAddresses } from '../dns/addresses.js';
import type { Lookup } from '../dns/resolver.js';
import { NetdeskError } from '../errors.js';
import { permit, refusalOf, type TargetPolicy } from '../policy/targets.js';
import { roundMs } from '../probe/outcome.js';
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
  const { ips, missing, lookups, timeMs } = await resolveTimed(services, target, options);
  if (missing) throw new WebError(missing.reason, missing.message, { lookup: failedLookupOf(lookups) });
  return { dnsMs: timeMs, ...permitSome(ips, options.policy, target.host) };
}

/** The time runs from the first query to the last answer. That leaves out the bot's own start and its cache. */
export async function resolveTimed(
  services: Services,
  { host, absolute }: Target,
  options: TargetOptions,
): Promise<NameAddresses & { readonly timeMs: number }> {
  // Loaded late, because an address needs no DNS.
  const [{ resolveAddresses }, { resolverOf }] = await Promise.all([
    import('../dns/addresses.js'),
    import('../dns/resolver.js'),
  ]);
  const elapsedMs = startStopwatch();
  let firstMs: number | undefined;
  let lastMs = 0;
  const onTraffic = (): void => {
    lastMs = elapsedMs();
    firstMs ??= lastMs;
  };
  const found = await resolveAddresses(services.use(resolverOf), host, { ...options, absolute, onTraffic });
  const hasSilence = found.lookups.some(({ status }) => status === 'TIMEOUT');
  // There is no traffic for the hosts file, nor while another request is asking the same.
  return { ...found, timeMs: firstMs === undefined || hasSilence ? elapsedMs() : roundMs(lastMs - firstMs) };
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
