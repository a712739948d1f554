import { unicodeOf } from '../../core/address/host-name.js';
import { valuesOf, zoneLabel } from '../../core/dns/answer.js';
import { isConclusive } from '../../core/dns/client.js';
import { canonicalName } from '../../core/dns/names.js';
import type { Lookup } from '../../core/dns/resolver.js';
import { describeExtendedError, type ExtendedError, isBlockingError, isStaleError } from '../../core/dns/wire/edns.js';
import { formatDuration, listOf } from '../../core/words.js';
import type { SubjectLookups } from './look-up.js';

/** A referral answers a question for the name servers of the zone that it refers to. */
export function isAnswered(lookups: readonly Lookup[]): boolean {
  return lookups.some(({ finding, name, type, authority }) =>
    finding === 'referral'
      ? type === 'NS' && authority.some((record) => record.name === name)
      : finding === 'records' || finding === 'alias',
  );
}

/** The first line. It never passes a blocked or stale answer off as an ordinary one. */
export function headline(found: SubjectLookups): string {
  const line = recordsSentence(found) ?? missingRecordSentences(found)[0] ?? displayName(found);
  const blocked = withError(found.lookups, isBlockingError);
  if (blocked) return `${displayName(found)} is blocked by the DNS server ${blocked.server}`;
  return withError(found.lookups, isStaleError) ? `${line.replace(/\.$/, '')}, but the answer is stale` : line;
}

/** The finding in words that change only when the answer does. */
export function lookupStateOf({ lookups }: SubjectLookups): string {
  const failure = lookups.find(({ problem }) => problem);
  if (failure?.status === 'TIMEOUT') return 'no answer';
  if (failure) return isConclusive(failure.status) ? 'failing' : `failing (${failure.status})`;
  if (withError(lookups, isBlockingError)) return 'blocked';
  const own = lookups.flatMap(({ records, type, finding }) =>
    records.filter(
      (record) => finding === 'alias' || record.type === type || (type === 'ANY' && record.type !== 'RRSIG'),
    ),
  );
  const values = own.map(({ value }) => (value.endsWith('.') ? value.toLowerCase() : value));
  if (values.length > 0) return [...new Set(values)].sort().join(', ');
  if (lookups.some(({ finding }) => finding === 'referral')) return 'a referral';
  return lookups.some(({ finding }) => finding === 'no-name') ? 'no such name' : 'no such record';
}

function withError(lookups: readonly Lookup[], test: (error: ExtendedError) => boolean): Lookup | undefined {
  return lookups.find(({ extendedErrors }) => extendedErrors.some(test));
}

function recordsSentence(found: SubjectLookups): string | undefined {
  const name = displayName(found);
  const positive = found.lookups.filter((lookup) => lookup.finding === 'records');
  if (positive.length === 0) return undefined;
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
export function missingRecordSentences(found: SubjectLookups): string[] {
  const { subject, lookups } = found;
  const having = (kind: Lookup['finding']): Lookup[] => lookups.filter((lookup) => lookup.finding === kind);
  const target = lookups.flatMap(({ aliases }) => aliases.slice(-1))[0];
  const name = displayName(found);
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
  // A server that blocks a name says nothing about whether it exists.
  if (withError(lookups, isBlockingError)) return failures;
  return [
    ...failures,
    having('no-name').length > 0 && `${holder} ${noName} (NXDOMAIN).`,
    typeless.length > 0 && `${holder} ${exists}has no ${typesOf(typeless, 'or')} record.`,
    ...having('referral').map(({ server, authority }) => {
      const zone = zoneLabel(authority.find(({ type }) => type === 'NS')?.name ?? '');
      return `For ${name}, ${server} refers to the name servers of ${zone}.`;
    }),
    having('alias').length > 0 && `${holder} this server did not follow.`,
  ].filter((sentence) => sentence !== false);
}

/** A failure's own sentence already has its extended errors. */
export function extendedErrorSentences({ lookups }: SubjectLookups): string[] {
  return lookups.flatMap(({ name, status, server, problem, extendedErrors }) =>
    (problem ? [] : extendedErrors).map((error) => {
      const said = describeExtendedError(error);
      if (isBlockingError(error))
        return `${server} gives its own answer (${status}) for ${name}, not the real one (${said}).`;
      if (isStaleError(error)) return `${server} could not refresh ${name}, and gave an expired answer (${said}).`;
      return `${server} adds about ${name}: ${said}.`;
    }),
  );
}

export function negativeTtlSentence(found: SubjectLookups): string | undefined {
  const { lookups } = found;
  const ttls = lookups.flatMap(({ negativeTtl }) => negativeTtl ?? []);
  if (ttls.length === 0 || isAnswered(lookups) || withError(lookups, isBlockingError)) return undefined;
  const time = formatDuration(Math.max(...ttls));
  return lookups.every(({ authoritative }) => authoritative)
    ? `Resolvers cache this negative answer for up to ${time}.`
    : `The resolver may cache this negative answer for ${time} more.`;
}
