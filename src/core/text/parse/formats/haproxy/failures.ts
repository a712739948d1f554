import type { HaproxyRow } from './lines.js';

/** The first two letters of a termination state say who ended the session, and in which phase. Short, for a phone. */
const CAUSES: Readonly<Record<string, string>> = {
  SC: 'connection refused',
  sC: 'timeout while connecting',
  SH: 'closed before the answer',
  sH: 'timeout before the answer',
  SD: 'closed during the data',
  sD: 'timeout during the data',
  SL: 'closed at the end of the data',
  sQ: 'timeout in the queue',
  PH: 'answer invalid or blocked',
  RC: 'HAProxy lacked a resource',
};
// sH--: the server, a lack of resources, an internal error, or a server that went down
const ENDED_BY_FAULT = /^[SsRID]/;

/** Why a request or connection failed behind the proxy, if it did. What a client does wrong is no such failure. */
export function failureOf({ server, status, termination }: HaproxyRow): string | undefined {
  const state = termination?.slice(0, 2) ?? '--';
  if ((status ?? 0) < 500 && !ENDED_BY_FAULT.test(state)) return undefined;
  if (state === '--') return `the server answered ${status}`;
  if (state === 'SC' && server === null) return 'SC: no server available';
  return Object.hasOwn(CAUSES, state) ? `${state}: ${CAUSES[state]}` : `ended in state ${state}`;
}
