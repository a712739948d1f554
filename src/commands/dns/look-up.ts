import { formatIp } from '../../core/address/ip.js';
import { ADDRESS_RECORD_TYPES, HOSTS_FILE } from '../../core/dns/addresses.js';
import { blankAnswer } from '../../core/dns/answer.js';
import { type Lookup, type LookupOptions, type Resolver, uncached } from '../../core/dns/resolver.js';
import { search } from '../../core/dns/search.js';
import type { HostsEntry } from '../../core/dns/system.js';
import { listOf } from '../../core/words.js';
import type { Subject } from './subject.js';

/** What was learned of one subject. */
export interface SubjectLookups {
  readonly subject: Subject;
  readonly lookups: readonly Lookup[];
  /** Sentences on how the hosts file and the search list affect it. */
  readonly remarks: readonly string[];
}

export interface SubjectOptions extends LookupOptions {
  /** Applies the search list to every name that has no final dot. */
  readonly search?: boolean;
}

/** Only a bare name follows the hosts file and the search list unasked: any other is a question about DNS itself. */
export async function lookUp(resolver: Resolver, subject: Subject, options: SubjectOptions): Promise<SubjectLookups> {
  const { name, types, absolute } = subject;
  const setup = await resolver.setup();
  const hosts = options.servers || subject.class ? [] : setup.hosts;
  const ask = (fullName: string, type: string): Promise<Lookup> =>
    resolver.ask({ name: fullName, type, class: subject.class }, options);
  const askAll = (fullName: string): Promise<Lookup[]> => Promise.all(types.map((type) => ask(fullName, type)));
  const isBare = !absolute && !name.includes('.') && !options.servers;

  const listed = types.map((type) => (isBare ? hostsFileAnswer(name, type, hosts) : undefined));
  if (listed.some((lookup) => lookup?.finding === 'records')) {
    const lookups = await Promise.all(types.map((type, index) => listed[index] ?? ask(name, type)));
    return { subject, lookups, remarks: [`${name} is in the hosts file of the bot's machine.`] };
  }
  const remarks = hostsFileRemarks(subject, hosts);
  if (!isBare && (absolute || !options.search)) return { subject, lookups: await askAll(name), remarks };

  const { lookups, tried, failures } = await search(setup, name, askAll);
  if (tried.some((one) => one !== name)) remarks.push(`The system's search list was used: tried ${listOf(tried)}.`);
  remarks.push(...failures.map((failure) => `No answer for ${failure.name}. ${failure.problem}`));
  return { subject, lookups, remarks };
}

function hostsFileAnswer(name: string, type: string, hosts: readonly HostsEntry[]): Lookup | undefined {
  if (!Object.values(ADDRESS_RECORD_TYPES).includes(type)) return undefined;
  const values = listedAddresses(name, [type], hosts);
  return uncached({
    ...blankAnswer({ name, type }, HOSTS_FILE),
    status: 'NOERROR',
    finding: values.length > 0 ? 'records' : 'no-type',
    records: values.map((value) => ({ name, type, ttl: 0, value })),
  });
}

/** Explains why `ping` may reach another address than DNS gives. */
function hostsFileRemarks({ label, ip, types }: Subject, hosts: readonly HostsEntry[]): string[] {
  const values = ip
    ? hosts.filter((entry) => entry.ip.version === ip.version && entry.ip.value === ip.value).map(({ name }) => name)
    : listedAddresses(label, types, hosts);
  if (values.length === 0) return [];
  return [`The hosts file of the bot's machine lists ${label} as ${listOf([...new Set(values)].slice(0, 5))}.`];
}

function listedAddresses(name: string, types: readonly string[], hosts: readonly HostsEntry[]): string[] {
  const entries = hosts.filter(
    (entry) => entry.name === name && types.includes(ADDRESS_RECORD_TYPES[entry.ip.version]),
  );
  return [...new Set(entries.map(({ ip }) => formatIp(ip)))];
}
