import { formatIp, type Ip } from '../address/ip.js';
import type { Services } from '../services.js';
import { type Outcome, TTL_EXCEEDED } from './outcome.js';
import { pause } from './pacer.js';
import { lossPercentOf, type TimeStatistics, timeStatisticsOf } from './ping.js';
import { sendProbe } from './prober.js';

/** Long enough for a near end of the path to answer before many probes overshoot it. */
const STAGGER_MS = 10;

export interface TraceOptions {
  readonly maxHops: number;
  /** Each round sends one probe to every hop. */
  readonly rounds: number;
  /** The least time from the start of one round to the start of the next. */
  readonly intervalMs: number;
  /** Absent for ICMP. */
  readonly port?: number;
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
  readonly onProgress: (done: number, total: number) => void;
}

/** One address that answered at a hop, or with no address, a hop that was silent. */
export type Hop = TimeStatistics & {
  hop: number;
  address: string | null;
  timesMs: number[];
  /** How many of the hop's probes got no answer. */
  lost: number;
  /** Why the path ends here, short of the target. */
  notice: string | null;
  /** These two count all probes of the hop, whichever address answered. */
  sent: number;
  lossPercent: number | null;
};

export interface Path {
  readonly hops: readonly Hop[];
  readonly reached: boolean;
  /** The target answered a TCP probe with a refusal. */
  readonly isPortClosed: boolean;
  /** Why some probes never left the bot's machine. */
  readonly unsent: string | null;
}

interface HopProbe {
  readonly ttl: number;
  readonly settled: Promise<void>;
  outcome?: Outcome;
}

/** Probes all hops side by side, so that silent ones cost one timeout between them. */
export async function trace(services: Services, ip: Ip, options: TraceOptions): Promise<Path> {
  const { maxHops, rounds, intervalMs, port, timeoutMs, signal, onProgress } = options;
  const probes: HopProbe[] = [];
  const finished = new AbortController();
  const stop = (): void => finished.abort();
  signal.addEventListener('abort', stop);
  let end = maxHops;
  const needed = (): HopProbe[] => probes.filter(({ ttl }) => ttl <= end);
  const hasFailed = (): boolean => probes[0]?.outcome?.kind === 'unsent';

  for (let round = 0; round < rounds && !signal.aborted && !hasFailed(); round++) {
    const nextRoundAt = performance.now() + intervalMs;
    for (let ttl = 1; ttl <= end && !signal.aborted; ttl++) {
      const sent = await sendProbe(services, { ip, port, ttl, timeoutMs }, finished.signal);
      const record = (outcome: Outcome): void => {
        probe.outcome = outcome;
        // One probe that could not leave says nothing about a path that others have taken.
        if (endsPath(outcome) || (outcome.kind === 'unsent' && probe === probes[0])) end = Math.min(end, ttl);
        onProgress(needed().filter((one) => one.outcome).length, end * rounds);
      };
      const probe: HopProbe = { ttl, settled: sent.outcome.then(record) };
      probes.push(probe);
      await pause(STAGGER_MS, finished.signal);
    }
    if (round < rounds - 1) await pause(Math.max(0, nextRoundAt - performance.now()), finished.signal);
  }
  const waiting = (): Promise<void>[] => needed().flatMap(({ outcome, settled }) => (outcome ? [] : [settled]));
  while (waiting().length > 0) await Promise.race(waiting());
  const path = pathOf(ip, needed(), end);
  signal.removeEventListener('abort', stop);
  stop();
  return path;
}

function endsPath(outcome: Outcome): boolean {
  return outcome.kind === 'notice' ? outcome.reason !== TTL_EXCEEDED : isFromTarget(outcome);
}

function isFromTarget({ kind }: Outcome): boolean {
  return kind === 'reply' || kind === 'refused';
}

function pathOf(target: Ip, probes: readonly HopProbe[], end: number): Path {
  const outcomes = probes.flatMap(({ outcome }) => outcome ?? []);
  const hops = Array.from({ length: end }, (_, index) => {
    const own = probes.flatMap(({ ttl, outcome }) => (ttl === index + 1 && outcome ? [outcome] : []));
    return rowsOf(index + 1, own, formatIp(target));
  }).flat();
  // Of the silent hops after the last answer, one stands for all.
  const lastHeard = hops.findLastIndex(({ address }) => address);
  return {
    hops: hops.slice(0, lastHeard + 2),
    reached: outcomes.some(isFromTarget),
    isPortClosed: outcomes.some(({ kind }) => kind === 'refused'),
    unsent: outcomes.find((outcome) => outcome.kind === 'unsent')?.reason ?? null,
  };
}

function rowsOf(hop: number, outcomes: readonly Outcome[], target: string): Hop[] {
  const lost = outcomes.filter(({ kind }) => kind === 'timeout').length;
  const answers = outcomes.flatMap((outcome) => {
    if (!('timeMs' in outcome)) return [];
    const notice = outcome.kind === 'notice' && endsPath(outcome) ? outcome.reason : null;
    return [{ address: outcome.kind === 'notice' ? outcome.from : target, timeMs: outcome.timeMs, notice }];
  });
  const sent = lost + answers.length;
  const addresses = answers.length > 0 ? new Set(answers.map(({ address }) => address)) : [null];
  return [...addresses].map((address) => {
    const own = answers.filter((answer) => answer.address === address);
    const timesMs = own.map(({ timeMs }) => timeMs);
    const notice = own.findLast((answer) => answer.notice)?.notice ?? null;
    return {
      hop,
      address,
      timesMs,
      lost,
      notice,
      sent,
      lossPercent: lossPercentOf(lost, sent),
      ...timeStatisticsOf(timesMs),
    };
  });
}
