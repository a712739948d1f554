import { formatIp, type Ip } from '../address/ip.js';
import type { Services } from '../services.js';
import { type Outcome, TTL_EXCEEDED } from './outcome.js';
import { pause } from './pacer.js';
import { sendProbe } from './prober.js';

export const PROBES_PER_HOP = 3;
/** Long enough for a near end of the path to answer before many probes overshoot it. */
const STAGGER_MS = 10;

export interface TraceOptions {
  readonly maxHops: number;
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
  readonly onProgress: (done: number, total: number) => void;
}

/** One address that answered at a hop, or with no address, a hop that was silent. */
export type Hop = {
  hop: number;
  address: string | null;
  timesMs: number[];
  /** How many of the hop's probes got no answer. */
  lost: number;
  /** Why the path ends here, short of the target. */
  notice: string | null;
};

export interface Path {
  readonly hops: readonly Hop[];
  readonly reached: boolean;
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
  const { maxHops, timeoutMs, signal, onProgress } = options;
  const probes: HopProbe[] = [];
  const finished = new AbortController();
  const stop = (): void => finished.abort();
  signal.addEventListener('abort', stop);
  let end = maxHops;
  const needed = (): HopProbe[] => probes.filter(({ ttl }) => ttl <= end);

  for (let round = 0; round < PROBES_PER_HOP; round++) {
    for (let ttl = 1; ttl <= end && !signal.aborted; ttl++) {
      const sent = await sendProbe(services, { ip, ttl, timeoutMs }, finished.signal);
      const record = (outcome: Outcome): void => {
        probe.outcome = outcome;
        if (endsPath(outcome)) end = Math.min(end, ttl);
        onProgress(needed().filter((one) => one.outcome).length, end * PROBES_PER_HOP);
      };
      const probe: HopProbe = { ttl, settled: sent.outcome.then(record) };
      probes.push(probe);
      await pause(STAGGER_MS, finished.signal);
    }
  }
  const waiting = (): Promise<void>[] => needed().flatMap(({ outcome, settled }) => (outcome ? [] : [settled]));
  while (waiting().length > 0) await Promise.race(waiting());
  const path = pathOf(ip, needed(), end);
  signal.removeEventListener('abort', stop);
  stop();
  return path;
}

function endsPath(outcome: Outcome): boolean {
  return outcome.kind === 'notice'
    ? outcome.reason !== TTL_EXCEEDED
    : outcome.kind === 'reply' || outcome.kind === 'unsent';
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
    reached: outcomes.some(({ kind }) => kind === 'reply'),
    unsent: outcomes.find((outcome) => outcome.kind === 'unsent')?.reason ?? null,
  };
}

function rowsOf(hop: number, outcomes: readonly Outcome[], target: string): Hop[] {
  const lost = outcomes.filter(({ kind }) => kind === 'timeout').length;
  const rows = new Map<string | null, Hop>();
  for (const outcome of outcomes) {
    if (outcome.kind !== 'reply' && outcome.kind !== 'notice') continue;
    const address = outcome.kind === 'reply' ? target : outcome.from;
    const row = rows.get(address) ?? { hop, address, timesMs: [], lost, notice: null };
    row.timesMs.push(outcome.timeMs);
    if (outcome.kind === 'notice' && endsPath(outcome)) row.notice = outcome.reason;
    rows.set(address, row);
  }
  return rows.size > 0 ? [...rows.values()] : [{ hop, address: null, timesMs: [], lost, notice: null }];
}
