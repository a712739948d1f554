import { facts, note, type Part, picture, type Reply, table } from '../../core/bot/reply.js';
import { percentUp } from '../../core/monitors/history.js';
import type { Ending, MonitorHistory, MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { HEALTH_BITS } from '../../core/monitors/timeline.js';
import { formatCount, plural } from '../../core/words.js';
import { waitButtons } from './wait-button.js';
import { changeFacts, changeTitle, clockTime, formatSpan, HEALTH_WORDS, isoTime } from './words.js';

const DAY_MS = 86_400_000;
const SYMBOLS = { up: '█', mixed: '▄', down: '▁', failed: '?', unwatched: '·' } as const;
const LEGEND = { up: 'up', mixed: 'partly up', down: 'down', failed: 'no answer', unwatched: 'not watched' } as const;

export type ChangeRow = { at: string; title: string; health: string };

export function changeRowOf({ at, title, health }: MonitorHistory['latestChanges'][number]): ChangeRow {
  return { at: isoTime(at), title, health };
}

/** A monitor's last message. `changes` are those for `--json`, if more are known than the history keeps. */
export function historyReply(
  plan: MonitorPlan,
  history: MonitorHistory,
  ending: Ending,
  changes = history.latestChanges.map(changeRowOf),
): Reply {
  const { runs, changeCount, startedAt, current } = history;
  const isMet = ending.reason === 'met';
  const hasRepeated = runs > 1 && history.timeline.slots.length > 0;
  const fields = ['at', 'title', 'health'];
  return {
    title: titleOf(plan, history, ending),
    parts: [
      ending.change?.before.health === current.health && changeFacts(ending.change),
      ...(hasRepeated ? historyParts(history, ending) : []),
      table(changes, fields, { key: 'changes', fields, hidden: true }),
      !isMet && note(`Last finding: ${current.title}`),
    ],
    buttons:
      ending.reason === 'time' && plan.until ? waitButtons('Keep waiting', optionsOf(plan, history), plan.argv) : [],
    data: {
      id: plan.id,
      line: plan.line,
      ended: ending.reason,
      met: isMet,
      started: isoTime(startedAt),
      runs,
      upPercent: percentUp(history),
      finding: current.title,
      changeCount,
      changes,
    },
  };
}

function optionsOf({ until, everyMs, endsAt }: MonitorPlan, { startedAt }: MonitorHistory): string[] {
  return [
    `--until=${until}`,
    `--every=${everyMs / 1000}s`,
    `--for=${Math.ceil(Math.max(everyMs, endsAt - startedAt) / 1000)}s`,
  ];
}

function titleOf({ line, until }: MonitorPlan, history: MonitorHistory, ending: Ending): string {
  const { reason, at, change, detail } = ending;
  const length = formatSpan(at - history.startedAt);
  if (reason === 'met') return change ? changeTitle(change) : `Already ${until}: ${history.current.title}`;
  if (reason === 'refused') return `The monitor of ${line} cannot go on. ${detail}`;
  if (reason === 'restart') return `The bot is stopping, which ends the monitor of ${line}`;
  if (reason === 'stopped') return `Stopped after ${length}: ${line}`;
  const verdict = { up: 'Still not up', down: 'Still up', change: 'No change', none: 'Ended' }[until ?? 'none'];
  return `${verdict} after ${length}: ${line}`;
}

function historyParts(history: MonitorHistory, { at: endedAt }: Ending): (Part | false)[] {
  const { startedAt, runs, spentMs, changeCount, latestChanges, unconfirmedRuns, timeline } = history;
  const withDay = endedAt - startedAt >= DAY_MS;
  const unwatchedMs = history.countedUntil - startedAt - spentMs.up - spentMs.down - spentMs.failed;
  const kinds = timeline.slots.map(kindOfSlot);
  const legend = Object.entries(LEGEND).flatMap(([kind, word]) =>
    kinds.some((used) => used === kind) ? `${SYMBOLS[kind as keyof typeof SYMBOLS]} ${word}` : [],
  );
  const shown = latestChanges.map(({ at, health, state }) => ({
    UTC: clockTime(at, withDay),
    now: HEALTH_WORDS[health],
    finding: state,
  }));
  const title = changeCount > shown.length ? `The last ${shown.length} changes` : undefined;
  const span = `${clockTime(startedAt, withDay)} to ${clockTime(endedAt, withDay)} UTC`;
  return [
    picture([kinds.map((kind) => SYMBOLS[kind]).join(''), span, legend.join('  ')].join('\n')),
    facts({
      Up: `${percentUp(history)}% of the time`,
      Down: spentMs.down > 0 && formatSpan(spentMs.down),
      'No answer': spentMs.failed > 0 && formatSpan(spentMs.failed),
      'Not watched': unwatchedMs >= 1000 && formatSpan(unwatchedMs),
      Runs: formatCount(runs),
      Changes: formatCount(changeCount),
      Unconfirmed: unconfirmedRuns > 0 && `${plural(unconfirmedRuns, 'run')} differed`,
    }),
    shown.length > 0 && table(shown, ['UTC', 'now', 'finding'], { aside: true, title }),
  ];
}

function kindOfSlot(slot: number): keyof typeof SYMBOLS {
  if (slot & HEALTH_BITS.up) return slot === HEALTH_BITS.up ? 'up' : 'mixed';
  if (slot & HEALTH_BITS.down) return 'down';
  return slot & HEALTH_BITS.failed ? 'failed' : 'unwatched';
}
