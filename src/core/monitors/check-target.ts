import type { Context } from '../bot/command.js';
import type { Request } from '../bot/request.js';
import { NetdeskError } from '../errors.js';
import type { Caller } from '../policy/roles.js';
import { pause } from '../probe/pacer.js';
import { MAX_RUNS_TO_CONFIRM, type Observation, type Observed, observe, startHistory } from './history.js';
import { type RunResult, runResultOf } from './run-result.js';
import type { MonitorHistory, MonitorPlan } from './stored-monitor.js';

/** A different finding is checked again this soon, however long the interval is. */
const CONFIRM_AFTER_MS = 2000;

export interface RunOptions extends Pick<Request, 'onProgress'> {
  readonly dispatch: Context['dispatch'];
  readonly caller: Caller;
  readonly signal: AbortSignal;
}

export interface Checked extends Observed {
  /** Why the monitor cannot go on. */
  readonly refusal?: NetdeskError;
}

/** The first run. It throws if the command line is wrong or is refused, so that no such monitor starts. */
export async function firstCheck(plan: MonitorPlan, options: RunOptions): Promise<MonitorHistory> {
  const first = await requireFinding(plan, options);
  const history = startHistory(first, plan);
  if (plan.until !== 'down' || first.finding.health === 'up') return history;
  // This answer would end the monitor, so it must not be one lost probe.
  await pause(Math.min(plan.everyMs, CONFIRM_AFTER_MS), options.signal);
  return { ...startHistory(await requireFinding(plan, options), plan), runs: 2 };
}

/** One run, and more while a different finding is not confirmed. It stops at the monitor's end. */
export async function checkTarget(plan: MonitorPlan, history: MonitorHistory, options: RunOptions): Promise<Checked> {
  // AbortSignal.any would leave something behind in the long-lived signal at every check.
  const over = new AbortController();
  const stop = (): void => over.abort();
  const timer = setTimeout(stop, plan.endsAt - Date.now());
  options.signal.addEventListener('abort', stop);
  if (options.signal.aborted) stop();
  const runAfter = async (before: MonitorHistory): Promise<Checked> => {
    const run = over.signal.aborted ? undefined : await runOnce(plan, { ...options, signal: over.signal });
    // A run that was stopped in the middle says nothing about the target.
    if (!run || over.signal.aborted || run.kind === 'skipped') return { history: before };
    return run.kind === 'finding' ? observe(before, run, plan) : { history: before, refusal: run.error };
  };
  try {
    let checked = await runAfter(history);
    for (let runs = 1; runs < MAX_RUNS_TO_CONFIRM && checked.history.candidate && !checked.refusal; runs++) {
      await pause(Math.min(plan.everyMs, CONFIRM_AFTER_MS), over.signal);
      checked = await runAfter(checked.history);
    }
    return checked;
  } finally {
    clearTimeout(timer);
    options.signal.removeEventListener('abort', stop);
  }
}

/** Runs keep to the rhythm of the first one. One that was missed, as during a slow run, is not made up. */
export function nextRunAfter(now: number, { startedAt }: MonitorHistory, { everyMs }: MonitorPlan): number {
  return startedAt + (Math.floor((now - startedAt) / everyMs) + 1) * everyMs;
}

async function requireFinding(plan: MonitorPlan, options: RunOptions): Promise<Observation> {
  const run = await runOnce(plan, options);
  options.signal.throwIfAborted();
  if (run.kind !== 'finding') throw run.error;
  return run;
}

async function runOnce(
  { id, argv }: MonitorPlan,
  { dispatch, caller, signal, onProgress }: RunOptions,
): Promise<RunResult & Omit<Observation, 'finding'>> {
  const startedAt = Date.now();
  const reply = await dispatch({ caller: { ...caller, monitorId: id }, line: argv, signal, onProgress });
  if (!reply) throw new NetdeskError('internal', 'The command gave no answer.');
  return { ...runResultOf(reply), startedAt, finishedAt: Date.now() };
}
