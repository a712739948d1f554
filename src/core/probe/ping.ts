import { setMaxListeners } from 'node:events';
import * as z from 'zod';
import { socketAddressOf } from '../address/socket-address.js';
import type { Services } from '../services.js';
import { cacheOf } from '../store/cache.js';
import { type Outcome, roundMs } from './outcome.js';
import { pause } from './pacer.js';
import { type Probe, sendProbe } from './prober.js';

export const PING_KEPT_SECONDS = 5;

export interface Series extends Probe {
  readonly count: number;
  readonly intervalMs: number;
}

export interface PingOptions {
  readonly signal: AbortSignal;
  readonly fresh?: boolean;
  /** Called as each probe ends. */
  readonly onProbe: () => void;
}

const numberOrNull = z.number().nullable();

/** Every version of netdesk that shares a Redis reads and writes this, so a key that is added must be optional. */
const resultSchema = z.object({
  /** Probes whose outcome is known. Those that were still waiting when the series was stopped are left out. */
  sent: z.number(),
  replies: z.array(z.object({ seq: z.number(), bytes: numberOrNull, ttl: numberOrNull, timeMs: z.number() })),
  /** Each probe that got no reply, and what came instead. */
  misses: z.array(
    z.object({ seq: z.number(), reason: z.string(), from: z.string().nullable(), mtu: z.number().optional() }),
  ),
  duplicates: z.number(),
  /** Why some probes never left the bot's machine. */
  unsent: z.string().nullable(),
});

export type PingResult = z.output<typeof resultSchema>;

export const NOTHING_SENT: PingResult = { sent: 0, replies: [], misses: [], duplicates: 0, unsent: null };
export const MISSES = { timeout: 'timed out', refused: 'refused' } as const;

/** Through the cache, so that a channel that asks all at once sends one series. */
export async function ping(
  services: Services,
  series: Series,
  { signal, fresh, onProbe }: PingOptions,
): Promise<{ result: PingResult; ageMs: number | null }> {
  const { ip, port, fallback, count, size, timeoutMs, intervalMs, fragments } = series;
  const keyWords = [socketAddressOf(ip), fallback ? 'fallback' : port, count, size, timeoutMs, intervalMs];
  if (fragments) keyWords.push(`fragments=${fragments}`);
  setMaxListeners(0, signal);
  try {
    const { value, ageMs } = await services.use(cacheOf).remember({
      key: `ping:${keyWords.join(' ')}`,
      schema: resultSchema,
      fresh,
      signal,
      ask: (shared) => runSeries(services, series, shared, onProbe),
      ttlMs: ({ unsent }) => (unsent ? 0 : PING_KEPT_SECONDS * 1000),
    });
    return { result: value, ageMs };
  } catch (error) {
    if (error !== signal.reason) throw error;
    return { result: NOTHING_SENT, ageMs: null };
  }
}

async function runSeries(
  services: Services,
  series: Series,
  signal: AbortSignal,
  onProbe: () => void,
): Promise<PingResult> {
  let duplicates = 0;
  let hasFailed = false;
  const pending: Promise<Outcome>[] = [];
  while (pending.length < series.count && !signal.aborted && !hasFailed) {
    const { outcome } = await sendProbe(services, { ...series, onDuplicate: () => duplicates++ }, signal);
    pending.push(outcome.finally(onProbe));
    void outcome.then(({ kind }) => {
      hasFailed ||= kind === 'unsent' && pending.length === 1;
    });
    if (pending.length < series.count) await pause(series.intervalMs, signal);
  }
  const result = resultOf(await Promise.all(pending));
  return { ...result, duplicates };
}

function resultOf(outcomes: readonly Outcome[]): PingResult {
  const result: PingResult = { ...NOTHING_SENT, replies: [], misses: [] };
  for (const [index, outcome] of outcomes.entries()) {
    const seq = index + 1;
    if (outcome.kind === 'reply')
      result.replies.push({ seq, bytes: outcome.bytes, ttl: outcome.ttl, timeMs: outcome.timeMs });
    else if (outcome.kind === 'notice')
      result.misses.push({ seq, reason: outcome.reason, from: outcome.from, mtu: outcome.mtu });
    else if (outcome.kind === 'unsent') result.unsent = outcome.reason;
    else if (outcome.kind !== 'stopped') result.misses.push({ seq, reason: MISSES[outcome.kind], from: null });
  }
  return { ...result, sent: result.replies.length + result.misses.length };
}

export type TimeStatistics = Record<'minMs' | 'avgMs' | 'maxMs', number | null>;
export type Statistics = TimeStatistics & Record<'lossPercent' | 'jitterMs', number | null>;

/** Jitter is the mean change in time from one reply to the next. */
export function statisticsOf({ sent, replies }: Pick<PingResult, 'sent' | 'replies'>): Statistics {
  const times = replies.map(({ timeMs }) => timeMs);
  return {
    lossPercent: lossPercentOf(sent - times.length, sent),
    ...timeStatisticsOf(times),
    jitterMs: meanOf(times.slice(1).map((time, index) => Math.abs(time - (times[index] ?? time)))),
  };
}

export function lossPercentOf(lost: number, sent: number): number | null {
  return sent > 0 ? Math.round((lost / sent) * 1000) / 10 : null;
}

export function timeStatisticsOf(times: readonly number[]): TimeStatistics {
  if (times.length === 0) return { minMs: null, avgMs: null, maxMs: null };
  return { minMs: Math.min(...times), avgMs: meanOf(times), maxMs: Math.max(...times) };
}

function meanOf(values: readonly number[]): number | null {
  return values.length > 0 ? roundMs(values.reduce((a, b) => a + b) / values.length) : null;
}
