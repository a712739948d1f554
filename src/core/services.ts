import { EventEmitter } from 'node:events';
import type { Settings } from './settings.js';

export type Audit = {
  platform: string;
  user: string;
  channel?: string;
  /** The id of the monitor whose run this is. */
  monitor?: string;
  command: string;
  targets: readonly string[];
  /** `ok`, `negative`, an error code, or `undelivered` for an answer that did not arrive. */
  outcome: string;
  /** Set if the reply did not arrive, whether it was an answer or an error. */
  undelivered?: true;
  durationMs: number;
};

/** What happens in the bot, for logs, metrics and health checks. No event carries a token or pasted text. */
export interface Events {
  request: [Audit];
  /** A monitor has posted a message. */
  monitor: [{ monitor: string; platform: string; user: string; channel: string; told: string; runs: number }];
  cache: [{ kind: string; hit: boolean }];
  connection: [{ to: 'slack' | 'discord' | 'redis' | 'site'; up: boolean; problem?: string }];
  /** Something that the operator should correct. */
  warning: [message: string];
  /** An error that is ours, not the user's. */
  fault: [{ during: string; error: unknown }];
}

/** What the whole process shares. Each service is made on first use, so a command loads only what it needs. */
export class Services {
  readonly events = new EventEmitter<Events>();
  private readonly made = new Map<unknown, object>();

  constructor(readonly settings: Settings) {}

  /** The one instance that `make` builds: `services.use(cacheOf)`. */
  use<T extends object>(make: (services: Services) => T): T {
    if (!this.made.has(make)) this.made.set(make, make(this));
    return this.made.get(make) as T;
  }

  /** Closes every service that has a `close` method. */
  async close(): Promise<void> {
    const services = [...this.made.values()] as { close?(): unknown }[];
    await Promise.allSettled(services.map(async (service) => service.close?.()));
  }
}
