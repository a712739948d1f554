import { button, note, partsOf, type Reply, table } from '../../core/bot/reply.js';
import { zoneLabel } from '../../core/dns/answer.js';
import type { Walk } from '../../core/dns/delegation.js';
import { ROOT } from '../../core/dns/names.js';
import { uncached } from '../../core/dns/resolver.js';
import { type LookupView, lookupReply } from './lookup-reply.js';
import type { Subject } from './subject.js';

/** More failed servers than this are left to the table and to --json. */
const MAX_EXPLAINED = 4;

export function traceReply(subject: Subject, { steps, answers, error }: Walk, view: LookupView): Reply {
  const shown = steps.map((step) => ({ ...step, result: step.next ? `→ ${step.next}` : step.result }));
  const problems = [...new Set(steps.flatMap(({ problem }) => problem ?? []))];
  const notes = problems
    .filter((problem) => problem !== error?.message)
    .slice(0, MAX_EXPLAINED)
    .map(note);
  const path = table(shown, ['zone', 'server', { field: 'timeMs', label: 'ms' }, 'result'], { aside: true });
  if (error) {
    const data = { steps, queries: [], error: { code: error.code, message: error.message } };
    const rows = table(steps, ['zone', 'server', 'result'], { key: 'steps', hidden: true });
    return {
      title: error.message,
      state: `broken at ${zoneLabel(steps.at(-1)?.zone ?? ROOT)}`,
      outcome: 'failed',
      parts: [path, rows, ...notes],
      data,
    };
  }
  const reply = lookupReply([{ subject, lookups: answers.map(uncached), remarks: [] }], view);
  const target = answers.find(({ finding }) => finding === 'alias')?.aliases.at(-1);
  return {
    ...reply,
    parts: [!view.short && path, ...partsOf(reply), ...notes],
    buttons: target ? [button('Trace the target', 'dns', `${target}.`, ...subject.types, '--trace')] : [],
    data: { steps, ...reply.data },
  };
}
