import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import { formatCount, formatDuration } from '../words.js';

/** Timers fire late, and this much lost time may be made up in a burst. */
const CATCH_UP_MS = 20;
const MAX_RUN = 32;

/** How long a ping, sweep or trace may run: well inside the 15 minutes that Discord allows for a reply. */
export const PROBE_DEADLINE_MS = 10 * 60_000;

export function pacerOf({ settings }: Services): Pacer {
  return new Pacer(settings.NETDESK_PROBE_PER_SECOND);
}

/** Spaces out the probes of the whole process. A sender reserves one packet at a time, so senders share the rate evenly. */
export class Pacer {
  private nextAt = Number.NEGATIVE_INFINITY;
  private run = 0;

  constructor(private readonly perSecond: number) {}

  /** Waits until one packet may leave. False if `signal` aborted first. */
  async turn(signal: AbortSignal): Promise<boolean> {
    const now = performance.now();
    const at = Math.max(this.nextAt, now - CATCH_UP_MS);
    this.nextAt = at + 1000 / this.perSecond;
    if (at > now) await pause(at - now, signal);
    // A sender that never has to wait must still let replies and other requests in.
    else if (++this.run % MAX_RUN === 0) await nextTurn();
    return !signal.aborted;
  }

  /** Refuses work that could not end before the deadline, even with the whole rate to itself. */
  checkBudget(packets: number, waitingMs: number): void {
    const ms = (packets / this.perSecond) * 1000 + waitingMs;
    if (ms <= PROBE_DEADLINE_MS) return;
    const pace = `${formatCount(packets)} packets at ${formatCount(this.perSecond)} a second (NETDESK_PROBE_PER_SECOND)`;
    const [needed, limit] = [ms, PROBE_DEADLINE_MS].map((time) => formatDuration(time / 1000));
    throw new NetdeskError('limit', `${pace} could take ${needed} with their timeouts; the limit is ${limit}.`);
  }
}

/** Sleeps, and wakes early without an error if `signal` aborts. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}
