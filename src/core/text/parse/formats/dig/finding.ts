import { facts, note } from '../../../../table/parts.js';
import { formatCount, plural, shorten } from '../../../../words.js';
import type { Finding } from '../../format.js';
import type { DigRecord } from './records.js';

export const MAX_KEPT_ANSWERS = 50;
const VALUES_IN_TITLE = 3;
const MAX_VALUE_LENGTH = 60;
const MAX_TYPES = 100;

/** One question and its reply. */
export interface DigQuery {
  name?: string;
  type?: string;
  status?: string;
  flags?: string[];
  server?: string;
  timeMs?: number;
  /** Why no reply came, or the reply's extended error. */
  problem?: string;
  /** How many answers the header promises, which may have been left out or cut off. */
  promised?: number;
  /** The zone whose name servers the reply points to. */
  referral?: string;
  answerCount: number;
  /** The first ones. */
  readonly answers: DigRecord[];
}

const MEANINGS: ReadonlyMap<string, string> = new Map([
  ['NXDOMAIN', 'does not exist'],
  ['SERVFAIL', 'could not be resolved'],
  ['REFUSED', 'was refused by the server'],
]);

/** Adds up the queries of a text. */
export class DigQueries {
  private readonly types = new Map<string, number>();
  private last: DigQuery | undefined;
  private firstFailed: DigQuery | undefined;
  private count = 0;
  private failed = 0;
  private records = 0;

  addRecord({ type }: DigRecord): void {
    const { types } = this;
    this.records++;
    if (types.has(type) || types.size < MAX_TYPES) types.set(type, (types.get(type) ?? 0) + 1);
  }

  add(query: DigQuery): void {
    const hasFailed = query.status === undefined ? query.answerCount === 0 : query.status !== 'NOERROR';
    if (hasFailed && !query.status && !query.problem) return;
    this.count++;
    this.last = query;
    if (!hasFailed) return;
    this.failed++;
    this.firstFailed ??= query;
  }

  /** The summary is about the first query that failed, or else the last. */
  finding(): Finding {
    const { count, failed, records } = this;
    const query = this.firstFailed ?? this.last;
    const { status = null, server = null, timeMs = null, flags, problem } = query ?? {};
    const several = failed > 0 ? `${formatCount(failed)} of ${count} queries failed: ` : `${count} queries. The last: `;
    return {
      title: query ? `${count > 1 ? several : ''}${this.describe(query)}` : plural(records, 'record'),
      summary: { status, server, timeMs, flags: flags ?? null, queries: count, records },
      columns: ['name', 'ttl', 'type', 'value', ...(records > (query?.answerCount ?? 0) ? ['section'] : [])],
      parts: [
        Boolean(status ?? server) &&
          facts({ Status: status, Server: server, Time: timeMs !== null && `${timeMs} ms`, Error: status && problem }),
        Boolean(flags?.includes('tc')) && note('The reply was truncated, so records may be missing.'),
      ],
      isCertain: query !== undefined || records > 0,
    };
  }

  private describe(query: DigQuery): string {
    const { name = 'The name', type, status, problem, answers, answerCount, promised, referral } = query;
    if (status && status !== 'NOERROR') {
      // The status is about the end of a chain of aliases.
      const target = answers.findLast((record) => record.type === 'CNAME')?.value.replace(/\.$/, '');
      return `${target ? `${name} points to ${target}, which` : name} ${MEANINGS.get(status) ?? 'failed'} (${status})`;
    }
    if (answerCount > 0) return this.describeAnswers(query);
    if (!status) return `No reply: ${problem}`;
    if (promised) return `${name} has ${plural(promised, 'answer')}, not shown`;
    if (referral) return `No answer for ${name}: the server refers to the name servers of ${referral}`;
    return promised === 0 ? `${name} has no ${type ? `${type} record` : 'such record'}` : `${name}: ${status}`;
  }

  private describeAnswers({ name, answers, answerCount }: DigQuery): string {
    const signed = answers.filter(({ type }) => type !== 'RRSIG');
    const ends = signed.filter(({ type }) => type !== 'CNAME' && type !== 'DNAME');
    const shown = ends.length > 0 ? ends : signed.slice(-1);
    const [first] = shown;
    const isOneSet = shown.every((record) => record.name === first?.name && record.type === first.type);
    if (!first || !isOneSet || answerCount > answers.length) {
      const types = [...this.types].sort((a, b) => b[1] - a[1]);
      const counts = types.slice(0, 5).map(([type, count]) => `${formatCount(count)} ${type}`);
      return `${plural(this.records, 'record')}: ${counts.join(', ')}${types.length > 5 ? ', …' : ''}`;
    }
    const values = shown.slice(0, VALUES_IN_TITLE).map(({ value }) => shorten(value, MAX_VALUE_LENGTH));
    const more = shown.length > VALUES_IN_TITLE ? ` and ${shown.length - VALUES_IN_TITLE} more` : '';
    return `${name ?? answers[0]?.name} ${first.type}: ${values.join(', ')}${more}`;
  }
}
