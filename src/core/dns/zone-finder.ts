import { type DnsServer, overTcp, plainServer } from '../address/dns-server.js';
import { type Ip, parseIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import { firstWithRoute, resolveAddresses } from './addresses.js';
import { valuesOf, zoneLabel } from './answer.js';
import { walkDelegation } from './delegation.js';
import { canonicalName, isWithin, ROOT, zonesThatMayHold } from './names.js';
import { delegationIn, type ZoneServers } from './referral.js';
import type { Lookup, LookupOptions, Resolver } from './resolver.js';
import { ROOT_SERVERS } from './root-hints.js';
import type { DnsQuestion } from './wire/message.js';

/** So many servers of a parent zone are asked at once, and the first referral counts. */
const PARENT_SERVERS_ASKED = 3;

export interface ZoneOptions extends LookupOptions {
  readonly policy: TargetPolicy;
  /** The operator's own root servers, if any. */
  readonly rootHints: readonly DnsServer[];
}

export interface FoundZone {
  readonly zone: string;
  /** The name servers that the resolver gave. */
  readonly resolverHosts: readonly string[];
  /** The name servers that the parent zone lists, with their glue. Absent where it could not be asked. */
  readonly delegated?: readonly DnsServer[];
}

/** Finds a zone's name servers and their addresses: through the resolver, and where that fails, from the zones above. */
export class ZoneFinder {
  private readonly options: ZoneOptions;
  /** The built-in roots are added only after a SERVFAIL, so that an internal name is not sent to them without need. */
  private roots: readonly DnsServer[];

  constructor(
    private readonly resolver: Resolver,
    options: ZoneOptions,
  ) {
    // With CD, wrong signatures do not hide the zone's servers.
    this.options = { ...options, fresh: true, noRecurse: false, flags: { checkingDisabled: true } };
    this.roots = options.rootHints;
  }

  async find(name: string, types: readonly string[]): Promise<FoundZone | NetdeskError> {
    const { nearest, failure } = await this.nearestZone(zonesThatMayHold(name, types));
    if (failure) {
      const start = nearest ?? { zone: ROOT, servers: this.roots };
      const below = await this.lastReferral(start, { name, type: types[0] ?? 'NS' });
      if (below) return { zone: below.zone, resolverHosts: [], delegated: below.servers };
      // Without a referral, the name is in the nearest zone only if one of its servers has said so.
      if (below === undefined) {
        return zoneNotFound(`${failure.problem} It was asked for the NS records of ${zoneLabel(failure.name)}.`);
      }
    }
    if (!nearest) return zoneNotFound('No name above it has NS records.');
    const { zone, servers } = nearest;
    return { zone, resolverHosts: servers.map(({ host }) => host), delegated: await this.delegationOf(zone) };
  }

  /** The addresses of a name server. `found` has the servers that can tell them if the resolver cannot. */
  async addressesOf(host: string, found?: FoundZone): Promise<readonly Ip[]> {
    const { ips, missing } = await resolveAddresses(this.resolver, host, { ...this.options, absolute: true });
    if (!missing) return ips;
    const glued = found && isWithin(host, found.zone) ? (found.delegated ?? []).filter(({ ip }) => ip) : [];
    const roots = glued.length > 0 ? glued : this.roots;
    if (missing.reason === 'resolver-failure' && roots.length > 0) {
      const walkOptions = { ...this.options, roots, rootsArePermitted: roots === this.options.rootHints };
      const { answers } = await walkDelegation(this.resolver.client, host, ['A', 'AAAA'], walkOptions);
      const addresses = answers.flatMap(valuesOf);
      if (addresses.length > 0) return addresses.map(parseIp);
    }
    throw new NetdeskError('failed', `The DNS server cannot be found. ${missing.message}`);
  }

  /** The first of the names that has NS records of its own, and the first lookup before it that failed. */
  private async nearestZone(names: readonly string[]): Promise<{ nearest?: ZoneServers; failure?: Lookup }> {
    let failure: Lookup | undefined;
    for (const zone of names) {
      const lookup = await this.resolver.ask({ name: zone, type: 'NS' }, this.options);
      if (lookup.aliases.length > 0) continue;
      const hosts = valuesOf(lookup).map(canonicalName).sort();
      if (hosts.length > 0) return { nearest: { zone, servers: hosts.map((host) => plainServer({ host })) }, failure };
      if (lookup.problem) failure ??= lookup;
      if (lookup.status === 'SERVFAIL' && this.roots.length === 0) this.roots = ROOT_SERVERS;
      if (lookup.status === 'TIMEOUT') break;
    }
    return { failure };
  }

  private async delegationOf(zone: string): Promise<readonly DnsServer[] | undefined> {
    if (zone === ROOT) return undefined;
    const { nearest } = await this.nearestZone(zonesThatMayHold(zone, []).slice(1));
    const parent = nearest ?? { zone: ROOT, servers: this.options.rootHints };
    const below = await this.lastReferral(parent, { name: zone, type: 'NS' }, zone);
    return below && below.zone === zone ? below.servers : undefined;
  }

  /** Follows referrals down, at most to `lastZone`. `false` if the first zone holds the answer itself. */
  private async lastReferral(
    start: ZoneServers,
    question: DnsQuestion,
    lastZone?: string,
  ): Promise<ZoneServers | false | undefined> {
    const below = await this.referralFrom(start, question);
    if (!below || below.zone === lastZone) return below;
    return (await this.lastReferral(below, question, lastZone)) || below;
  }

  /** `false` if a server answers with authority and none refers. Nothing if no server could tell. */
  private async referralFrom(from: ZoneServers, question: DnsQuestion): Promise<ZoneServers | false | undefined> {
    const finished = new AbortController();
    const signal = AbortSignal.any([this.options.signal, finished.signal]);
    const ipv4First = from.servers.toSorted((a, b) => (a.ip?.version ?? 5) - (b.ip?.version ?? 5));
    const replies = ipv4First.slice(0, PARENT_SERVERS_ASKED).map(async (listed) => {
      const server = await this.permitted(listed);
      const exchange = server && (await this.resolver.client.ask([server], question, { recursive: false, signal }));
      if (!exchange || !('message' in exchange)) return undefined;
      const below = delegationIn(from.zone, question, exchange.message);
      if (below) finished.abort();
      return below ?? (exchange.message.authoritative ? false : undefined);
    });
    const results = await Promise.all(replies);
    return results.find(Boolean) ?? results.find((result) => result === false);
  }

  private async permitted(server: DnsServer): Promise<DnsServer | undefined> {
    const { policy, rootHints, tcp } = this.options;
    const overTransport = (one: DnsServer): DnsServer => (tcp ? overTcp(one) : one);
    if (rootHints.includes(server)) return overTransport(server);
    try {
      const ips = server.ip ? [server.ip] : await this.addressesOf(server.host);
      const ip = (await firstWithRoute(ips)) ?? ips[0];
      return ip && overTransport({ ...server, ip: permit(ip, policy, server.host) });
    } catch (error) {
      if (error instanceof NetdeskError) return undefined;
      throw error;
    }
  }
}

function zoneNotFound(problem: string): NetdeskError {
  return new NetdeskError('failed', `The zone's own name servers could not be found. ${problem}`);
}
