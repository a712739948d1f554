import type { Context } from '../../core/bot/command.js';
import { applyOutput } from '../../core/bot/output.js';
import { note, type Reply } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { firstCheck } from '../../core/monitors/check-target.js';
import { isUntilMet } from '../../core/monitors/history.js';
import { monitorsOf } from '../../core/monitors/monitors.js';
import type { Monitor, MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { newMonitor } from '../../core/monitors/transitions.js';
import { historyReply } from './history-reply.js';
import { formatSpan, monitorRowOf, stopButton, UNTIL_WORDS } from './words.js';

/** Makes the first run, stores the monitor and announces it. If any of the three fails, there is no monitor. */
export async function startInChat(plan: MonitorPlan, context: Context): Promise<Reply> {
  const { caller, services, signal, dispatch, followUp, progress, output } = context;
  if (!followUp) throw new NetdeskError('refused', 'I cannot post here later, so I cannot start a monitor.');
  const history = await firstCheck(plan, { dispatch, caller, signal, onProgress: progress });
  if (isUntilMet(history, plan)) {
    const { title, data } = historyReply(plan, history, { reason: 'met', at: Date.now() });
    return { title, parts: [note('So no monitor was started.')], data: { ...data, id: null } };
  }

  const monitors = services.use(monitorsOf);
  const monitor = newMonitor(plan, followUp.recipient, history, Date.now());
  const reply = startReply(monitor, monitors.survivesRestart);
  const shaped = await applyOutput(reply, output);
  await monitors.add(monitor);
  try {
    await followUp.open(shaped);
  } catch (error) {
    await monitors.remove(plan.id);
    throw error;
  }
  return reply;
}

function startReply(monitor: Monitor, survivesRestart: boolean): Reply {
  const { plan, history, recipient } = monitor;
  const [every, length] = [plan.everyMs, plan.endsAt - history.startedAt].map(formatSpan);
  const where = recipient.isPrivate ? 'in a direct message' : 'here';
  return {
    title: `Monitoring ${plan.line} every ${every} for ${length}`,
    parts: [
      note(`Now: ${history.current.title}`),
      note(
        `I will tell you ${where} ${plan.until ? 'once, ' : ''}when ${UNTIL_WORDS[plan.until ?? 'change']}. To end it: monitor stop ${plan.id}`,
      ),
      !survivesRestart && note('The bot has no Redis, so a restart ends this monitor.'),
    ],
    buttons: [stopButton(plan)],
    data: { ...monitorRowOf(monitor), finding: history.current.title, survivesRestart },
  };
}
