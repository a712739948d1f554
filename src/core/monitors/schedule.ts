import type { Recipient } from '../bot/follow-up.js';

/** Does what is due for one monitor, and gives the time of its next turn, or `undefined` if it is over. Never rejects. */
export type TakeTurn = (id: string) => Promise<number | undefined>;

/** Gives each monitor its turns, one at a time. */
export interface Schedule {
  /** The first turn comes at once. A monitor that already has its turns is left alone. */
  add(platform: Recipient['platform'], ids: readonly string[]): Promise<void>;
  /** Starts no more turns. */
  stop(): Promise<void>;
}

/** For a bot with no Redis. */
export class TimerSchedule implements Schedule {
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private isStopped = false;

  constructor(private readonly takeTurn: TakeTurn) {}

  async add(_platform: Recipient['platform'], ids: readonly string[]): Promise<void> {
    for (const id of ids) if (!this.timers.has(id)) this.plan(id, Date.now());
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private plan(id: string, at: number | undefined): void {
    if (at === undefined || this.isStopped) return void this.timers.delete(id);
    const start = async (): Promise<void> => this.plan(id, await this.takeTurn(id));
    this.timers.set(id, setTimeout(start, Math.max(0, at - Date.now())));
  }
}
