import { type DnsServer, overTcp } from '../address/dns-server.js';
import { formatIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { type DnsAnswer, interpret, valuesOf } from './answer.js';
import type { DnsClient } from './client.js';
import { canonicalName } from './names.js';
import type { LookupOptions } from './resolver.js';

/** What one server says. */
export interface ServerView {
  readonly role: 'authoritative' | 'resolver';
  readonly server: string;
  readonly address: string | null;
  readonly serial: number | null;
  /** The zone's name servers, as this server lists them. */
  readonly nameServers: readonly string[];
  readonly answers: readonly DnsAnswer[];
  /** Why its view is unknown. */
  readonly error?: NetdeskError;
}

export interface ViewRequest extends LookupOptions {
  readonly zone: string | null;
  readonly name: string;
  readonly types: readonly string[];
}

export async function askForView(
  client: DnsClient,
  { role, label, server }: { role: ServerView['role']; label: string; server: DnsServer },
  { zone, name, types, tcp, noRecurse, flags, signal }: ViewRequest,
): Promise<ServerView> {
  const isAuthoritative = role === 'authoritative';
  const ask = async (question: { name: string; type: string }): Promise<DnsAnswer> => {
    const options = { recursive: !isAuthoritative && !noRecurse, flags, signal };
    return interpret(question, await client.ask([tcp ? overTcp(server) : server], question, options));
  };
  const [soa, ns, answers] = await Promise.all([
    zone === null ? undefined : ask({ name: zone, type: 'SOA' }),
    zone === null || !isAuthoritative ? undefined : ask({ name: zone, type: 'NS' }),
    Promise.all(types.map((type) => ask({ name, type }))),
  ]);
  const serial = soa && valuesOf(soa)[0]?.split(' ')[2];
  const isLame = isAuthoritative && answers.some(({ authoritative }) => !authoritative);
  const problem =
    answers.find((answer) => answer.problem)?.problem ??
    (isLame && `${label} is listed as a name server, but does not answer with authority.`);
  return {
    role,
    server: label,
    address: server.ip ? formatIp(server.ip) : null,
    serial: serial ? Number(serial) : null,
    nameServers: ns ? valuesOf(ns).map(canonicalName).sort() : [],
    answers,
    error: problem ? new NetdeskError('failed', problem) : undefined,
  };
}

/**
 * What a server says of the name itself, in a form that is equal where the data is. What lies behind an alias is
 * left out unless it is asked for: it may belong to a zone that only the resolvers can see.
 */
export function answerSummaryOf(answers: readonly DnsAnswer[], followsAliases = false): string {
  const own = answers.flatMap(({ name, type, records }) =>
    records.filter((one) => (followsAliases || one.name === name) && (one.type !== 'RRSIG' || type === 'RRSIG')),
  );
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
  const summaries = new Map(candidates.map((view) => [view, answerSummaryOf(view.answers)]));
  const support = (view: ServerView): number =>
    candidates.filter((other) => summaries.get(other) === summaries.get(view)).length;
  // Serial numbers wrap round (RFC 1982), as the difference of two 32-bit integers does.
  const lead = (a: ServerView, b: ServerView): number =>
    a.serial === null || b.serial === null ? 0 : (a.serial - b.serial) | 0;
  return candidates.toSorted((a, b) => lead(b, a) || support(b) - support(a))[0];
}
