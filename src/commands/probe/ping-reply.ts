import { facts, note, type Part, picture, type Reply, table } from '../../core/bot/reply.js';
import { sparkline } from '../../core/charts.js';
import { MISSES, type PingResult, type Statistics, statisticsOf } from '../../core/probe/ping.js';
import type { Method } from '../../core/probe/prober.js';
import { formatDuration, plural } from '../../core/words.js';
import { type Failure, formatMsDigits, stoppedFailure, stoppedNote, withAddress } from './words.js';

/** More replies than this are left to the sparkline and to --json. */
const MAX_LISTED = 10;

export interface PingedHost {
  readonly target: string;
  readonly address: string | null;
  readonly method: Method;
  readonly result: PingResult;
  readonly ageMs: number | null;
  /** Why the target has no address. `isFailure` where the resolver could not tell. */
  readonly unresolved?: { readonly message: string; readonly isFailure: boolean };
}

type HostState = 'up' | 'open' | 'down' | 'refused' | 'timed out' | 'unreachable' | 'no address' | 'unknown';

type HostRow = Statistics &
  Omit<PingResult, 'unsent'> & {
    target: string;
    address: string | null;
    method: 'icmp' | 'tcp';
    port: number | null;
    /** Why TCP stood in for ICMP. */
    fallback: string | null;
    up: boolean;
    state: HostState;
    received: number;
    problem: string | null;
    cached: boolean;
    ageSeconds: number | null;
  };

export function pingReply(pinged: readonly PingedHost[], signal: AbortSignal): Reply {
  const hosts = pinged.map(rowOf);
  const [only] = hosts.length === 1 ? hosts : [];
  const up = hosts.filter((host) => host.up).length;
  const title = only ? headline(only) : `${up} of ${plural(hosts.length, 'host')} up`;
  const error = failureOf(hosts, signal);
  const oldest = Math.max(...hosts.map(({ ageSeconds }) => ageSeconds ?? -1));
  const sentences = [
    ...hosts.flatMap((host) => [host.problem, ...(only ? [] : noticeSentences(host))]),
    ...hosts.map(({ fallback }) => fallback),
    stoppedNote(signal),
    oldest >= 0 &&
      `${hosts.every(({ cached }) => cached) ? 'Cached' : 'Partly cached'}, ${formatDuration(oldest)} old.`,
  ];
  const columns = ['target', 'state', { field: 'lossPercent', label: 'loss%' }, { field: 'avgMs', label: 'avg ms' }];
  return {
    title,
    outcome: error ? 'failed' : up < hosts.length ? 'negative' : undefined,
    parts: [
      table(hosts, columns, { key: 'hosts', hidden: Boolean(only) }),
      ...(only ? details(only) : [sparklines(hosts)]),
      ...[...new Set(sentences)].map((sentence) => (sentence && sentence !== title ? note(sentence) : undefined)),
    ],
    data: { hosts, stopped: signal.aborted, error },
  };
}

function rowOf(pinged: PingedHost): HostRow {
  const { target, address, method, result, ageMs, unresolved } = pinged;
  const { sent, replies, misses, duplicates, unsent } = result;
  const some = sent > 0 ? 'Some probes were not' : 'Nothing was';
  return {
    target,
    address,
    method: method.port === undefined ? 'icmp' : 'tcp',
    port: method.port ?? null,
    fallback: method.fallback ?? null,
    up: replies.length > 0,
    state: stateOf(pinged),
    sent,
    received: replies.length,
    ...statisticsOf(result),
    duplicates,
    problem: unresolved?.message ?? (unsent && `${some} sent to ${withAddress(target, address)}: ${unsent}.`),
    cached: ageMs !== null,
    ageSeconds: ageMs === null ? null : Math.floor(ageMs / 1000),
    replies,
    misses,
  };
}

