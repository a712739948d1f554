import * as z from 'zod';
import { defineCommand } from '../../core/bot/command.js';
import { note, type Reply } from '../../core/bot/reply.js';
import { monitorsOf } from '../../core/monitors/monitors.js';
import { isUnreadable } from '../../core/monitors/stored-monitor.js';
import { quote } from '../../core/words.js';
import { historyReply } from './history-reply.js';
import { monitorRowOf } from './words.js';

export const command = defineCommand({
  name: 'monitor stop',
  summary: 'End a monitor, and show its history',
  details: ['The person who started it can stop it from anywhere. Other trusted callers can stop it in its channel.'],
  examples: ['monitor stop k7m2x9qd'],
  args: z.object({ id: z.string().describe("The monitor's id, as monitor list shows it") }),
  positionals: ['id'],
  trusted: true,
  async run({ id }, { caller, services, followUp, audit }): Promise<Reply> {
    const stopped = await services
      .use(monitorsOf)
      .stop(id.toLowerCase(), caller, followUp?.recipient.isPrivate ?? false);
    audit([`monitor:${id.toLowerCase()}`]);
    if (isUnreadable(stopped))
      return { title: `Deleted the unreadable entry ${quote(id)}`, parts: [], data: { id, monitors: [] } };
    const { plan, history, recipient } = stopped;
    if (recipient.isPrivate && followUp?.recipient.isPrivate === false) {
      const parts = [note('It was private, so its history comes in a direct message.')];
      return { title: `Stopped the monitor ${plan.id}`, parts, data: { id: plan.id, monitors: [] } };
    }
    const reply = historyReply(plan, history, { reason: 'stopped', at: history.countedUntil });
    return { ...reply, data: { ...reply.data, monitors: [monitorRowOf(stopped)] } };
  },
});
