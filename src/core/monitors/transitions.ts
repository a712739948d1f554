/** How a monitor in chat goes from one stored state to the next. All of it is pure. */
import type { PostFailure, Recipient } from '../bot/follow-up.js';
import { type Checked, nextRunAfter } from './check-target.js';
import { decideNotice, NOT_FLAPPING } from './flapping.js';
import { countUntil, isUntilMet } from './history.js';
import {
  type Ending,
  type Monitor,
  type MonitorHistory,
  type MonitorNotice,
  type MonitorPlan,
  STORED_VERSION,
} from './stored-monitor.js';

const MAX_UNPOSTED = 20;
const RETRY_PAUSE = { minMs: 1000, maxMs: 60_000 };
/** Time for someone to invite the bot back, or to correct its permissions. */
const GIVE_UP_AFTER_REFUSALS_MS = 10 * 60_000;
/** How long after its end a monitor is kept for a last message that could not be posted. */
const KEPT_AFTER_END_MS = 86_400_000;

export function newMonitor(plan: MonitorPlan, recipient: Recipient, history: MonitorHistory, now: number): Monitor {
  return {
    version: STORED_VERSION,
    plan,
    recipient,
    history,
    flapping: NOT_FLAPPING,
    nextRunAt: nextRunAfter(now, history, plan),
    hasEnded: false,
    noticeCount: 0,
    unposted: [],
  };
}

export function afterCheck(before: Monitor, checked: Checked, now: number): Monitor {
  const { history, change, refusal } = checked;
  const { plan } = before;
  const monitor = { ...before, history, nextRunAt: nextRunAfter(now, history, plan) };
  if (refusal) return ended(monitor, { reason: 'refused', at: now, detail: refusal.message });
  if (isUntilMet(history, plan)) return ended(monitor, { reason: 'met', at: now, change });
  // With --until, the asker waits for one message.
  if (plan.until) return monitor;
  const { flapping, notice } = decideNotice(before.flapping, checked, plan.everyMs, now);
  return notice ? withNotice({ ...monitor, flapping }, notice, now) : { ...monitor, flapping };
}

export function ended(monitor: Monitor, ending: Ending): Monitor {
  const history = countUntil(monitor.history, ending.at);
  return withNotice({ ...monitor, history, hasEnded: true }, { kind: 'end', ending }, ending.at);
}

/** After a try to post the oldest notice. The pause before the next try grows with the length of the failure. */
export function afterPost(monitor: Monitor, failure: PostFailure | undefined, now: number): Monitor {
  if (!failure) return { ...monitor, unposted: monitor.unposted.slice(1), retry: undefined };
  const { failingSince = now, refusedSince = now } = monitor.retry ?? {};
  const at = now + Math.min(RETRY_PAUSE.maxMs, Math.max(RETRY_PAUSE.minMs, now - failingSince));
  return { ...monitor, retry: { failingSince, refusedSince: failure.isRefusal ? refusedSince : undefined, at } };
}

/** Whether its messages cannot be posted, and waiting longer is of no use. */
export function isAbandoned(monitor: Monitor, now: number): boolean {
  return now - (monitor.retry?.refusedSince ?? now) >= GIVE_UP_AFTER_REFUSALS_MS || isLongOver(monitor, now);
}

export function isLongOver({ plan }: Monitor, now: number): boolean {
  return now - plan.endsAt >= KEPT_AFTER_END_MS;
}

/** When there is next something to do. `undefined` once it has ended and said so. */
export function dueAt({ plan, nextRunAt, hasEnded, unposted, retry }: Monitor): number | undefined {
  const times = [...(hasEnded ? [] : [nextRunAt, plan.endsAt]), ...(unposted.length > 0 ? [retry?.at ?? 0] : [])];
  return times.length > 0 ? Math.min(...times) : undefined;
}

function withNotice(monitor: Monitor, notice: MonitorNotice, at: number): Monitor {
  const number = monitor.noticeCount + 1;
  return {
    ...monitor,
    noticeCount: number,
    unposted: [...monitor.unposted, { number, at, notice }].slice(-MAX_UNPOSTED),
  };
}
