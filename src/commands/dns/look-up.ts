import { formatIp } from '../../core/address/ip.js';
import type { LookupOptions, Resolver } from '../../core/dns/resolver.js';
import { ADDRESS_RECORD_TYPES, HOSTS_FILE, search } from '../../core/dns/search.js';
import { listOf } from '../../core/words.js';
import type { SubjectLookups } from './lookup-reply.js';
import type { Subject } from './request.js';

/** Only a bare name follows the hosts file and the search list: any other is a question about DNS itself. */
export async function lookUp(resolver: Resolver, subject: Subject, options: LookupOptions): Promise<SubjectLookups> {
  const { name, types, bare } = subject;
  if (!bare || options.servers) {
    const lookups = await Promise.all(types.map((type) => resolver.ask({ name, type }, options)));
    return { subject, lookups, remarks: options.servers ? [] : await hostsFileRemarks(resolver, subject) };
  }
  const found = await search(resolver, name, types, options);
  const remarks = [
    found.lookups.some(({ server }) => server === HOSTS_FILE) && `${name} is in the hosts file of the bot's machine.`,
    found.tried.some((tried) => tried !== name) &&
      `${name} has no dot, so the system's search list was used: tried ${listOf(found.tried)}.`,
  ];
  return { subject, lookups: found.lookups, remarks: remarks.filter((remark) => remark !== false) };
}

/** Explains why `ping` may reach another address than DNS gives. */
async function hostsFileRemarks(resolver: Resolver, { label, ip, types }: Subject): Promise<string[]> {
  const { hosts } = await resolver.setup();
  const values = ip
    ? hosts.filter((entry) => entry.ip.version === ip.version && entry.ip.value === ip.value).map(({ name }) => name)
    : hosts
        .filter((entry) => entry.name === label && types.includes(ADDRESS_RECORD_TYPES[entry.ip.version]))
        .map((entry) => formatIp(entry.ip));
  if (values.length === 0) return [];
  return [`The hosts file of the bot's machine lists ${label} as ${listOf([...new Set(values)].slice(0, 5))}.`];
}
