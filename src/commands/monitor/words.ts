import { type Button, button, type Facts, facts } from '../../core/bot/reply.js';
import { MAX_STATE_LENGTH } from '../../core/monitors/run-result.js';
import type { Change, Health, Monitor, MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { formatDuration, shorten } from '../../core/words.js';

export const HEALTH_WORDS: Readonly<Record<Health, string>> = { up: 'up', down: 'down', failed: 'no answer' };
export const UNTIL_WORDS = { up: 'it is up', down: 'it is down', change: 'it changes' } as const;

const MAX_SHOWN_STATE = 200;
// The separators of "192.0.2.1, 192.0.2.2" and "ams: open; fra: filtered"
const STATE_SEPARATOR = /[,;] /;

export type MonitorRow = {
  id: string;
  line: string;
  /** In seconds. */
  every: number;
  ends: string;
  user: string;
  until: string | null;
  state: string;
  runs: number;
};

export function monitorRowOf({ plan, recipient, history }: Monitor): MonitorRow {
  const { id, line, everyMs, endsAt, until = null } = plan;
  const state = shorten(history.current.state, MAX_SHOWN_STATE);
  return {
    id,
    line,
    every: everyMs / 1000,
    ends: isoTime(endsAt),
    user: recipient.userId,
    until,
    state,
    runs: history.runs,
  };
}

export function formatSpan(ms: number): string {
  return ms > 0 && ms < 1000 ? `${Math.round(ms)} ms` : formatDuration(Math.max(0, ms) / 1000);
}

export function isoTime(at: number): string {
  return new Date(at).toISOString();
}

/** "14:05:09" in UTC, or "12-21 14:05" where the day matters. */
export function clockTime(at: number, withDay = false): string {
  return withDay ? isoTime(at).slice(5, 16).replace('T', ' ') : isoTime(at).slice(11, 19);
}

export function stopButton({ id }: MonitorPlan): Button {
  return button('Stop', 'monitor', 'stop', id);
}

export function changeTitle({ before, after, lastedMs }: Change): string {
  if (after.health === before.health) return `Changed: ${after.title}`;
  if (after.health === 'up') return `Up again after ${formatSpan(lastedMs)}: ${after.title}`;
  return `${after.health === 'down' ? 'Down' : 'No answer'}: ${after.title}`;
}

/** The states before and after. Of two long lists, such as the hosts of a sweep, only the difference is shown. */
export function changeFacts({ before, after }: Change): Facts {
  const short = (text: string): string => shorten(text, MAX_SHOWN_STATE);
  const [was = [], now = []] = [before, after].map(({ state }) => state.split(STATE_SEPARATOR));
  const isWhole = [before, after].every(({ state }) => state.length < MAX_STATE_LENGTH);
  const [gone, added] = [was.filter((item) => !now.includes(item)), now.filter((item) => !was.includes(item))];
  const differences = gone.length + added.length;
  if (isWhole && differences > 0 && now.length - added.length > differences)
    return facts({ New: short(added.join(', ')), Gone: short(gone.join(', ')) });
  return facts({ Now: short(after.state), Before: short(before.state) });
}
