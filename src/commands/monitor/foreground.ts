import type { Context } from '../../core/bot/command.js';
import type { Reply } from '../../core/bot/reply.js';
import { type Checked, checkTarget, firstCheck, nextRunAfter } from '../../core/monitors/check-target.js';
import { countUntil, isUntilMet } from '../../core/monitors/history.js';
import type { Change, Ending, MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { pause } from '../../core/probe/pacer.js';
import { type ChangeRow, changeRowOf, historyReply } from './history-reply.js';
import { changeFacts, changeTitle, isoTime } from './words.js';

const MAX_KEPT_CHANGES = 10_000;

/** A monitor in a terminal. It prints every change, also of a flapping target, and ends with the history. */
export async function runInForeground(plan: MonitorPlan, context: Context): Promise<Reply> {
  const { caller, signal, dispatch, output, printLine } = context;
  const options = { dispatch, caller, signal };
  // Standard output must stay one JSON or CSV document.
  const print = async (at: number, text: string): Promise<void> =>
    printLine?.(`${isoTime(at).slice(0, 19)}Z  ${text}`, output.format === 'text' ? 'stdout' : 'stderr');

  let checked: Checked = { history: await firstCheck(plan, options) };
  await print(checked.history.startedAt, checked.history.current.title);
  const changes: ChangeRow[] = [];
  let ending = endingOf(plan, checked, signal);
  while (!ending) {
    const { history } = checked;
    await pauseUntil(Math.min(nextRunAfter(Date.now(), history, plan), plan.endsAt), signal);
    checked = Date.now() < plan.endsAt ? await checkTarget(plan, history, options) : { history };
    const { change } = checked;
    if (change) {
      if (changes.push(changeRowOf({ at: change.at, ...change.after })) > MAX_KEPT_CHANGES) changes.shift();
      await print(change.at, changeLine(change));
    }
    ending = endingOf(plan, checked, signal);
  }

  const reply = historyReply(plan, countUntil(checked.history, ending.at), ending, changes);
  if (!checked.refusal) return { ...reply, outcome: ending.reason === 'met' ? undefined : 'negative' };
  const { code, message } = checked.refusal;
  return { ...reply, outcome: 'failed', data: { ...reply.data, error: { code, message } } };
}

/** A title such as "1 of 2 hosts up" does not say what has changed, so the states follow it. */
function changeLine(change: Change): string {
  const { before, after } = change;
  const title = changeTitle(change);
  if (before.health !== after.health && after.title.includes(after.state)) return title;
  const states = changeFacts(change).entries.map((entry) => entry.join(': '));
  return [title.endsWith('.') ? title.slice(0, -1) : title, ...states].join('. ');
}

function endingOf(plan: MonitorPlan, { history, change, refusal }: Checked, signal: AbortSignal): Ending | undefined {
  const at = Date.now();
  if (refusal) return { reason: 'refused', at, detail: refusal.message };
  if (isUntilMet(history, plan)) return { reason: 'met', at, change };
  if (signal.aborted) return { reason: 'stopped', at };
  return at >= plan.endsAt ? { reason: 'time', at: Math.max(plan.endsAt, history.countedUntil) } : undefined;
}

/** A timer may fire a millisecond early, and the run would then be made twice. */
async function pauseUntil(at: number, signal: AbortSignal): Promise<void> {
  while (Date.now() < at && !signal.aborted) await pause(at - Date.now(), signal);
}
