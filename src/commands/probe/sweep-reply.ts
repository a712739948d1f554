import { formatIp } from '../../core/address/ip.js';
import { note, picture, type Reply, table } from '../../core/bot/reply.js';
import { drawMap } from '../../core/probe/block-map.js';
import type { Method } from '../../core/probe/prober.js';
import type { SweepPlan } from '../../core/probe/range.js';
import type { SweptHost } from '../../core/probe/sweep.js';
import { formatCount, listOf, plural } from '../../core/words.js';
import type { ReverseNames } from './names.js';
import { type Failure, stoppedFailure, stoppedNote } from './words.js';

export interface Sweep {
  readonly labels: readonly string[];
  readonly method: Method;
  readonly hosts: readonly SweptHost[];
  readonly skipped: SweepPlan['skipped'];
  readonly naming: ReverseNames;
}

export function sweepReply({ labels, method, hosts, skipped, naming }: Sweep, signal: AbortSignal): Reply {
  const up = hosts.flatMap(({ ip, outcome, at }) => {
    if (outcome.kind !== 'reply') return [];
    const address = formatIp(ip);
    return [
      { address, timeMs: outcome.timeMs, at: new Date(at).toISOString(), name: naming.names.get(address) ?? null },
    ];
  });
  const refused = hosts.filter(({ outcome }) => outcome.kind === 'refused').map(({ ip }) => formatIp(ip));
  const unsent = hosts.flatMap(({ ip, outcome }) =>
    outcome.kind === 'unsent' ? [{ ip, reason: outcome.reason }] : [],
  );
  const probed = hosts.filter(({ outcome }) => outcome.kind !== 'stopped').length - unsent.length;
  const unsentNote = unsent[0] && `Nothing was sent to ${some(unsent)}: ${unsent[0].reason}.`;
  const error = failureOf(probed, up.length, unsentNote, signal);

  const isPort = method.port !== undefined && !method.fallback;
  const place = labels.length > 2 ? plural(labels.length, 'range') : listOf(labels);
  const finding = `${formatCount(up.length)} of ${plural(probed, 'address')} ${isPort ? `open on port ${method.port}` : 'up'}`;
  const title = probed === 0 && error ? error.message : `${place}: ${finding}`;
  const map = probed > 0 && drawMap(hosts);
  const sentences = [
    refused.length > 0 && `${plural(refused.length, 'host')} refused the connection: there, but with the port closed.`,
    ...notices(hosts),
    unsentNote,
    skipped[0] && `Skipped ${some(skipped)}. ${skipped.length > 1 ? 'The first' : 'It'} ${skipped[0].reason}.`,
    naming.problem,
    method.fallback,
    stoppedNote(signal),
  ];
  return {
    title,
    state: up.map(({ address }) => address).join(', ') || (error ? 'unknown' : 'all down'),
    outcome: error ? 'failed' : up.length === 0 ? 'negative' : undefined,
    parts: [
      map ? picture(map) : undefined,
      table(up, ['address', { field: 'timeMs', label: 'ms' }, 'name'], {
        key: 'up',
        fields: ['address', 'timeMs', 'at', 'name'],
      }),
      ...sentences.map((sentence) => (sentence && sentence !== title ? note(sentence) : undefined)),
    ],
    data: {
      method: method.port === undefined ? 'icmp' : 'tcp',
      port: method.port ?? null,
      fallback: method.fallback ?? null,
      probed,
      skipped: skipped.length,
      unsent: unsent.length,
      stopped: signal.aborted,
      up,
      refused,
      error,
    },
  };
}

/** "Nothing is up" may be said only of a sweep that ran to its end. */
function failureOf(probed: number, up: number, unsent: string | undefined, signal: AbortSignal): Failure | undefined {
  if (probed === 0 && unsent) return { code: 'failed', message: unsent };
  return up === 0 && signal.aborted ? stoppedFailure(signal) : undefined;
}

function some([first, ...others]: readonly Pick<SweptHost, 'ip'>[]): string {
  return `${first && formatIp(first.ip)}${others.length > 0 ? ` and ${formatCount(others.length)} more` : ''}`;
}

/** The three commonest things that routers said in place of a reply. */
function notices(hosts: readonly SweptHost[]): string[] {
  const counts = new Map<string, number>();
  for (const { outcome } of hosts) {
    if (outcome.kind !== 'notice') continue;
    const text = outcome.from ? `${outcome.reason}, says ${outcome.from}` : outcome.reason;
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, 3);
  return commonest.map(([text, count]) => `${plural(count, 'address')}: ${text}.`);
}
