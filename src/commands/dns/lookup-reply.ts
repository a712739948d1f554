import { facts, note, type Part, type Reply, table } from '../../core/bot/reply.js';
import type { Lookup } from '../../core/dns/resolver.js';
import { answerSummaryOf } from '../../core/dns/server-view.js';
import type { DnsRecord, QueryFlags } from '../../core/dns/wire/message.js';
import { plural } from '../../core/words.js';
import type { SubjectLookups } from './look-up.js';
import { aliasChain, sourceFacts } from './lookup-facts.js';
import {
  extendedErrorSentences,
  headline,
  isAnswered,
  lookupStateOf,
  missingRecordSentences,
  negativeTtlSentence,
} from './lookup-words.js';

const RECORD_FIELDS = ['name', 'type', 'ttl', 'value'];

export interface LookupView {
  readonly flags?: QueryFlags;
  /** Prints the values alone. */
  readonly short?: boolean;
}

/** Where several servers were asked, each subject comes once for each of them. */
export function lookupReply(all: readonly SubjectLookups[], { flags = {}, short }: LookupView = {}): Reply {
  const results = all.map((found) => ({ ...found, lookups: sharingRecords(found.lookups) }));
  const queries = results.flatMap(({ lookups }) => lookups);
  const [only] = results.length === 1 ? results : [];
  const title = titleOf(results);
  const reply = {
    title,
    state: only
      ? lookupStateOf(only)
      : results.map((one) => `${labelOf(one, results)} ${lookupStateOf(one)}`).join('; '),
    ...outcomeOf(
      queries,
      results.every(({ lookups }) => isAnswered(lookups)),
    ),
  };
  const warnings = results.flatMap(extendedErrorSentences);
  if (short) {
    const missing = results.filter(({ lookups }) => !isAnswered(lookups) || lookups.some(({ problem }) => problem));
    const sentences = [...missing.flatMap((found) => missingSentences(found, results)), ...warnings];
    const lines = results.flatMap(recordsOf).map(({ value }) => `${value}\n`);
    return {
      ...reply,
      // A terminal prints only the values and the notes, so the reason stays a note and is not said twice in chat.
      title: sentences.includes(title) ? 'No records' : title,
      parts: [
        ...results.map((found) => ({ ...recordTable(found), hidden: true })),
        ...[...new Set(sentences)].map(note),
      ],
      document: { name: 'dns.txt', chunks: [Buffer.from(lines.join(''))] },
    };
  }

  const sentences = [
    ...results.flatMap((found) => [...missingSentences(found, results), negativeTtlSentence(found), ...found.remarks]),
    ...warnings,
  ];
  const about = facts({ Alias: only && aliasChain(only.lookups), ...sourceFacts(queries, flags) });
  return {
    ...reply,
    parts: [
      ...results.map((found) => recordTable(found, only ? undefined : labelOf(found, results))),
      ...sectionTables(queries, flags),
      about.entries.length > 0 && about,
      ...[...new Set(sentences)].map((sentence) =>
        sentence && !title.startsWith(sentence.slice(0, -1)) ? note(sentence) : undefined,
      ),
    ],
  };
}

function titleOf(results: readonly SubjectLookups[]): string {
  const [first] = results;
  const subjects = [...new Set(results.map(({ subject }) => subject))];
  if (first && results.length === 1) return headline(first);
  if (!first || subjects.length === results.length) {
    return `${results.filter(({ lookups }) => isAnswered(lookups)).length} of ${plural(results.length, 'name')} found`;
  }
  const servers = results.length / subjects.length;
  const replied = results.filter(({ lookups }) => !lookups.some(({ problem }) => problem));
  const differs = subjects.some((subject) => {
    const answers = replied.filter((found) => found.subject === subject).map(({ lookups }) => lookups);
    return new Set(answers.map((lookups) => answerSummaryOf(lookups, true))).size > 1;
  });
  const about = subjects.length === 1 ? first.subject.label : plural(subjects.length, 'name');
  if (differs) return `${about}: the ${servers} servers give different answers`;
  if (replied.length < results.length) return `${about}: not all of the ${servers} servers answered`;
  return `${about}: the ${servers} servers give the same answer`;
}

/** The server that was asked, if the subject went to several. */
function serverOf(found: SubjectLookups, results: readonly SubjectLookups[]): string | undefined {
  const isRepeated = results.some((other) => other !== found && other.subject === found.subject);
  return isRepeated ? `@${found.lookups[0]?.server}` : undefined;
}

function labelOf(found: SubjectLookups, results: readonly SubjectLookups[]): string {
  return [found.subject.label, serverOf(found, results)].filter(Boolean).join(' ');
}

function missingSentences(found: SubjectLookups, results: readonly SubjectLookups[]): string[] {
  const server = serverOf(found, results);
  return missingRecordSentences(found).map((sentence) => (server ? `${server}: ${sentence}` : sentence));
}

/** Any question that went unanswered makes the whole a failure, or a script would trust half an answer. */
function outcomeOf(queries: readonly Lookup[], isPositive: boolean): Pick<Reply, 'outcome' | 'data'> {
  const failure = queries.find(({ problem }) => problem);
  if (!failure?.problem) return { outcome: isPositive ? undefined : 'negative', data: { queries } };
  const error = { code: failure.status === 'TIMEOUT' ? 'timeout' : 'failed', message: failure.problem };
  return { outcome: 'failed', data: { queries, error } };
}

function keyOf({ name, type, value }: DnsRecord): string {
  return `${name} ${type} ${value}`;
}

/** The alias that comes with both A and AAAA is one row, so both queries hold the same object. */
function sharingRecords(lookups: readonly Lookup[]): Lookup[] {
  const seen = new Map(
    lookups
      .flatMap(({ records }) => records)
      .toReversed()
      .map((record) => [keyOf(record), record]),
  );
  return lookups.map((lookup) => ({ ...lookup, records: lookup.records.map((one) => seen.get(keyOf(one)) ?? one) }));
}

function recordsOf({ lookups }: SubjectLookups): DnsRecord[] {
  return [...new Set(lookups.flatMap(({ records }) => records))];
}

function recordTable(found: SubjectLookups, title?: string): Part {
  return table(recordsOf(found), ['type', 'ttl', 'value'], { key: 'queries.records', title, fields: RECORD_FIELDS });
}

/** A referral's servers and glue, and with --dnssec the proof of a negative answer. --json has every section. */
function sectionTables(queries: readonly Lookup[], { dnssec }: QueryFlags): Part[] {
  const isReferral = ({ records, soa, authority }: Lookup): boolean =>
    records.length === 0 && !soa && authority.some(({ type }) => type === 'NS');
  const shown = dnssec && !isAnswered(queries) ? queries : queries.filter(isReferral);
  const sections = {
    Authority: shown.flatMap(({ authority }) => authority),
    Additional: shown.flatMap(({ additional }) => additional),
  };
  return Object.entries(sections).flatMap(([title, records]) => {
    const rows = [...new Map(records.map((record) => [keyOf(record), record])).values()];
    return rows.length > 0 ? [table(rows, ['name', 'type', 'value'], { aside: true, title })] : [];
  });
}
