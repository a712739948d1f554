import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { MAX_MONITORS_PER_USER } from '../core/monitors/monitors.js';
import { UNTIL_CHOICES } from '../core/monitors/stored-monitor.js';
import { rightsOf } from '../core/policy/roles.js';
import { runInForeground } from './monitor/foreground.js';
import { MAX_LENGTH_MS, planOf } from './monitor/plan.js';
import { startInChat } from './monitor/start.js';

export const command = defineCommand({
  name: 'monitor',
  summary: 'Repeat a network command, and say when its finding changes',
  details: [
    'Different times and TTLs do not count as a change. A second run confirms each change. Frequent changes are reported as a summary.',
    `In chat it posts where it was asked, and mentions you. Each user may have ${MAX_MONITORS_PER_USER} monitors.`,
    'In a terminal it stays in the foreground. It exits with 0 if --until was met, and otherwise with 1.',
  ],
  examples: [
    'monitor ping db1.example.com:5432',
    'monitor --until up http example.com',
    'monitor dns example.com A --every 5m --for 1d --from all',
  ],
  args: z.object({
    command: z.array(z.string()).describe('A network command with its options, such as ping db1:5432'),
    every: z.string().optional().describe('The time between runs, such as 10s or 5m (default 30s)'),
    for: z.string().default('1h').describe('When to end, at most 7d'),
    until: z.enum(UNTIL_CHOICES).optional().describe('End with one message when the finding is this'),
    from: z.array(z.string()).min(1).optional().describe('Run it at these sites, or at all'),
  }),
  positionals: ['command'],
  innerCommand: 'command',
  trusted: true,
  // Each run has the deadline of its own command.
  deadlineMs: 2 * MAX_LENGTH_MS,
  async run(args, context): Promise<Reply> {
    const subcommand = ['monitor', ...args.command];
    if (context.catalog.has(subcommand.slice(0, 2).join(' '))) return context.run(subcommand);
    const plan = await planOf(args, context);
    return rightsOf(context.caller).sharesProcess ? startInChat(plan, context) : runInForeground(plan, context);
  },
});
