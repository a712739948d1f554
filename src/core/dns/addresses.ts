import { formatIp, type Ip, type IpVersion, parseIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { hasRouteTo } from '../local-network.js';
import { valuesOf } from './answer.js';
import { isWithin } from './names.js';
import type { Lookup, LookupOptions, Resolver } from './resolver.js';
import { search } from './search.js';
import { NO_SEARCH } from './system.js';
import { describeExtendedError, isBlockingError } from './wire/edns.js';

export const HOSTS_FILE = 'hosts file';
export const ADDRESS_RECORD_TYPES: Readonly<Record<IpVersion, string>> = { 4: 'A', 6: 'AAAA' };

const MAX_ALIASES = 8;
const LOOPBACK = { 4: '127.0.0.1', 6: '::1' } as const;

export interface AddressOptions extends LookupOptions {
  readonly version?: IpVersion;
  /** The name has a final dot, so the hosts file and the search list are left out. */
  readonly absolute?: boolean;
  /** Does not ask for IPv6 addresses where there are IPv4 ones. */
  readonly oneFamily?: boolean;
}

export interface MissingAddress {
  readonly reason: 'no-such-name' | 'no-address' | 'resolver-failure';
  /** A whole sentence. */
  readonly message: string;
}

export interface NameAddresses {
  /** The name that was used, which may have a search domain added. */
  readonly name: string;
  /** IPv4 first. They have not passed the target policy. */
  readonly ips: readonly Ip[];
  readonly source: 'dns' | typeof HOSTS_FILE | 'localhost';
  /** What DNS said of that name. One family may have failed while the other has addresses. */
  readonly lookups: readonly Lookup[];
  /** Set where `ips` is empty. */
  readonly missing?: MissingAddress;
}

/** Every address of a name, found as the system's resolver finds them: in the hosts file, then by the search list. */
export async function resolveAddresses(
  resolver: Resolver,
  name: string,
  options: AddressOptions,
): Promise<NameAddresses> {
  const versions = options.version ? [options.version] : ([4, 6] as const);
  // RFC 6761, section 6.3.
  if (isWithin(name, 'localhost')) {
    return { name, ips: versions.map((version) => parseIp(LOOPBACK[version])), source: 'localhost', lookups: [] };
  }
  const setup = options.absolute ? { ...NO_SEARCH, hosts: [] } : await resolver.setup();
  const listed = versions.flatMap((version) =>
    setup.hosts.filter((entry) => entry.name === name && entry.ip.version === version).map(({ ip }) => ip),
  );
  if (listed.length > 0) return { name, ips: distinct(listed), source: HOSTS_FILE, lookups: [] };

  const types = versions.map((version) => ADDRESS_RECORD_TYPES[version]);
  const { name: used, lookups } = await search(setup, name, (fullName) => askFor(resolver, fullName, types, options));
  const ips = distinct(lookups.flatMap(valuesOf).map(parseIp));
  const missing = ips.length > 0 ? undefined : whyMissing(used, lookups, options.version);
  return { name: used, ips, source: 'dns', lookups, missing };
}

export interface ChosenAddress {
  /** The name that was used. */
  readonly name: string;
  readonly ip: Ip;
}

/**
 * The one address to contact: the first that this machine has a route to, with IPv4 before IPv6.
 * For a name that has none, a sentence that says so. Throws where the resolver could not tell.
 */
export async function chooseAddress(
  resolver: Resolver,
  host: string,
  options: AddressOptions,
): Promise<ChosenAddress | string> {
  const { name, ips, source, missing } = await resolveAddresses(resolver, host, { ...options, oneFamily: true });
  if (missing?.reason === 'resolver-failure') throw new NetdeskError('failed', missing.message);
  const [first] = ips;
  if (!first) return missing?.message ?? '';
  let ip = await firstWithRoute(ips);
  if (!ip && source === 'dns' && !options.version && first.version === 4) {
    ip = await firstWithRoute((await resolveAddresses(resolver, name, { ...options, version: 6, absolute: true })).ips);
  }
  return { name, ip: ip ?? first };
}

export async function firstWithRoute(ips: readonly Ip[]): Promise<Ip | undefined> {
  for (const ip of ips) if (await hasRouteTo(ip)) return ip;
  return undefined;
}

async function askFor(
  resolver: Resolver,
  name: string,
  types: readonly string[],
  options: AddressOptions,
): Promise<Lookup[]> {
  if (!options.oneFamily) return Promise.all(types.map((type) => askThroughAliases(resolver, name, type, options)));
  const lookups: Lookup[] = [];
  for (const type of types) {
    const lookup = await askThroughAliases(resolver, name, type, options);
    lookups.push(lookup);
    if (lookup.finding === 'records' || lookup.finding === 'no-name' || lookup.status === 'TIMEOUT') break;
  }
  return lookups;
}

/** Follows an alias whose target the server said nothing about. */
async function askThroughAliases(
  resolver: Resolver,
  name: string,
  type: string,
  options: LookupOptions,
): Promise<Lookup> {
  let lookup = await resolver.ask({ name, type }, options);
  for (let step = 0; ; step++) {
    const target = lookup.aliases.at(-1);
    const isOpenEnded = lookup.finding === 'alias' || (lookup.finding === 'no-type' && !lookup.soa);
    if (!target || !isOpenEnded) return lookup;
    if (step === MAX_ALIASES) return { ...lookup, finding: 'failure', problem: `The aliases of ${name} do not end.` };
    lookup = await resolver.ask({ name: target, type }, options);
  }
}

function whyMissing(name: string, lookups: readonly Lookup[], version: IpVersion | undefined): MissingAddress {
  const noName = lookups.find(({ finding }) => finding === 'no-name');
  const problem = lookups.find((lookup) => lookup.problem)?.problem;
  if (problem) return { reason: 'resolver-failure', message: `${name} could not be resolved. ${problem}` };
  const reason = noName ? 'no-such-name' : 'no-address';
  for (const { server, extendedErrors } of lookups) {
    const block = extendedErrors.find(isBlockingError);
    if (block) return { reason, message: `The DNS server ${server} blocks ${name} (${describeExtendedError(block)}).` };
  }
  if (noName)
    return { reason, message: `There is no such name as ${noName.aliases.at(-1) ?? noName.name} (NXDOMAIN).` };
  return { reason, message: `${name} has no ${version ? `IPv${version} ` : ''}address.` };
}

function distinct(ips: readonly Ip[]): Ip[] {
  return [...new Map(ips.map((ip) => [formatIp(ip), ip])).values()];
}
