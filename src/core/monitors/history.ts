/** Decides what is a change, and keeps a history whose size does not grow with time. All of it is pure. */
import { shorten } from '../words.js';
import type { Change, Health, MonitorFinding, MonitorHistory, MonitorPlan } from './stored-monitor.js';
import { markSpan } from './timeline.js';

export const MAX_RUNS_TO_CONFIRM = 3;
const KEPT_CHANGES = 8;
const MAX_KEPT_STATE = 60;
/** A finding holds for two intervals and this long. Later time with no run counts as not watched. */
const LATENESS_MS = 5000;

export interface Observation {
  readonly finding: MonitorFinding;
  readonly startedAt: number;
  readonly finishedAt: number;
}

export interface Observed {
  readonly history: MonitorHistory;
  readonly change?: Change;
}

type Rules = Pick<MonitorPlan, 'everyMs' | 'until'>;

export function startHistory(first: Observation, rules: Rules): MonitorHistory {
  const { finding, startedAt } = first;
  return {
    startedAt,
    runs: 1,
    current: finding,
    currentSince: startedAt,
    notUpSince: finding.health === 'up' ? undefined : startedAt,
    unconfirmedRuns: 0,
    changeCount: 0,
    latestChanges: [],
    countedUntil: startedAt,
    holdsUntil: holdsUntil(first, rules),
    spentMs: { up: 0, down: 0, failed: 0 },
    timeline: { slotMs: rules.everyMs, slots: [] },
  };
}

/**
 * A change takes two runs in a row that agree. It is not enough that both differ from the last finding: each may have
 * lost a probe to another host or site. Runs that never agree, as when a target fails in two ways by turns, are a change
 * once there are `MAX_RUNS_TO_CONFIRM` of them, all up or all not up.
 */
export function observe(before: MonitorHistory, observation: Observation, rules: Rules): Observed {
  const { finding } = observation;
  const { health, digest } = finding;
  const { current, candidate } = before;
  // Another replica's clock may be behind.
  const at = Math.max(observation.startedAt, before.countedUntil);
  const agreesWith = (other: MonitorHistory['candidate'] | MonitorFinding): boolean =>
    other?.health === health && other.digest === digest;
  const isSame = agreesWith(current);
  const continues = !isSame && candidate !== undefined && (candidate.health === 'up') === (health === 'up');
  const earlierRuns = candidate ? (candidate.runs ?? 1) : 0;
  const differing = continues ? { at: candidate.at, runs: earlierRuns + 1 } : { at, runs: 1 };
  const confirms = continues && (agreesWith(candidate) || differing.runs >= MAX_RUNS_TO_CONFIRM);
  const history: MonitorHistory = {
    ...countUntil(before, at, confirms ? health : current.health),
    runs: before.runs + 1,
    holdsUntil: holdsUntil(observation, rules),
    candidate: undefined,
    unconfirmedRuns: before.unconfirmedRuns + (continues ? 0 : earlierRuns),
  };
  if (isSame) return { history: { ...history, current: finding } };
  // A good answer cannot be a lost probe, and someone is waiting for it.
  if (confirms || (rules.until === 'up' && health === 'up')) return withChange(history, finding, differing.at);
  return { history: { ...history, candidate: { health, digest, ...differing } } };
}

/** Adds the time since the last count. */
export function countUntil(
  history: MonitorHistory,
  at: number,
  health: Health = history.current.health,
): MonitorHistory {
  const { startedAt, countedUntil: from, spentMs } = history;
  const to = Math.max(from, Math.min(at, history.holdsUntil));
  const watched = markSpan(history.timeline, from - startedAt, to - startedAt, health);
  return {
    ...history,
    countedUntil: Math.max(from, at),
    spentMs: { ...spentMs, [health]: spentMs[health] + to - from },
    timeline: markSpan(watched, to - startedAt, at - startedAt),
  };
}

export function isUntilMet({ current, changeCount }: MonitorHistory, { until }: Rules): boolean {
  if (until === 'change') return changeCount > 0;
  return until !== undefined && (until === 'up') === (current.health === 'up');
}

/** The percentage of the watched time, with one decimal. Only a perfect record gives 100. */
export function percentUp({ spentMs: { up, down, failed }, current }: MonitorHistory): number {
  const watchedMs = up + down + failed;
  if (watchedMs === 0) return current.health === 'up' ? 100 : 0;
  return Math.floor((1000 * up) / watchedMs) / 10;
}

function holdsUntil({ finishedAt }: Observation, { everyMs }: Rules): number {
  return finishedAt + 2 * everyMs + LATENESS_MS;
}

function withChange(history: MonitorHistory, after: MonitorFinding, at: number): Observed {
  const { current: before, currentSince, notUpSince, changeCount, latestChanges } = history;
  const { health, title } = after;
  // Long states, such as those of many sites, begin alike. The title sums them up.
  const state = shorten(after.state.length > MAX_KEPT_STATE ? title : after.state, MAX_KEPT_STATE);
  const since = health === 'up' ? (notUpSince ?? currentSince) : currentSince;
  return {
    change: { at, before, after, lastedMs: Math.max(0, at - since) },
    history: {
      ...history,
      current: after,
      currentSince: at,
      notUpSince: health === 'up' ? undefined : (notUpSince ?? at),
      changeCount: changeCount + 1,
      latestChanges: [...latestChanges, { at, health, title, state }].slice(-KEPT_CHANGES),
    },
  };
}
