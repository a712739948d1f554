import { setMaxListeners } from 'node:events';
import { roundMs } from '../probe/outcome.js';
import { formatDuration } from '../words.js';

/** Runs work under a signal that aborts with `outer`, after `limitMs`, and when the work is over. */
export async function withTimeLimit<T>(
  limitMs: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal, outer);
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, limitMs);
  outer.addEventListener('abort', abort);
  if (outer.aborted) abort();
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    outer.removeEventListener('abort', abort);
    abort();
  }
}

/** Waits for `promise`. If `signal` aborts first, it throws what `late` makes of the time waited, such as "5 s". */
export function unlessAborted<T>(
  promise: Promise<T>,
  signal: AbortSignal,
  late: (waited: string) => Error,
): Promise<T> {
  const elapsedMs = startStopwatch();
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(late(formatWait(elapsedMs())));
    signal.addEventListener('abort', giveUp);
    if (signal.aborted) giveUp();
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

/** Gives a function that tells the milliseconds since now. */
export function startStopwatch(): () => number {
  const started = performance.now();
  return () => roundMs(performance.now() - started);
}

export function formatWait(ms: number): string {
  return ms < 950 ? `${Math.round(ms)} ms` : formatDuration(ms / 1000);
}
