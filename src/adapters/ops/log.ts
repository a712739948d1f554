import { type Logger, pino } from 'pino';
import type { Services } from '../../core/services.js';

/** JSON lines on standard output: one audit line a request, and whatever the operator should know. */
export function startLog({ settings, events }: Services): Logger {
  const log = pino({
    level: settings.NETDESK_LOG_LEVEL,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  events.on('request', ({ durationMs, ...audit }) =>
    log.info({ ...audit, durationMs: Math.round(durationMs) }, 'request'),
  );
  events.on('warning', (message) => log.warn(message));
  events.on('fault', ({ during, error }) => log.error({ during, error: withoutMessage(error) }, 'fault'));
  events.on('connection', ({ to, up, problem }) => {
    if (up) log.info({ to }, 'connected');
    else if (problem) log.warn({ to, problem }, 'disconnected');
  });
  return log;
}

/** An error's message may quote the text that caused it, so only its kind and its stack frames are logged. */
export function withoutMessage(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const { name, message, stack = '', code } = error as NodeJS.ErrnoException;
  const afterMessage = stack.includes(message) ? stack.slice(stack.indexOf(message) + message.length) : '';
  const frames = afterMessage.split('\n').filter((line) => line.startsWith('    at '));
  return { type: name, code, stack: frames.map((frame) => frame.trim()) };
}
