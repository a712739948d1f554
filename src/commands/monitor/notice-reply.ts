import { note, type Reply } from '../../core/bot/reply.js';
import type { Monitor, MonitorNotice } from '../../core/monitors/stored-monitor.js';
import { plural } from '../../core/words.js';
import { historyReply } from './history-reply.js';
import { changeFacts, changeTitle, clockTime, formatSpan, stopButton } from './words.js';

/** The messages that a monitor posts by itself. */
export function noticeReply({ plan, history }: Monitor, notice: MonitorNotice): Reply {
  if (notice.kind === 'end') {
    const reply = historyReply(plan, history, notice.ending);
    return { ...reply, parts: [...reply.parts, note(`The monitor ${plan.id} has ended.`)] };
  }
  const [title, ...parts] = contentOf(notice);
  return {
    title,
    parts: [...parts, note(`Monitor ${plan.id}: ${plan.line}`)],
    buttons: [stopButton(plan)],
    data: { id: plan.id },
  };
}

function contentOf(notice: Exclude<MonitorNotice, { kind: 'end' }>): [title: string, ...parts: Reply['parts']] {
  if (notice.kind === 'change') {
    const { change } = notice;
    // The message may be posted much later than the change was seen.
    return [changeTitle(change), changeFacts(change), note(`First seen at ${clockTime(change.at)} UTC.`)];
  }
  const [changes, { title }] = [plural(notice.changes, 'change'), notice.finding];
  if (notice.kind === 'steady') return [`Steady for ${formatSpan(notice.forMs)}, after ${changes}: ${title}`];
  return [
    `Flapping: ${changes} in ${formatSpan(notice.withinMs)}. Now: ${title}`,
    note('I sum up further changes, and say when it is steady.'),
  ];
}
