import * as z from 'zod';
import { formatDnsServer } from '../address/dns-server.js';
import { isConclusive } from './client.js';
import type { Exchange } from './exchange.js';
import { canonicalName, isWithin } from './names.js';
import { describeExtendedError } from './wire/edns.js';
import type { DnsMessage, DnsQuestion, DnsRecord } from './wire/message.js';

const MAX_KEPT_SECONDS = 86_400;
/** RFC 2308, section 5. */
const MAX_NEGATIVE_SECONDS = 3 * 3600;

const record = z.object({ name: z.string(), type: z.string(), ttl: z.number(), value: z.string() });

/**
 * Every version of netdesk that shares a Redis reads and writes this. So a key that is added needs a default, and an
 * answer with a new `finding` must not be cached.
 */
export const answerSchema = z.object({
  name: z.string(),
  type: z.string(),
  /** The response code, or `TIMEOUT` where no usable reply came. */
  status: z.string(),
  /** `alias`: the chain leads to a name that the server says nothing about. `referral`: only without recursion. */
  finding: z.enum(['records', 'alias', 'no-name', 'no-type', 'referral', 'failure']),
  /** For a failure, a sentence that says which server or zone is at fault. */
  problem: z.string().nullable(),
  server: z.string(),
  transport: z.string().nullable(),
  timeMs: z.number().nullable(),
  authoritative: z.boolean(),
  authenticated: z.boolean(),
  /** The names that the aliases lead through, in order. */
  aliases: z.array(z.string()),
  records: z.array(record),
  /** The SOA that came with a negative answer. */
  soa: record.nullable(),
  class: z.enum(['IN', 'CH', 'HS']).default('IN'),
  extendedErrors: z.array(z.object({ code: z.number(), name: z.string(), text: z.string() })).default([]),
  /** The other two sections of the reply, as they came. They are shown, and never used as answers. */
  authority: z.array(record).default([]),
  additional: z.array(record).default([]),
  nsid: z.string().nullable().default(null),
  subnetScope: z.number().nullable().default(null),
});

/** What a server said to a question. */
export type DnsAnswer = z.output<typeof answerSchema>;

const FAILURES: Readonly<Record<string, string>> = {
  REFUSED: 'refused the question',
  SERVFAIL: 'failed to find an answer',
  FORMERR: 'could not read the question',
  NOTIMP: 'does not support the question',
};

/** An answer with nothing in it yet. */
export function blankAnswer(question: DnsQuestion, server: string): DnsAnswer {
  return {
    name: question.name,
    type: question.type,
    status: 'TIMEOUT',
    finding: 'failure',
    problem: null,
    server,
    transport: null,
    timeMs: null,
    authoritative: false,
    authenticated: false,
    aliases: [],
    records: [],
    soa: null,
    class: question.class ?? 'IN',
    extendedErrors: [],
    authority: [],
    additional: [],
    nsid: null,
    subnetScope: null,
  };
}

