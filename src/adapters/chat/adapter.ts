import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Poster } from '../../core/bot/follow-up.js';

export interface ChatAdapter {
  /** Keeps the connection up. It ends when `stopping` aborts, and rejects when only the operator can correct the cause. */
  run(stopping: AbortSignal): Promise<void>;
  readonly poster: Poster;
  /** Takes the platform's HTTP requests, if it has any. */
  readonly routes?: Readonly<Record<string, (request: IncomingMessage, response: ServerResponse) => void>>;
  /** Lets go of what replies still needed after `run` had ended. */
  close?(): Promise<void>;
}

/** Slow enough that a day of failures stays under Discord's 1,000 logins. */
const MAX_PAUSE_MS = 120_000;

/** Tries until it works, with growing pauses. `onFailure` throws to give up. */
export async function retryWithBackoff<T>(
  attempt: () => Promise<T>,
  onFailure: (error: unknown) => void,
  stopping: AbortSignal,
): Promise<T> {
  for (let pauseMs = 1000; ; pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)) {
    stopping.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      stopping.throwIfAborted();
      onFailure(error);
    }
    await sleep(pauseMs, undefined, { signal: stopping });
  }
}

/** Resolves when the signal aborts, or at once if it has. */
export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve(), { once: true }),
  );
}
