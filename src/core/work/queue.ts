import pLimit, { type LimitFunction } from 'p-limit';
import { NetdeskError } from '../errors.js';
import type { Settings } from '../settings.js';

/** Heavy work of one kind: a few run, a few wait, and past that the user is told at once. */
export class BoundedQueue {
  private readonly limit: LimitFunction;
  private readonly capacity: number;
  private inHand = 0;

  /** `kind` names the work in a refusal: "sweeps". */
  constructor(
    { NETDESK_WORKERS: running, NETDESK_QUEUE_LIMIT: waiting }: Settings,
    private readonly kind: string,
  ) {
    this.limit = pLimit(running);
    this.capacity = running + waiting;
  }

  async run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    if (this.inHand >= this.capacity) {
      throw new NetdeskError('busy', `The bot is busy with other ${this.kind}. Try again in a minute.`);
    }
    this.inHand++;
    try {
      return await this.limit(() => {
        signal.throwIfAborted();
        return work();
      });
    } finally {
      this.inHand--;
    }
  }
}
