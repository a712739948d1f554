import { button, note, type Reply, table } from '../../core/bot/reply.js';
import { zoneLabel } from '../../core/dns/answer.js';
import { type Comparison, MAX_NAME_SERVERS, type NameServerLists } from '../../core/dns/compare.js';
import { uncached } from '../../core/dns/resolver.js';
import { answerSummaryOf, referenceOf, type ServerView } from '../../core/dns/server-view.js';
import { formatDuration, listOf, plural } from '../../core/words.js';
import { delegationSentences, type ListedBy, listedBy, mismatchSentences } from './delegation-words.js';
import type { Subject } from './subject.js';

const DIFFERS = '≠';

type ServerRow = {
  server: string;
  address: string | null;
  role: ServerView['role'];
  serial: number | null;
  answer: string | null;
  /** The shortest TTL in the answer: at a resolver, how long it will keep it. */
  ttl: number | null;
  answerDiffers: boolean;
  serialDiffers: boolean;
  problem: string | null;
  listedBy: ListedBy | null;
};

export function compareReply({ label, types }: Subject, comparison: Comparison): Reply {
  const { zone, views, leftOut, nameServers, wrongGlue } = comparison;
  const reference = referenceOf(views);
  const servers = views.map((view) => rowOf(view, reference, nameServers));
  const differs = servers.some(({ answerDiffers, serialDiffers }) => answerDiffers || serialDiffers);
  const errors = [comparison.error, ...views.map(({ error }) => error)].filter((error) => error !== undefined);
  // A difference is an answer, whatever the silent servers would have said. Agreement needs them all.
  const failure = differs ? undefined : errors[0];
  const [target] = reference?.answers[0]?.aliases ?? [];
  const shown = servers.map((row, index) => ({
    server: wrongGlue.some(({ host }) => host === row.server) ? `${row.server} ${row.address ?? ''}` : row.server,
    serial: row.serial === null ? null : `${row.serialDiffers ? `${DIFFERS} ` : ''}${row.serial}`,
    answer: row.answer === null ? failureWord(views[index]) : `${row.answerDiffers ? `${DIFFERS} ` : ''}${row.answer}`,
  }));
  const sentences = [
    differs && `${DIFFERS} marks what differs from ${reference?.server}.`,
    ...servers.map(
      ({ role, server, answerDiffers, ttl }) =>
        role === 'resolver' &&
        answerDiffers &&
        ttl !== null &&
        `${server} may keep its answer for ${formatDuration(ttl)} more.`,
    ),
    ...delegationSentences(comparison),
    target && `Only the alias was compared, not the records of ${target}.`,
    ...new Set(errors.map(({ message }) => message)),
    leftOut > 0 && `Only ${MAX_NAME_SERVERS} name servers were asked; the zone has ${leftOut} more.`,
  ];
  return {
    title: `${label} ${listOf(types)}: ${verdict(servers, comparison)}`,
    state: comparisonStateOf(servers, comparison),
    outcome: failure ? 'failed' : differs ? 'negative' : undefined,
    parts: [
      table(shown, ['server', 'serial', 'answer'], {
        aside: true,
        title: zone ? `Zone: ${zoneLabel(zone)}` : undefined,
      }),
      table(servers, ['server', 'serial', 'answer', 'answerDiffers', 'serialDiffers'], {
        key: 'servers',
        hidden: true,
      }),
      ...sentences.map((sentence) => (sentence ? note(sentence) : undefined)),
    ],
    buttons: target ? [button('Compare the target', 'dns', `${target}.`, ...types, '--compare')] : [],
    data: {
      zone,
      agree: failure ? null : !differs,
      servers,
      nameServers,
      wrongGlue,
      queries: views.flatMap(({ answers }) => answers.map(uncached)),
      error: failure && { code: failure.code, message: failure.message },
    },
  };
}

function rowOf(view: ServerView, reference: ServerView | undefined, lists: NameServerLists): ServerRow {
  const { server, address, role, serial, answers, error } = view;
  const records = answers.flatMap((one) => one.records.filter(({ name }) => name === one.name));
  const ttls = (records.length > 0 ? records : answers.flatMap(({ soa }) => soa ?? [])).map(({ ttl }) => ttl);
  const against = error ? undefined : reference;
  return {
    server,
    address,
    role,
    serial,
    answer: error ? null : answerSummaryOf(answers),
    ttl: ttls.length > 0 ? Math.min(...ttls) : null,
    answerDiffers: against !== undefined && answerSummaryOf(answers) !== answerSummaryOf(against.answers),
    serialDiffers: serial !== null && serial !== (against?.serial ?? serial),
    problem: error?.message ?? null,
    listedBy: role === 'authoritative' ? listedBy(server, lists) : null,
  };
}

/** SERVFAIL or REFUSED, where the server said that much. */
function failureWord(view: ServerView | undefined): string {
  const status = view?.answers.find(({ problem }) => problem)?.status;
  return !status || status === 'TIMEOUT' || status === 'NOERROR' ? 'unknown' : status;
}

function comparisonStateOf(servers: readonly ServerRow[], { error }: Comparison): string {
  const namesOf = (rows: readonly ServerRow[]): string => rows.map(({ server }) => server).join(', ');
  const differing = servers.filter(({ answerDiffers, serialDiffers }) => answerDiffers || serialDiffers);
  const unknown = servers.filter(({ problem }) => problem);
  if (differing.length > 0) return `different at ${namesOf(differing)}`;
  if (error || unknown.length > 0) return `unknown at ${error ? "the zone's own servers" : namesOf(unknown)}`;
  return `${servers[0]?.answer} everywhere`;
}

function verdict(servers: readonly ServerRow[], comparison: Comparison): string {
  const count = (test: (row: ServerRow) => unknown): number => servers.filter(test).length;
  const [answers, serials] = [count((row) => row.answerDiffers), count((row) => row.serialDiffers)];
  const outOf = (some: number): string => `${some} of ${plural(servers.length, 'server')}`;
  if (answers > 0) return `${outOf(answers)} ${answers === 1 ? 'gives' : 'give'} another answer`;
  if (serials > 0) return `the answers agree, but ${outOf(serials)} ${serials === 1 ? 'has' : 'have'} another serial`;
  if (comparison.error) return "the zone's own servers could not be found";
  const unknown = count((row) => row.problem);
  if (unknown > 0) return `no answer from ${outOf(unknown)}`;
  const mismatch = mismatchSentences(comparison).length > 0 ? ', but the parent zone lists other name servers' : '';
  return `all ${servers.length} servers agree${mismatch}`;
}
