import type { Observed } from './history.js';
import type { Flapping, MonitorNotice } from './stored-monitor.js';

/** A target flaps when it changes this many times within the window. */
const FLAPPING_CHANGES = 5;
const WINDOW = { minMs: 15 * 60_000, intervals: 10 };
/** While it flaps, a summary comes after this many windows. */
const WINDOWS_BETWEEN_SUMMARIES = 4;
const MIN_STEADY_INTERVALS = 5;

export const NOT_FLAPPING: Flapping = { recent: [] };

export interface FlappingDecision {
  readonly flapping: Flapping;
  readonly notice?: MonitorNotice;
}

/** What to say after a check: the change itself, a summary of many changes, or nothing. It is pure. */
export function decideNotice(before: Flapping, observed: Observed, everyMs: number, now: number): FlappingDecision {
  const { change, history } = observed;
  const finding = history.current;
  const windowMs = Math.max(WINDOW.minMs, WINDOW.intervals * everyMs);
  const recent = change ? [...before.recent, change.at].slice(-FLAPPING_CHANGES) : before.recent;
  const summary = (since: number, changes: number): FlappingDecision => ({
    flapping: { recent, period: { since, changes, toldAt: now } },
    notice: { kind: 'flapping', changes, withinMs: Math.max(0, now - since), finding },
  });

  if (!before.period) {
    if (!change) return { flapping: before };
    const [since = now] = recent;
    const startsFlapping = recent.length === FLAPPING_CHANGES && change.at - since <= windowMs;
    return startsFlapping
      ? summary(since, recent.length)
      : { flapping: { recent }, notice: { kind: 'change', change } };
  }

  const period = { ...before.period, changes: before.period.changes + (change ? 1 : 0) };
  const forMs = now - history.currentSince;
  if (!change && !history.candidate && forMs >= steadyAfterMs(recent, everyMs, windowMs))
    return { flapping: NOT_FLAPPING, notice: { kind: 'steady', changes: period.changes, forMs, finding } };
  const isSummaryDue = now - period.toldAt >= WINDOWS_BETWEEN_SUMMARIES * windowMs;
  return isSummaryDue ? summary(period.since, period.changes) : { flapping: { recent, period } };
}

/** Twice the longest recent pause between changes, so that a slow flap does not pass for steady each time. */
function steadyAfterMs(recent: readonly number[], everyMs: number, windowMs: number): number {
  const pauses = recent.map((at, index) => at - (recent[index - 1] ?? at));
  return Math.min(windowMs, Math.max(MIN_STEADY_INTERVALS * everyMs, 2 * Math.max(...pauses)));
}
