import type { Context } from '../bot/command.js';
import type { Poster } from '../bot/follow-up.js';
import type { Reply } from '../bot/reply.js';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import { checkTarget } from './check-target.js';
import { type MonitorEntry, monitorsOf } from './monitors.js';
import type { Monitor, MonitorNotice } from './stored-monitor.js';
import { afterCheck, afterPost, dueAt, ended, isAbandoned } from './transitions.js';

/** A monitor looks at its entry at least this often, and so learns that it was stopped from somewhere else. */
const MAX_SLEEP_MS = 10_000;
/** The pause when Redis or the platform does not answer. */
const TRY_AGAIN_MS = 1000;

export interface TurnOptions {
  readonly services: Services;
  readonly dispatch: Context['dispatch'];
  /** By platform. */
  readonly posters: ReadonlyMap<string, Poster>;
  readonly replyFor: (monitor: Monitor, notice: MonitorNotice) => Reply;
  /** Stops a run, but not a post. */
  readonly signal: AbortSignal;
}

/** One turn of one monitor: a check if it is due, and then the posts. Gives the time of the next turn. Never rejects. */
export async function takeTurn(id: string, options: TurnOptions): Promise<number | undefined> {
  try {
    const entry = await options.services.use(monitorsOf).read(id);
    if (!entry) return undefined;
    // Another replica may run a release that can read it.
    if ('problem' in entry) return Date.now() + MAX_SLEEP_MS;
    const next = await advance(entry, options);
    return next === undefined ? undefined : Math.min(next, Date.now() + MAX_SLEEP_MS);
  } catch (error) {
    if (error instanceof NetdeskError) return Date.now() + TRY_AGAIN_MS;
    options.services.events.emit('fault', { during: 'a monitor', error });
    return Date.now() + MAX_SLEEP_MS;
  }
}

async function advance(read: MonitorEntry, options: TurnOptions): Promise<number | undefined> {
  const poster = options.posters.get(read.monitor.recipient.platform);
  if (!poster) return undefined;
  const monitors = options.services.use(monitorsOf);
  const checked = await checkIfDue(read.monitor, poster, options);
  // Only the replica whose result is stored may post it.
  let entry = checked && checked !== read.monitor ? await monitors.save(read, checked) : read;
  while (entry && entry.monitor.unposted.length > 0 && Date.now() >= (entry.monitor.retry?.at ?? 0)) {
    entry = await monitors.save(entry, await postOldest(entry.monitor, read.monitor.noticeCount, poster, options));
  }
  const next = entry ? dueAt(entry.monitor) : Date.now();
  return next === undefined || checked ? next : Math.max(next, Date.now() + TRY_AGAIN_MS);
}

/** `undefined` if a check is due, but the platform cannot tell whether the asker is still trusted. */
async function checkIfDue(
  monitor: Monitor,
  poster: Poster,
  { dispatch, signal }: TurnOptions,
): Promise<Monitor | undefined> {
  const { plan, recipient, history, hasEnded, nextRunAt } = monitor;
  if (hasEnded) return monitor;
  if (Date.now() >= plan.endsAt) return ended(monitor, { reason: 'time', at: plan.endsAt });
  if (Date.now() < nextRunAt) return monitor;
  const caller = await poster.callerOf(recipient, history.startedAt);
  if (!caller) return undefined;
  const checked = await checkTarget(plan, history, { dispatch, caller, signal });
  // After a shutdown the check stays due, and another replica makes it.
  return signal.aborted ? monitor : afterCheck(monitor, checked, Date.now());
}

/** The notices up to `earlierNotices` are from an earlier turn, whose process may have died just after it posted one. */
async function postOldest(
  monitor: Monitor,
  earlierNotices: number,
  poster: Poster,
  { services: { events }, replyFor }: TurnOptions,
): Promise<Monitor> {
  const { plan, recipient, history, unposted, retry } = monitor;
  const [oldest] = unposted;
  if (!oldest) return monitor;
  const { number, at, notice } = oldest;
  const failure = await poster.post(recipient, {
    reply: replyFor(monitor, notice),
    key: `${plan.id}-${number}`,
    triedSince: number <= earlierNotices ? at : undefined,
  });
  const { platform, userId: user, channelId: channel } = recipient;
  const told = notice.kind === 'end' ? `end: ${notice.ending.reason}` : notice.kind;
  if (!failure) events.emit('monitor', { monitor: plan.id, platform, user, channel, told, runs: history.runs });
  else if (!retry) events.emit('warning', `The monitor ${plan.id} cannot post, and tries again: ${failure.problem}.`);
  const after = afterPost(monitor, failure, Date.now());
  if (!failure || !isAbandoned(after, Date.now())) return after;
  events.emit('warning', `The monitor ${plan.id} has ended, because it cannot post: ${failure.problem}.`);
  return { ...after, hasEnded: true, unposted: [] };
}
