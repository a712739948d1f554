import { NetdeskError } from '../errors.js';
import { formatDuration } from '../words.js';

/** How long stopped work has to hand in what it has gathered. */
const GRACE_MS = 1000;

/** Runs work under a signal that aborts at the deadline or with one of `stops`. Its reason is always fit to show. */
export async function withDeadline<T>(
  deadlineMs: number,
  stops: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  let timer = setTimeout(() => {
    controller.abort(
      new NetdeskError('timeout', `This took longer than its limit of ${formatDuration(deadlineMs / 1000)}.`),
    );
  }, deadlineMs);
  const overdue = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => {
      clearTimeout(timer);
      timer = setTimeout(() => reject(signal.reason), GRACE_MS);
    });
  });
  const stop = (): void => {
    const reason = stops.find((other) => other?.aborted)?.reason;
    controller.abort(
      reason instanceof NetdeskError ? reason : new NetdeskError('timeout', 'Stopped before the answer came.'),
    );
  };
  for (const other of stops) other?.addEventListener('abort', stop);
  if (stops.some((other) => other?.aborted)) stop();
  try {
    return await Promise.race([work(signal), overdue]);
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
    for (const other of stops) other?.removeEventListener('abort', stop);
  }
}
