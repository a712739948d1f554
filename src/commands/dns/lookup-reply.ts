import { unicodeOf } from '../../core/address/host-name.js';
import { facts, note, type Part, type Reply, table } from '../../core/bot/reply.js';
import { HOSTS_FILE } from '../../core/dns/addresses.js';
import { valuesOf } from '../../core/dns/answer.js';
import { canonicalName } from '../../core/dns/names.js';
import type { Lookup } from '../../core/dns/resolver.js';
import type { DnsRecord } from '../../core/dns/wire/message.js';
import { formatDuration, listOf, plural } from '../../core/words.js';
import type { Subject } from './request.js';

const RECORD_FIELDS = ['name', 'type', 'ttl', 'value'];

/** What was learned of one subject. */
export interface SubjectLookups {
  readonly subject: Subject;
  readonly lookups: readonly Lookup[];
  /** Sentences on how the hosts file and the search list affect it. */
  readonly remarks: readonly string[];
}

export function lookupReply(found: readonly SubjectLookups[]): Reply {
  const findings = found.map((finding) => ({ ...finding, lookups: sharingRecords(finding.lookups) }));
  const queries = findings.flatMap(({ lookups }) => lookups);
  const [only] = findings.length === 1 ? findings : [];
  const answered = findings.filter(({ lookups }) => isAnswered(lookups)).length;
  const title = only ? headline(only) : `${answered} of ${plural(findings.length, 'name')} found`;
  const sentences = findings.flatMap((finding) => [...missingRecordSentences(finding), ...finding.remarks]);
  const about = facts({ Alias: only && aliasChain(only), ...sourceFacts(queries) });
  const { outcome, error } = verdictOf(queries, answered === findings.length);
  return {
    title,
    outcome,
    parts: [
      ...findings.map((finding) => recordTable(finding, only ? undefined : finding.subject.label)),
      about.entries.length > 0 && about,
      ...[...new Set(sentences)].filter((sentence) => sentence !== title).map(note),
    ],
    data: { queries, error },
  };
}

function isAnswered(lookups: readonly Lookup[]): boolean {
  return lookups.some(({ finding }) => finding === 'records' || finding === 'alias');
}

interface LookupOutcome {
  readonly outcome?: Reply['outcome'];
  readonly error?: { code: string; message: string };
}

/** Any question that went unanswered makes the whole a failure, or a script would trust half an answer. */
function verdictOf(lookups: readonly Lookup[], isPositive: boolean): LookupOutcome {
  const failure = lookups.find(({ problem }) => problem);
  if (!failure?.problem) return { outcome: isPositive ? undefined : 'negative' };
  return {
    outcome: 'failed',
    error: { code: failure.status === 'TIMEOUT' ? 'timeout' : 'failed', message: failure.problem },
  };
}

/** The alias that comes with both A and AAAA is one row, so both queries hold the same object. */
function sharingRecords(lookups: readonly Lookup[]): Lookup[] {
  const seen = new Map<string, DnsRecord>();
  const shared = (record: DnsRecord): DnsRecord => {
    const key = `${record.name} ${record.type} ${record.value}`;
    return seen.get(key) ?? seen.set(key, record).get(key) ?? record;
  };
  return lookups.map((lookup) => ({ ...lookup, records: lookup.records.map(shared) }));
}

function recordTable({ lookups }: SubjectLookups, title: string | undefined): Part {
  const rows = [...new Set(lookups.flatMap(({ records }) => records))];
  return table(rows, ['type', 'ttl', 'value'], { key: 'queries.records', title, fields: RECORD_FIELDS });
}

