import { type DnsServer, formatDnsServer, overTcp, plainServer } from '../address/dns-server.js';
import { formatIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import type { TargetPolicy } from '../policy/targets.js';
import { type DnsAnswer, interpret, valuesOf, zoneLabel } from './answer.js';
import { canonicalName, zonesThatMayHold } from './names.js';
import { permitServer } from './permit-server.js';
import type { LookupOptions, Resolver } from './resolver.js';

export const MAX_NAME_SERVERS = 13;

export interface CompareOptions extends LookupOptions {
  readonly policy: TargetPolicy;
}

/** What one server says. */
export interface ServerView {
  readonly role: 'authoritative' | 'resolver';
  readonly server: string;
  readonly address: string | null;
  readonly serial: number | null;
  readonly answers: readonly DnsAnswer[];
  /** Why its view is unknown. */
  readonly error?: NetdeskError;
}

export interface Comparison {
  readonly zone: string | null;
  readonly views: readonly ServerView[];
  /** Name servers past the limit. */
  readonly leftOut: number;
  /** Why the zone's own servers are unknown. */
  readonly error?: NetdeskError;
}

/** Asks the zone's own servers and each resolver the same questions, past the cache. */
export async function compare(
  resolver: Resolver,
  name: string,
  types: readonly string[],
  options: CompareOptions,
): Promise<Comparison> {
  const { signal, tcp, policy } = options;
  const { zone, hosts, error } = await findZone(resolver, zonesThatMayHold(name, types), options);

  async function view(role: ServerView['role'], label: string, server: DnsServer): Promise<ServerView> {
    const ask = async (question: { name: string; type: string }): Promise<DnsAnswer> => {
      const how = { recursive: role === 'resolver', signal };
      return interpret(question, await resolver.client.ask([tcp ? overTcp(server) : server], question, how));
    };
    const [soa, answers] = await Promise.all([
      zone === null ? undefined : ask({ name: zone, type: 'SOA' }),
      Promise.all(types.map((type) => ask({ name, type }))),
    ]);
    const serial = soa && valuesOf(soa)[0]?.split(' ')[2];
    const isLame = role === 'authoritative' && answers.some(({ authoritative }) => !authoritative);
    const problem =
      answers.find((answer) => answer.problem)?.problem ??
      (isLame && `${label} is listed as a name server, but does not answer with authority.`);
    return {
      role,
      server: label,
      address: server.ip ? formatIp(server.ip) : null,
      serial: serial ? Number(serial) : null,
      answers,
      error: problem ? new NetdeskError('failed', problem) : undefined,
    };
  }

  async function authoritativeView(host: string): Promise<ServerView> {
    try {
      const server = await permitServer(resolver, plainServer({ host }), policy, { ...options, absolute: true });
      return await view('authoritative', host, server);
    } catch (thrown) {
      if (!(thrown instanceof NetdeskError)) throw thrown;
      return { role: 'authoritative', server: host, address: null, serial: null, answers: [], error: thrown };
    }
  }

  const resolvers = options.servers ?? (await resolver.setup()).servers;
  const views = await Promise.all([
    ...hosts.slice(0, MAX_NAME_SERVERS).map(authoritativeView),
    ...resolvers.map((server) => view('resolver', formatDnsServer(server), server)),
  ]);
  return { zone, views, leftOut: Math.max(0, hosts.length - MAX_NAME_SERVERS), error };
}

/** The nearest name that has NS records of its own. */
async function findZone(
  resolver: Resolver,
  candidates: readonly string[],
  options: LookupOptions,
): Promise<{ zone: string | null; hosts: string[]; error?: NetdeskError }> {
  let problem = 'No name above it has NS records.';
  for (const zone of candidates) {
    const lookup = await resolver.ask({ name: zone, type: 'NS' }, { ...options, fresh: true });
    if (lookup.aliases.length > 0) continue;
    if (lookup.finding === 'records') return { zone, hosts: valuesOf(lookup).map(canonicalName).sort() };
    if (!lookup.problem) continue;
    problem = `${lookup.problem} It was asked for the NS records of ${zoneLabel(zone)}.`;
    break;
  }
  const error = new NetdeskError('failed', `The zone's own name servers could not be found. ${problem}`);
  return { zone: null, hosts: [], error };
}

/**
 * What a server says of the name itself, in a form that is equal where the data is. What lies behind an alias is
 * left out: it may belong to a zone that only the resolvers can see.
 */
export function answerSummaryOf({ answers }: ServerView): string {
  const own = answers.flatMap(({ name, records }) => records.filter((record) => record.name === name));
  const values = own.map(({ type, value }) => {
    const data = value.endsWith('.') || type === 'SOA' ? value.toLowerCase() : value;
    return type === 'A' || type === 'AAAA' ? data : `${type} ${data}`;
  });
  if (values.length > 0) return [...new Set(values)].sort().join(', ');
  return answers.some(({ finding }) => finding === 'no-name') ? 'no such name' : 'no such record';
}

/** The view that the others are compared with: the zone's newest, and among equals the commonest. */
export function referenceOf(views: readonly ServerView[]): ServerView | undefined {
  const known = views.filter(({ error }) => !error);
  const own = known.filter(({ role }) => role === 'authoritative');
  const candidates = own.length > 0 ? own : known;
  const support = (view: ServerView): number =>
    candidates.filter((other) => answerSummaryOf(other) === answerSummaryOf(view)).length;
  // Serial numbers wrap round (RFC 1982), as the difference of two 32-bit integers does.
  const lead = (a: ServerView, b: ServerView): number =>
    a.serial === null || b.serial === null ? 0 : (a.serial - b.serial) | 0;
  return candidates.toSorted((a, b) => lead(b, a) || support(b) - support(a))[0];
}
