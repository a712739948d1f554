import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Services } from '../../core/services.js';

/** Every label comes from a small fixed set, never from what a user typed. */
export function startMetrics({ events }: Services): Registry {
  const registry = new Registry();
  const registers = [registry];
  // These include the event loop's delay and the process's memory.
  collectDefaultMetrics({ register: registry });

  const commands = new Counter({
    name: 'netdesk_commands_total',
    help: 'Requests answered',
    labelNames: ['platform', 'command', 'outcome'],
    registers,
  });
  const durations = new Histogram({
    name: 'netdesk_command_duration_seconds',
    help: 'Time from a request to its reply, before sending',
    labelNames: ['command'],
    buckets: [0.005, 0.025, 0.1, 0.5, 1, 2.5, 5, 15, 60],
    registers,
  });
  const undeliveredReplies = new Counter({
    name: 'netdesk_undelivered_replies_total',
    help: 'Replies that could not be sent',
    labelNames: ['platform'],
    registers,
  });
  events.on('request', ({ platform: origin, monitor, command, outcome, undelivered, durationMs }) => {
    const platform = monitor ? 'monitor' : origin;
    // Adding zero makes the series exist before the first failure, so that an alert sees it rise.
    undeliveredReplies.inc({ platform }, undelivered ? 1 : 0);
    commands.inc({ platform, command, outcome });
    durations.observe({ command }, durationMs / 1000);
  });

  const lookups = new Counter({
    name: 'netdesk_cache_lookups_total',
    help: 'Cache hits and misses',
    labelNames: ['kind', 'result'],
    registers,
  });
  events.on('cache', ({ kind, hit }) => lookups.inc({ kind, result: hit ? 'hit' : 'miss' }));

  const connections = new Gauge({
    name: 'netdesk_connection_up',
    help: '1 while the connection works',
    labelNames: ['to'],
    registers,
  });
  events.on('connection', ({ to, up }) => connections.set({ to }, Number(up)));

  const faults = new Counter({ name: 'netdesk_faults_total', help: "Errors that were the bot's own", registers });
  events.on('fault', () => faults.inc());
  return registry;
}
