import { formatIp, type IpVersion } from '../address/ip.js';
import { blankAnswer } from './answer.js';
import { ROOT } from './names.js';
import { type Lookup, type LookupOptions, type Resolver, uncached } from './resolver.js';
import type { HostsEntry } from './system.js';

export const HOSTS_FILE = 'hosts file';
export const ADDRESS_RECORD_TYPES: Readonly<Record<IpVersion, string>> = { 4: 'A', 6: 'AAAA' };

export interface Search {
  /** The name that answered, which may have a search domain added. */
  readonly name: string;
  readonly lookups: readonly Lookup[];
  /** Every name that was asked for, in order. */
  readonly tried: readonly string[];
}

/**
 * Looks a name up as the system does: in the hosts file, then under each search domain. A name with a dot is
 * tried as it is first, and a bare one last. A failure ends the search, or it could find the wrong host.
 */
export async function search(
  resolver: Resolver,
  name: string,
  types: readonly string[],
  options: LookupOptions,
): Promise<Search> {
  const setup = await resolver.setup();
  const listed = setup.hosts.filter((entry) => entry.name === name);
  const fromHosts = types.map((type) => hostsAnswer(name, type, listed));
  if (fromHosts.some((lookup) => lookup?.finding === 'records')) {
    const lookups = types.map((type, index) => fromHosts[index] ?? resolver.ask({ name, type }, options));
    return { name, lookups: await Promise.all(lookups), tried: [name] };
  }

  const extended = setup.search.map((domain) => `${name}.${domain}`).filter((full) => full.length <= 253);
  const candidates = name === ROOT ? [name] : name.includes('.') ? [name, ...extended] : [...extended, name];
  const misses: Search[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const lookups = await Promise.all(types.map((type) => resolver.ask({ name: candidate, type }, options)));
    const result = { name: candidate, lookups, tried: candidates.slice(0, index + 1) };
    if (lookups.some(({ finding }) => finding !== 'no-name' && finding !== 'no-type')) return result;
    misses.push(result);
  }
  const existing = misses.find(({ lookups }) => lookups.some(({ finding }) => finding === 'no-type'));
  const reported = existing ?? misses.find((miss) => miss.name === name);
  return { name, lookups: [], ...reported, tried: candidates };
}

function hostsAnswer(name: string, type: string, entries: readonly HostsEntry[]): Lookup | undefined {
  if (!Object.values(ADDRESS_RECORD_TYPES).includes(type)) return undefined;
  const values = new Set(
    entries.filter(({ ip }) => ADDRESS_RECORD_TYPES[ip.version] === type).map(({ ip }) => formatIp(ip)),
  );
  return uncached({
    ...blankAnswer({ name, type }, HOSTS_FILE),
    status: 'NOERROR',
    finding: values.size > 0 ? 'records' : 'no-type',
    records: [...values].map((value) => ({ name, type, ttl: 0, value })),
  });
}
