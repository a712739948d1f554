import { createHash } from 'node:crypto';
import * as z from 'zod';
import { type Reply, stateOf } from '../bot/reply.js';
import { type ErrorCode, NetdeskError } from '../errors.js';
import { shorten } from '../words.js';
import type { MonitorFinding } from './stored-monitor.js';

export const MAX_STATE_LENGTH = 4000;
const MAX_TITLE_LENGTH = 240;

/** Another run would get the same error. */
const LASTING: readonly ErrorCode[] = ['usage', 'unknown-command', 'invalid', 'input', 'limit', 'refused', 'settings'];
/** The command did not run, so nothing is known about the target. */
const PASSING: readonly ErrorCode[] = ['busy', 'rate-limited'];

const error = z.object({ code: z.string(), message: z.string() }).nullish();
const errorsSchema = z.object({ error, sites: z.array(z.object({ error })).optional() });

export type RunResult =
  | { readonly kind: 'finding'; readonly finding: MonitorFinding }
  | { readonly kind: 'refused' | 'skipped'; readonly error: NetdeskError };

/** What the reply of one run means to a monitor. */
export function runResultOf(reply: Reply): RunResult {
  const data = errorsSchema.safeParse(reply.data).data;
  const errors = data?.sites?.map((site) => site.error) ?? [data?.error];
  const withCodes = (codes: readonly ErrorCode[]): NetdeskError[] =>
    errors.flatMap((one) =>
      codes.filter((code) => code === one?.code).map((code) => new NetdeskError(code, one?.message ?? '')),
    );
  const lasting = withCodes(LASTING);
  // A fault at a site may last, so it is that site's finding. Otherwise it would hide what the other sites find.
  const [passing] = withCodes(data?.sites ? PASSING : [...PASSING, 'internal']);
  // If only some sites refuse, the others are still worth watching.
  if (lasting[0] && lasting.length === errors.length) return { kind: 'refused', error: lasting[0] };
  return passing ? { kind: 'skipped', error: passing } : { kind: 'finding', finding: findingIn(reply) };
}

function findingIn(reply: Reply): MonitorFinding {
  const state = stateOf(reply);
  return {
    health: reply.outcome === 'negative' ? 'down' : (reply.outcome ?? 'up'),
    title: shorten(reply.title.replaceAll('\n', ' '), MAX_TITLE_LENGTH),
    state: shorten(state, MAX_STATE_LENGTH),
    digest: createHash('sha256').update(state).digest('base64url').slice(0, 16),
  };
}
