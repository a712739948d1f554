import { LRUCache } from 'lru-cache';
import { type Logger, pino } from 'pino';
import type { Audit, Services } from '../../core/services.js';

/** A monitor whose runs stay the same gets one audit line in this time. */
const REPEAT_AFTER_MS = 3_600_000;

/** JSON lines on standard output: one audit line a request, and whatever the operator should know. */
export function startLog({ settings, events }: Services): Logger {
  const log = pino({
    level: settings.NETDESK_LOG_LEVEL,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  const isRepeat = repeatFinder(settings.NETDESK_MONITOR_MAX);
  events.on('request', (audit) =>
    log[isRepeat(audit) ? 'debug' : 'info']({ ...audit, durationMs: Math.round(audit.durationMs) }, 'request'),
  );
  events.on('monitor', (message) => log.info(message, 'monitor'));
  events.on('warning', (message) => log.warn(message));
  events.on('fault', ({ during, error }) => log.error({ during, error: withoutMessage(error) }, 'fault'));
  events.on('connection', ({ to, up, problem }) => {
    if (up) log.info({ to }, 'connected');
    else if (problem) log.warn({ to, problem }, 'disconnected');
  });
  return log;
}

/** Tells the runs of a monitor that have the same targets and outcome as the one that was last logged. */
function repeatFinder(maxMonitors: number): (audit: Audit) => boolean {
  const logged = new LRUCache<string, string>({ max: 2 * maxMonitors + 1, ttl: REPEAT_AFTER_MS });
  return ({ monitor, targets, outcome }) => {
    if (monitor === undefined) return false;
    const run = `${outcome} ${targets.toSorted()}`;
    if (logged.get(monitor) === run) return true;
    logged.set(monitor, run);
    return false;
  };
}

/** An error's message may quote the text that caused it, so only its kind and its stack frames are logged. */
export function withoutMessage(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const { name, message, stack = '', code } = error as NodeJS.ErrnoException;
  const afterMessage = stack.includes(message) ? stack.slice(stack.indexOf(message) + message.length) : '';
  const frames = afterMessage.split('\n').filter((line) => line.startsWith('    at '));
  return { type: name, code, stack: frames.map((frame) => frame.trim()) };
}
