import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, NetdeskError } from '../errors.js';
import { pause } from '../probe/pacer.js';
import { MONITOR_KEYS } from './keys.js';
import { describeUnreadable, type Monitors, monitorsOf } from './monitors.js';
import { postingOnce } from './post-once.js';
import { type Schedule, TimerSchedule } from './schedule.js';
import type { Monitor } from './stored-monitor.js';
import { ended, isLongOver } from './transitions.js';
import { type TurnOptions, takeTurn } from './turn.js';

const LOOK_EVERY_MS = 1000;
/** How often the queues are compared with the entries, in case a job was lost. */
const COMPARE_EVERY_MS = 30_000;
/** How long a shutdown waits for BullMQ to release its jobs. It would wait for ever in an outage. */
const HAND_OVER_MS = 1000;

/** Runs the monitors of the platforms that this process serves. BullMQ is loaded only once there is a monitor. */
export class MonitorRunner {
  private readonly stopping = new AbortController();
  private readonly options: TurnOptions;
  private readonly monitors: Monitors;
  private readonly turnsInHand = new Set<Promise<unknown>>();
  private schedule: Promise<Schedule> | undefined;
  private isWatching = false;
  private warnings = new Set<string>();

  constructor(options: Omit<TurnOptions, 'signal'>) {
    setMaxListeners(0, this.stopping.signal);
    const posters = new Map([...options.posters].map(([platform, poster]) => [platform, postingOnce(poster)]));
    this.options = { ...options, posters, signal: this.stopping.signal };
    this.monitors = options.services.use(monitorsOf);
    this.monitors.onAdded = async (monitor): Promise<void> => {
      void this.watchRedis();
      // The monitor is stored, so after a failure here the next comparison schedules it.
      await this.giveTurns([monitor]).catch(() => {});
    };
    void this.watchRedis();
  }

  /** Ends the runs in hand and waits for the posts. Monitors that live in this process say that they end. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.monitors.isStopping = true;
    const stopped = (await this.schedule)?.stop();
    await Promise.all(this.turnsInHand);
    await Promise.race([stopped, sleep(HAND_OVER_MS)]);
    if (this.monitors.survivesRestart) return;
    const { monitors } = await this.monitors.readAll();
    await Promise.all(monitors.map(({ plan }) => this.endForRestart(plan.id)));
  }

  private async endForRestart(id: string): Promise<void> {
    const entry = await this.monitors.read(id);
    if (entry && 'monitor' in entry && !entry.monitor.hasEnded)
      await this.monitors.save(entry, ended(entry.monitor, { reason: 'restart', at: Date.now() }));
    await takeTurn(id, this.options);
  }

  /** Finds the monitors of other replicas and of earlier processes. It reads one key, and needs no script. */
  private async watchRedis(): Promise<void> {
    const url = this.options.services.settings.REDIS_URL;
    if (!url || this.isWatching) return;
    this.isWatching = true;
    const { signal } = this.stopping;
    const store = new (await import('../store/redis-store.js')).RedisStore(url, '');
    let compared = { newest: '', at: 0 };
    while (!signal.aborted) {
      await pause(LOOK_EVERY_MS, signal);
      const newest = await store.get(MONITOR_KEYS.newest).catch((error) => (isForbidden(error) ? null : undefined));
      // A bot whose Redis user has no right to monitors can have none.
      if (newest === null) break;
      if (!newest || (newest === compared.newest && Date.now() - compared.at < COMPARE_EVERY_MS)) continue;
      if (await this.compare()) compared = { newest, at: Date.now() };
    }
    this.isWatching = false;
    await store.close();
  }

  /** Gives every stored monitor its turns. False if that failed. */
  private async compare(): Promise<boolean> {
    const { events } = this.options.services;
    try {
      const { monitors, unreadable } = await this.monitors.readAll();
      this.warnOnce(unreadable.map(describeUnreadable));
      const isServed = ({ recipient }: Monitor): boolean => this.options.posters.has(recipient.platform);
      // No replica may serve their platform any longer.
      for (const monitor of monitors)
        if (!isServed(monitor) && isLongOver(monitor, Date.now())) await this.monitors.remove(monitor.plan.id);
      await this.giveTurns(monitors.filter(isServed));
      return true;
    } catch (error) {
      if (error instanceof NetdeskError) this.warnOnce([...this.warnings, error.message]);
      else events.emit('fault', { during: 'the scheduling of monitors', error });
      return false;
    }
  }

  private warnOnce(warnings: readonly string[]): void {
    for (const warning of warnings)
      if (!this.warnings.has(warning)) this.options.services.events.emit('warning', warning);
    this.warnings = new Set(warnings);
  }

  private async giveTurns(monitors: readonly Monitor[]): Promise<void> {
    for (const platform of new Set(monitors.map(({ recipient }) => recipient.platform))) {
      if (this.stopping.signal.aborted) return;
      this.schedule ??= this.openSchedule();
      const own = monitors.filter(({ recipient }) => recipient.platform === platform);
      await (await this.schedule).add(
        platform,
        own.map(({ plan }) => plan.id),
      );
    }
  }

  private async openSchedule(): Promise<Schedule> {
    const { services } = this.options;
    const turn = (id: string): Promise<number | undefined> => {
      const taken = takeTurn(id, this.options).finally(() => this.turnsInHand.delete(taken));
      this.turnsInHand.add(taken);
      return taken;
    };
    if (!this.monitors.survivesRestart) return new TimerSchedule(turn);
    const [{ QueueSchedule }, { queueConnectionOf }] = await Promise.all([
      import('./queue-schedule.js'),
      import('../store/queue-connection.js'),
    ]);
    return new QueueSchedule(services.use(queueConnectionOf), turn, Math.max(1, services.settings.NETDESK_MONITOR_MAX));
  }
}

function isForbidden(error: unknown): boolean {
  return messageOf(error).startsWith('NOPERM');
}
