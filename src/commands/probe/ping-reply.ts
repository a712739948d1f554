import { facts, note, type Part, picture, type Reply, table } from '../../core/bot/reply.js';
import { sparkline } from '../../core/charts.js';
import { ECHO_HEADER_BYTES } from '../../core/probe/path-mtu.js';
import { MISSES, type PingResult } from '../../core/probe/ping.js';
import { formatDuration, plural } from '../../core/words.js';
import { type HostRow, hostRowOf, type PingedHost } from './ping-row.js';
import { type Failure, formatMsDigits, searchListNote, stoppedFailure, stoppedNote, withAddress } from './words.js';

/** More replies than this are left to the sparkline and to --json. */
const MAX_LISTED = 10;

export function pingReply(pinged: readonly PingedHost[], signal: AbortSignal): Reply {
  const hosts = pinged.map(hostRowOf);
  const [only] = hosts.length === 1 ? hosts : [];
  const up = hosts.filter((host) => host.up).length;
  const title = only ? headline(only) : `${up} of ${plural(hosts.length, 'host')} up`;
  const error = failureOf(hosts, signal) ?? mtuFailureOf(pinged, signal);
  const oldest = Math.max(...hosts.map(({ ageSeconds }) => ageSeconds ?? -1));
  const sentences = [
    ...hosts.flatMap((host) => [host.problem, ...(only ? [] : noticeSentences(host))]),
    ...hosts.map(({ target, name }) => searchListNote(target, name)),
    ...pinged.flatMap(mtuSentences),
    ...hosts.map(({ fallback }) => fallback),
    stoppedNote(signal),
    oldest >= 0 &&
      `${hosts.every(({ cached }) => cached) ? 'Cached' : 'Partly cached'}, ${formatDuration(oldest)} old.`,
  ];
  const hasMtu = hosts.some(({ mtu }) => mtu !== null);
  const columns = ['target', 'state', { field: 'lossPercent', label: 'loss%' }, { field: 'avgMs', label: 'avg ms' }];
  return {
    title,
    state: only ? shortStateOf(only) : statesOf(hosts),
    outcome: error ? 'failed' : up < hosts.length ? 'negative' : undefined,
    parts: [
      // The MTU is the last column of the CSV, so it is drawn in a table of its own.
      table(hosts, columns, { key: 'hosts', hidden: Boolean(only) || hasMtu }),
      !only && hasMtu && table(hosts, [...columns, 'mtu'], { aside: true }),
      ...(only ? details(only) : [sparklines(hosts)]),
      ...[...new Set(sentences)].map((sentence) => (sentence && sentence !== title ? note(sentence) : undefined)),
    ],
    data: { hosts, stopped: signal.aborted, error },
  };
}

function shortStateOf({ state, mtu }: HostRow): string {
  const word = state === 'refused' ? 'closed' : state === 'timed out' ? 'filtered' : state;
  return mtu === null ? word : `${word}, MTU ${mtu}`;
}

function statesOf(hosts: readonly HostRow[]): string {
  const notable = hosts.filter(({ up, mtu }) => !up || mtu !== null);
  return notable.map((host) => `${host.target} ${shortStateOf(host)}`).join('; ') || 'all up';
}

function failureOf(hosts: readonly HostRow[], signal: AbortSignal): Failure | undefined {
  const unknown = hosts.find(({ state }) => state === 'unknown');
  return unknown && (unknown.problem ? { code: 'failed', message: unknown.problem } : stoppedFailure(signal));
}

function mtuFailureOf(pinged: readonly PingedHost[], signal: AbortSignal): Failure | undefined {
  const unknown = pinged.find(({ pathMtu }) => pathMtu === 'unknown');
  return (
    unknown && (signal.aborted ? stoppedFailure(signal) : { code: 'failed', message: mtuSentences(unknown).join(' ') })
  );
}

function mtuSentences({ target, address, pathMtu }: PingedHost): string[] {
  if (!pathMtu) return [];
  if (pathMtu === 'unknown') return [`The path MTU to ${target} could not be found.`];
  const { mtu, limit, router, localMtu } = pathMtu;
  const size = mtu - ECHO_HEADER_BYTES[address?.includes(':') ? 6 : 4];
  const cause = {
    interface: "The limit is the bot's own interface.",
    router: `${router} reports larger packets as too big.`,
    silence: 'Larger packets are lost with no notice, on the way there or back. This can make TCP connections hang.',
  }[limit];
  return [
    `To ${target}, ${size} bytes of ping data fit in one packet. ${cause}`,
    ...(localMtu
      ? [`The bot's machine itself keeps to ${localMtu} for ${target}, from its route or an earlier notice.`]
      : []),
  ];
}

function headline(host: HostRow): string {
  const { target, state, sent, avgMs, lossPercent, problem } = host;
  if (host.mtuLimit) return `${target}: the path MTU is ${host.mtu} bytes`;
  if (avgMs !== null)
    return `${target} is ${state}: ${formatMsDigits(avgMs)} ms${lossPercent ? `, ${lossPercent}% loss` : ''}`;
  if (state === 'refused') return `${target} refused the connection: the port is closed`;
  if (state === 'unreachable') return `${target} is unreachable: ${noticesOf(host)[0]}`;
  if (state === 'timed out') return `${target} timed out: the port is filtered, or the host is down`;
  if (state === 'down') return `${target} is down, or drops pings: no reply to ${plural(sent, 'probe')}`;
  return problem ?? `${target} had not answered yet`;
}

function describeMiss({ reason, from, mtu }: PingResult['misses'][number]): string {
  if (mtu) return `${reason} (MTU ${mtu}), says ${from ?? "the bot's machine"}`;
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