/** A referral is a failure, unless the user asked for no recursion and so `wantsReferral`. */
export function interpret(question: DnsQuestion, exchange: Exchange, wantsReferral = false): DnsAnswer {
  const server = formatDnsServer(exchange.server);
  const aboutServer = (problem: string): string => `The DNS server ${server} ${problem}.`;
  const blank = { ...blankAnswer(question, server), transport: exchange.server.transport };
  if (!('message' in exchange)) return { ...blank, problem: aboutServer(exchange.problem) };

  const { message, timeMs } = exchange;
  const { status, authoritative, authenticated, extendedErrors, nsid, subnetScope } = message;
  const sections = { authority: message.authorities, additional: message.additionals };
  const replied = {
    ...blank,
    status,
    timeMs,
    authoritative,
    authenticated,
    extendedErrors,
    nsid,
    subnetScope,
    ...sections,
  };
  if (!isConclusive(status)) {
    const detail = [status, ...extendedErrors.map(describeExtendedError)].join(', ');
    return { ...replied, problem: aboutServer(`${FAILURES[status] ?? 'answered with an error'} (${detail})`) };
  }

  const chain = followAliases(question, message.answers);
  const [aliases, last] = [chain.slice(1), chain.at(-1) ?? question.name];
  const records = message.answers.filter(
    (one) => isRelevant(one, chain, question.type) || isRelevant(signedBy(one), chain, question.type),
  );
  const answer = { ...replied, aliases, records };
  if (chain.indexOf(last) < aliases.length) {
    return { ...answer, problem: `The aliases of ${question.name} form a loop, which is a fault in its zone.` };
  }
  const soa = message.authorities.find(({ name, type }) => type === 'SOA' && isWithin(last, name)) ?? null;
  if (status === 'NXDOMAIN') return { ...answer, finding: 'no-name', soa };
  if (records.some((one) => one.name === last && (one.type === question.type || question.type === 'ANY')))
    return { ...answer, finding: 'records' };
  if (soa) return { ...answer, finding: 'no-type', soa };
  if (aliases.length > 0) {
    // A server that recurses has followed the alias, and need not send an SOA (RFC 2308, section 2.2).
    const isFollowed = exchange.recursive && message.recursionAvailable;
    return { ...answer, finding: isFollowed ? 'no-type' : 'alias' };
  }
  if (message.answers.length > 0)
    return { ...answer, problem: aboutServer('sent records that do not answer the question') };
  const [referral] = referralIn(message);
  if (!referral) return { ...answer, finding: 'no-type' };
  if (wantsReferral) return { ...answer, finding: 'referral' };
  return {
    ...answer,
    problem: aboutServer(`does not recurse, and refers to the name servers of ${zoneLabel(referral.name)}`),
  };
}

export function zoneLabel(zone: string): string {
  return zone === '.' ? 'the root' : zone;
}

/** The NS records of a reply that only says whom to ask next. */
export function referralIn({ status, authoritative, answers, authorities }: DnsMessage): DnsRecord[] {
  const isEmpty = status === 'NOERROR' && !authoritative && answers.length === 0;
  return isEmpty && !authorities.some(({ type }) => type === 'SOA')
    ? authorities.filter(({ type }) => type === 'NS')
    : [];
}

/** The name, then each one that a CNAME leads to. A loop ends at the first name seen twice. */
function followAliases({ name, type }: DnsQuestion, records: readonly DnsRecord[]): string[] {
  // These types live beside a CNAME, so a server does not follow it.
  if (['CNAME', 'ANY', 'RRSIG', 'NSEC'].includes(type)) return [name];
  const targets = new Map(records.filter((one) => one.type === 'CNAME').map((one) => [one.name, one.value]));
  const chain = new Set([name]);
  for (const link of chain) {
    const target = targets.get(link);
    if (target && chain.has(canonicalName(target))) return [...chain, canonicalName(target)];
    if (target) chain.add(canonicalName(target));
  }
  return [...chain];
}

/** Records about other names are dropped, because the server was not asked about them. */
function isRelevant({ name, type }: DnsRecord, chain: readonly string[], asked: string): boolean {
  if (name === chain.at(-1) && (type === asked || asked === 'ANY')) return true;
  if (type === 'DNAME') return chain.some((link) => link !== name && isWithin(link, name));
  return type === 'CNAME' && chain.slice(0, -1).includes(name);
}

/** For an RRSIG, the name and type of the records that it signs. */
function signedBy(signature: DnsRecord): DnsRecord {
  return signature.type === 'RRSIG' ? { ...signature, type: signature.value.split(' ', 1)[0] ?? '' } : signature;
}

/** The values of the type that was asked for, without the aliases that lead to them. */
export function valuesOf({ records, type, finding }: DnsAnswer): string[] {
  return finding === 'records' ? records.filter((one) => one.type === type).map(({ value }) => value) : [];
}

/** How long the answer holds: for its shortest TTL, and a negative one for as long as its SOA says. */
export function lifetimeSeconds({ finding, records, soa }: DnsAnswer): number {
  if (finding === 'failure' || finding === 'referral') return 0;
  const shortest = records.reduce((least, { ttl }) => Math.min(least, ttl), MAX_KEPT_SECONDS);
  if (finding === 'records' || finding === 'alias') return shortest;
  return soa ? Math.min(shortest, negativeTtlOf(soa), MAX_NEGATIVE_SECONDS) : 0;
}

/** How long a resolver may keep the negative answer that came with this SOA. */
export function negativeTtlOf({ ttl, value }: DnsRecord): number {
  return Math.min(ttl, Number(value.split(' ').at(-1)));
}