function stateOf({ method, result: { sent, replies, misses }, unresolved }: PingedHost): HostState {
  const isPort = method.port !== undefined && !method.fallback;
  if (sent === 0) return unresolved && !unresolved.isFailure ? 'no address' : 'unknown';
  if (replies.length > 0) return isPort ? 'open' : 'up';
  if (misses.some(({ reason }) => reason === MISSES.refused)) return 'refused';
  if (misses.some(({ reason }) => reason !== MISSES.timeout)) return 'unreachable';
  return isPort ? 'timed out' : 'down';
}

function failureOf(hosts: readonly HostRow[], signal: AbortSignal): Failure | undefined {
  const unknown = hosts.find(({ state }) => state === 'unknown');
  return unknown && (unknown.problem ? { code: 'failed', message: unknown.problem } : stoppedFailure(signal));
}

function headline(host: HostRow): string {
  const { target, state, sent, avgMs, lossPercent, problem } = host;
  if (avgMs !== null)
    return `${target} is ${state}: ${formatMsDigits(avgMs)} ms${lossPercent ? `, ${lossPercent}% loss` : ''}`;
  if (state === 'refused') return `${target} refused the connection: the port is closed`;
  if (state === 'unreachable') return `${target} is unreachable: ${noticesOf(host)[0]}`;
  if (state === 'timed out') return `${target} timed out: the port is filtered, or the host is down`;
  if (state === 'down') return `${target} is down, or drops pings: no reply to ${plural(sent, 'probe')}`;
  return problem ?? `${target} had not answered yet`;
}

function describeMiss({ reason, from }: PingResult['misses'][number]): string {
  return from ? `${reason}, says ${from}` : reason;
}

function noticesOf({ misses }: HostRow): string[] {
  return [...new Set(misses.filter(({ reason }) => reason !== MISSES.timeout).map(describeMiss))];
}

/** What the table of several hosts has no room for. */
function noticeSentences(host: HostRow): string[] {
  const notices = noticesOf(host).filter((notice) => notice !== host.state);
  const duplicates = host.duplicates > 0 ? [plural(host.duplicates, 'duplicate reply', 'duplicate replies')] : [];
  return [...notices, ...duplicates].map((notice) => `${host.target}: ${notice}.`);
}

function details(host: HostRow): (Part | false)[] {
  const { target, address, sent, received, minMs, avgMs, maxMs, jitterMs, duplicates, replies, misses } = host;
  if (sent === 0) return [];
  const probes = [
    ...replies.map((reply) => ({ ...reply, timeMs: formatMsDigits(reply.timeMs) })),
    ...misses.map((miss) => ({ seq: miss.seq, result: miss.reason })),
  ].sort((a, b) => a.seq - b.seq);
  const columns = ['seq', 'bytes', 'ttl', { field: 'timeMs', label: 'ms' }, 'result'];
  const times = [minMs, avgMs, maxMs].flatMap((time) => (time === null ? [] : [formatMsDigits(time)]));
  return [
    received > 0 && sent <= MAX_LISTED && table(probes, columns, { aside: true }),
    facts({
      Address: withAddress(target, address) !== target && address,
      Replies: `${received} of ${sent}, by ${host.method.toUpperCase()}`,
      Duplicates: duplicates > 0 && duplicates,
      Notices: (received > 0 || noticesOf(host).length > 1) && noticesOf(host).join('; '),
      'Min/avg/max': received > 1 && `${times.join('/')} ms`,
      Jitter: jitterMs !== null && `${formatMsDigits(jitterMs)} ms`,
      TTL: sent > MAX_LISTED && [...new Set(replies.map(({ ttl }) => ttl))].join(', '),
      Times: received > 0 && sent > 1 && sparklineOf(host, 24),
    }),
  ];
}

function sparklineOf({ replies, misses }: HostRow, width: number): string {
  const probes = [...replies, ...misses.map(({ seq }) => ({ seq, timeMs: null }))].sort((a, b) => a.seq - b.seq);
  return sparkline(
    probes.map(({ timeMs }) => timeMs),
    width,
  );
}

function sparklines(hosts: readonly HostRow[]): Part | false {
  const lines = hosts.filter(({ up, sent }) => up && sent > 1).map((host) => `${sparklineOf(host, 12)} ${host.target}`);
  return lines.length > 0 && picture(lines.join('\n'));
}
