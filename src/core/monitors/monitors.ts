import { NetdeskError } from '../errors.js';
import { type Caller, rightsOf } from '../policy/roles.js';
import type { Services } from '../services.js';
import { plural, quote } from '../words.js';
import { MemoryMonitorStore, type MonitorStore } from './monitor-store.js';
import { isUnreadable, type Monitor, readStoredMonitor, type UnreadableEntry } from './stored-monitor.js';
import { dueAt, ended } from './transitions.js';

export const MAX_MONITORS_PER_USER = 20;

/** A monitor with the text that it was read from, which a change must name. */
export interface MonitorEntry {
  readonly monitor: Monitor;
  readonly text: string;
}

export function monitorsOf(services: Services): Monitors {
  return new Monitors(services);
}

/** The monitors of the chat platforms: in Redis if there is one, and otherwise in this process. */
export class Monitors {
  readonly survivesRestart: boolean;
  /** Set by the runner, which gives a new monitor its turns. */
  onAdded: (monitor: Monitor) => Promise<void> = async () => {};
  /** Set by the runner. With no Redis, a monitor that is added after this would never run. */
  isStopping = false;
  private opened: Promise<MonitorStore> | undefined;

  constructor(private readonly services: Services) {
    this.survivesRestart = services.settings.REDIS_URL !== undefined;
  }

  async add(monitor: Monitor): Promise<void> {
    if (this.isStopping && !this.survivesRestart)
      throw new NetdeskError('failed', 'The bot is shutting down. Ask again in a moment.');
    const { plan, recipient } = monitor;
    const limits = { inAll: this.services.settings.NETDESK_MONITOR_MAX, perUser: MAX_MONITORS_PER_USER };
    const entry = { id: plan.id, owner: `${recipient.platform}:${recipient.userId}`, text: JSON.stringify(monitor) };
    const passed = await (await this.store()).add(entry, limits);
    if (!passed) return this.onAdded(monitor);
    const limit =
      passed === 'inAll'
        ? `The bot is at its limit of ${plural(limits.inAll, 'monitor')} (NETDESK_MONITOR_MAX).`
        : `You are at the limit of ${plural(limits.perUser, 'monitor')} for each user.`;
    throw new NetdeskError('limit', `${limit} To make room, use monitor list and monitor stop.`);
  }

  async read(id: string): Promise<MonitorEntry | UnreadableEntry | undefined> {
    const text = await (await this.store()).get(id);
    if (text === undefined) return undefined;
    const monitor = readStoredMonitor(id, text);
    return isUnreadable(monitor) ? monitor : { monitor, text };
  }

  /** The oldest first. */
  async readAll(): Promise<{ monitors: Monitor[]; unreadable: UnreadableEntry[] }> {
    const entries = (await (await this.store()).all()).map(([id, text]) => readStoredMonitor(id, text));
    const monitors = entries.flatMap((entry) => (isUnreadable(entry) ? [] : entry));
    return {
      monitors: monitors.sort((a, b) => a.history.startedAt - b.history.startedAt),
      unreadable: entries.filter(isUnreadable),
    };
  }

  /** Removes a monitor that has nothing left to do. `undefined` if the entry was changed or removed since it was read. */
  async save({ text: before }: MonitorEntry, monitor: Monitor): Promise<MonitorEntry | undefined> {
    const text = JSON.stringify(monitor);
    const after = dueAt(monitor) === undefined ? undefined : text;
    return (await (await this.store()).replace(monitor.plan.id, before, after)) ? { monitor, text } : undefined;
  }

  async remove(id: string): Promise<void> {
    await (await this.store()).replace(id, undefined, undefined);
  }

  /** Gives the monitor as it ended. Only the operator can stop an entry that cannot be read, which deletes it. */
  async stop(id: string, caller: Caller, isAnswerPrivate: boolean): Promise<Monitor | UnreadableEntry> {
    for (;;) {
      const entry = await this.read(id);
      if (entry && 'problem' in entry) return this.removeUnreadable(entry, caller);
      if (!entry || entry.monitor.hasEnded || !mayStop(caller, entry.monitor)) {
        throw new NetdeskError(
          'invalid',
          `There is no monitor ${quote(id)} here. It may have ended: see monitor list.`,
        );
      }
      const stopped = ended(entry.monitor, { reason: 'stopped', at: Date.now() });
      // Where the monitor's readers see the answer to the stop, that answer is its last message.
      const isSeen = stopped.recipient.isPrivate ? isAnswerPrivate : isHere(caller, stopped) && !isAnswerPrivate;
      if (await this.save(entry, isSeen ? { ...stopped, unposted: [] } : stopped)) return stopped;
    }
  }

  private async removeUnreadable(entry: UnreadableEntry, caller: Caller): Promise<UnreadableEntry> {
    if (!rightsOf(caller).managesAllMonitors) throw new NetdeskError('failed', describeUnreadable(entry));
    await this.remove(entry.id);
    return entry;
  }

  private store(): Promise<MonitorStore> {
    this.opened ??= this.survivesRestart ? openRedisStore(this.services) : Promise.resolve(new MemoryMonitorStore());
    return this.opened;
  }
}

/** A channel sees its own monitors, and a private one is seen only by its asker. */
export function isListedFor(caller: Caller, monitor: Monitor, isAnswerPrivate: boolean): boolean {
  if (monitor.hasEnded) return false;
  if (rightsOf(caller).managesAllMonitors) return true;
  return isHere(caller, monitor) && (!monitor.recipient.isPrivate || (isAnswerPrivate && isAsker(caller, monitor)));
}

export function describeUnreadable({ id, problem }: UnreadableEntry): string {
  return `The stored monitor ${quote(id)} cannot be read: ${problem}. The operator can delete it with netdesk monitor stop.`;
}

/** Whoever reads its messages may stop it, because its asker may be away. */
function mayStop(caller: Caller, monitor: Monitor): boolean {
  return isAsker(caller, monitor) || isListedFor(caller, monitor, false);
}

function isAsker({ platform, userId }: Caller, { recipient }: Monitor): boolean {
  return platform === recipient.platform && userId === recipient.userId;
}

function isHere({ platform, channelId }: Caller, { recipient }: Monitor): boolean {
  return platform === recipient.platform && channelId === recipient.channelId;
}

/** Loaded late, so that a monitor in a terminal does not load the Redis client. */
async function openRedisStore(services: Services): Promise<MonitorStore> {
  const [{ RedisMonitorStore }, { queueConnectionOf }] = await Promise.all([
    import('./redis-monitor-store.js'),
    import('../store/queue-connection.js'),
  ]);
  return new RedisMonitorStore(services.use(queueConnectionOf));
}