function headline(finding: SubjectLookups): string {
  const { lookups } = finding;
  const name = displayName(finding);
  const positive = lookups.filter((lookup) => lookup.finding === 'records');
  if (positive.length === 0) return missingRecordSentences(finding)[0] ?? name;
  const values = positive.flatMap(valuesOf);
  if (values.length <= 2 && positive.every(({ type }) => ['A', 'AAAA', 'PTR'].includes(type))) {
    return `${name} is ${listOf(values.map((value) => (value.endsWith('.') ? canonicalName(value) : value)))}`;
  }
  const own = positive.flatMap(({ records, type }) => records.filter((one) => type === 'ANY' || one.type === type));
  const types = [...new Set(own)].map(({ type }) => type);
  const counts = [...new Set(types)].map((type) => `${types.filter((other) => other === type).length} ${type}`);
  return `${name} has ${listOf(counts)} ${counts.at(-1)?.startsWith('1 ') ? 'record' : 'records'}`;
}

function displayName({ subject, lookups }: SubjectLookups): string {
  const name = subject.ip ? subject.label : (lookups[0]?.name ?? subject.name);
  if (name === '.') return 'The root';
  return unicodeOf(name) === name ? name : `${unicodeOf(name)} (${name})`;
}

/** A sentence for each way in which records are missing. Failures come first. */
function missingRecordSentences(finding: SubjectLookups): string[] {
  const { subject, lookups } = finding;
  const having = (kind: Lookup['finding']): Lookup[] => lookups.filter((lookup) => lookup.finding === kind);
  const target = lookups.flatMap(({ aliases }) => aliases.slice(-1))[0];
  const name = displayName(finding);
  const holder = target ? `${name} is an alias of ${target}, which` : name;
  const typesOf = (some: readonly Lookup[], conjunction: 'and' | 'or'): string =>
    listOf(
      some.map(({ type }) => type),
      conjunction,
    );
  const [failed, typeless] = [having('failure'), having('no-type')];
  const failures = failed.map(({ problem }) => {
    const alike = failed.filter((other) => other.problem === problem);
    return `No answer for ${name}${alike.length < lookups.length ? ` ${typesOf(alike, 'or')}` : ''}. ${problem}`;
  });
  const noName = subject.ip && !target ? 'has no reverse name' : 'does not exist';
  const exists = isAnswered(lookups) || target ? '' : 'exists, but ';
  return [
    ...failures,
    having('no-name').length > 0 && `${holder} ${noName} (NXDOMAIN).`,
    typeless.length > 0 && `${holder} ${exists}has no ${typesOf(typeless, 'or')} record.`,
    having('alias').length > 0 && `${holder} this server did not follow.`,
  ].filter((sentence) => sentence !== false);
}

function aliasChain({ lookups }: SubjectLookups): string | undefined {
  const lookup = lookups.find(({ aliases }) => aliases.length > 0);
  return lookup && [lookup.name, ...lookup.aliases].join(' → ');
}

function sourceFacts(lookups: readonly Lookup[]): Record<string, string | false> {
  const replied = lookups.filter(({ status }) => status !== 'TIMEOUT');
  const fromNetwork = replied.filter(({ server }) => server !== HOSTS_FILE);
  const ages = replied.flatMap(({ ageSeconds }) => ageSeconds ?? []);
  const times = replied.flatMap(({ cached, timeMs }) => (cached ? [] : (timeMs ?? [])));
  const all = (flag: 'authoritative' | 'authenticated'): boolean =>
    fromNetwork.length > 0 && fromNetwork.every((lookup) => lookup[flag]);
  const traits = [
    ages.length > 0 && `${times.length > 0 ? 'partly ' : ''}cached, ${formatDuration(Math.max(...ages))} old`,
    times.length > 0 && `${Math.max(...times)} ms`,
    fromNetwork.some(({ transport }) => transport === 'tcp') && 'over TCP',
    all('authoritative') && 'authoritative',
  ];
  return {
    Server: [...new Set(replied.map(({ server }) => server))].join(', '),
    Answer: traits.filter(Boolean).join(', '),
    DNSSEC: all('authenticated') && 'validated by the server',
  };
}
