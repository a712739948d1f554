import { type Button, button, type Facts, facts } from '../../core/bot/reply.js';
import { MAX_STATE_LENGTH } from '../../core/monitors/run-result.js';
import type { Change, Health, Monitor, MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { formatDuration, shorten } from '../../core/words.js';

export const HEALTH_WORDS: Readonly<Record<Health, string>> = { up: 'up', down: 'down', failed: 'no answer' };
export const UNTIL_WORDS = { up: 'it is up', down: 'it is down', change: 'it changes' } as const;

const MAX_SHOWN_STATE = 200;
const SHOWN_BEFORE_DIFFERENCE = 30;
// The second half of an emoji that was cut in two
const HALF_CHARACTER = /^[\udc00-\udfff]/;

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

/** The states before and after. Of two long ones, such as the hosts of a sweep, only the difference is shown. */
export function changeFacts({ before: { state: was }, after: { state: now } }: Change): Facts {
  const short = (text: string): string => shorten(text, MAX_SHOWN_STATE);
  const longest = Math.max(was.length, now.length);
  // In "ams: 192.0.2.1, 192.0.2.2; fra: 192.0.2.1", an address must stay with its site.
  const separator = was.includes('; ') || now.includes('; ') ? '; ' : ', ';
  const [itemsBefore, itemsNow] = [was.split(separator), now.split(separator)];
  const gone = itemsBefore.filter((item) => !itemsNow.includes(item));
  const added = itemsNow.filter((item) => !itemsBefore.includes(item));
  const [kept, differences] = [itemsNow.length - added.length, gone.length + added.length];
  // The end of a list that was stored shortened would seem to be new or gone.
  const showsDifference = longest < MAX_STATE_LENGTH && differences > 0 && kept > differences;
  if (showsDifference) return facts({ New: short(added.join(separator)), Gone: short(gone.join(separator)) });
  if (longest <= MAX_SHOWN_STATE) return facts({ Now: now, Before: was });
  if (was === now) return facts({ Difference: 'too far into a long answer to show here' });
  let same = 0;
  while (was[same] === now[same]) same++;
  const start = same - SHOWN_BEFORE_DIFFERENCE;
  const fromDifference = (text: string): string =>
    short(start > 0 ? `…${text.slice(start).replace(HALF_CHARACTER, '')}` : text);
  return facts({ Now: fromDifference(now), Before: fromDifference(was) });
}
