import * as z from 'zod';
import { isError, stateOf } from '../../core/bot/reply.js';
import type { JsonObject } from '../../core/json.js';
import type { SiteAnswer } from '../../core/sites/sites.js';
import { listOf, shorten } from '../../core/words.js';

const MAX_STATE = 60;
const NAMED_SITES = 3;
const NAMED_STATES = 3;

const errorSchema = z.object({ code: z.string().max(40), message: z.string() });

export type SiteRow = {
  site: string;
  /** The command's own JSON. */
  result: JsonObject | null;
  error: { code: string; message: string } | null;
  outcome: 'ok' | 'negative' | 'failed';
  state: string;
  finding: string;
};

export function siteRowOf(answer: SiteAnswer): SiteRow {
  const { site } = answer;
  if ('error' in answer) {
    const { code, message } = answer.error;
    // "no answer" is what a site finds when its target is silent. Here the site itself has said nothing.
    return { site, result: null, error: { code, message }, outcome: 'failed', state: 'no result', finding: message };
  }
  const { reply } = answer;
  const error = isError(reply)
    ? (errorSchema.safeParse(reply.data.error).data ?? { code: 'failed', message: reply.title })
    : null;
  return {
    site,
    result: error ? null : reply.data,
    error,
    outcome: reply.outcome ?? 'ok',
    state: stateOf(reply),
    finding: reply.title,
  };
}

/** "open from 3 of 4 sites; filtered from fra", and the rows with the rarest state first. */
export function compareStates(rows: readonly SiteRow[]): { title: string; unusualFirst: SiteRow[] } {
  const byState = new Map<string, SiteRow[]>();
  for (const row of rows) byState.set(row.state, [...(byState.get(row.state) ?? []), row]);
  const isGood = ([row]: SiteRow[]): number => Number(row?.outcome === 'ok');
  const groups = [...byState.values()].sort((a, b) => b.length - a.length || isGood(b) - isGood(a));
  const clauses = groups.slice(0, NAMED_STATES).map((group, index) => {
    const state = shorten(group[0]?.state ?? '', MAX_STATE);
    if (groups.length === 1) return `${state} from ${rows.length === 2 ? 'both' : `all ${rows.length}`} sites`;
    const isCounted = index === 0 || group.length > NAMED_SITES;
    return `${state} from ${isCounted ? `${group.length} of ${rows.length} sites` : listOf(group.map(({ site }) => site))}`;
  });
  const others = groups.slice(NAMED_STATES).flat().length;
  const title = [...clauses, ...(others > 0 ? [`something else from ${others} more`] : [])].join('; ');
  return { title, unusualFirst: groups.toReversed().flat() };
}
