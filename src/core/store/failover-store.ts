import { messageOf } from '../errors.js';
import { MemoryStore } from './memory-store.js';
import type { Store, WindowCount } from './store.js';

export interface RemoteStore extends Store {
  /** Rejects unless the store can be used. */
  check(): Promise<void>;
}

const RECHECK_MS = 500;

/**
 * The remote store while it works, and the embedded one while it does not. One failure switches over, so an outage
 * costs a request one timeout at most, and checks in the background switch back.
 */
export class FailoverStore implements Store {
  private readonly local = new MemoryStore();
  private readonly remote: Promise<RemoteStore>;
  private readonly firstCheck: Promise<void>;
  private state: 'new' | 'up' | 'down' | 'closed' = 'new';
  private recheck: NodeJS.Timeout | undefined;

  /** `onChange` gets the cause of an outage, and `undefined` when the remote store is in use. */
  constructor(
    connect: () => Promise<RemoteStore>,
    private readonly onChange: (problem: string | undefined) => void,
  ) {
    this.remote = connect();
    this.firstCheck = this.check();
  }

  get(key: string): Promise<string | undefined> {
    return this.withStore((store) => store.get(key));
  }

  set(key: string, value: string, ttlMs: number): Promise<void> {
    return this.withStore((store) => store.set(key, value, ttlMs));
  }

  /** Claims are also kept here, so that one process never answers twice, whenever the outage begins or ends. */
  async claim(key: string, ttlMs: number): Promise<boolean> {
    if (!(await this.local.claim(key, ttlMs))) return false;
    return this.withStore(async (store) => store === this.local || store.claim(key, ttlMs));
  }

  increment(key: string, windowMs: number): Promise<WindowCount> {
    return this.withStore((store) => store.increment(key, windowMs));
  }

  async close(): Promise<void> {
    this.state = 'closed';
    clearTimeout(this.recheck);
    await (await this.remote).close();
  }

  private async withStore<T>(operation: (store: Store) => Promise<T>): Promise<T> {
    await this.firstCheck;
    if (this.state === 'up') {
      try {
        return await operation(await this.remote);
      } catch (error) {
        if (this.state === 'up') this.fail(error);
      }
    }
    return operation(this.local);
  }

  private async check(): Promise<void> {
    try {
      await (await this.remote).check();
      if (this.state === 'closed') return;
      this.state = 'up';
      this.onChange(undefined);
    } catch (error) {
      if (this.state !== 'closed') this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (this.state !== 'down') this.onChange(messageOf(error));
    this.state = 'down';
    this.recheck = setTimeout(() => this.check(), RECHECK_MS).unref();
  }
}
