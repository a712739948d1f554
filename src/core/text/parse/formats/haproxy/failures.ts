import type { HaproxyRow } from './lines.js';

/** The first two letters of a termination state say who ended the session, and in which phase. */
const CAUSES: Readonly<Record<string, string>> = {
  SC: 'the server refused to connect',
  sC: 'timed out connecting',
  SH: 'the server closed before it answered',
  sH: 'timed out waiting for the answer',
  SD: 'the server closed during the data',
  sD: 'the server timed out during the data',
  SL: 'the server closed at the end of the data',
  sQ: 'timed out in the queue',
  PH: 'the answer was invalid or blocked',
  RC: 'HAProxy ran out of a resource',
};
// sH--: the server, a lack of resources, an internal error, or a server that went down
const ENDED_BY_FAULT = /^[SsRID]/;

/** Why a request or connection failed behind the proxy, if it did. What a client does wrong is no such failure. */
export function failureOf({ server, status, termination }: HaproxyRow): string | undefined {
  const state = termination?.slice(0, 2) ?? '--';
  if ((status ?? 0) < 500 && !ENDED_BY_FAULT.test(state)) return undefined;
  if (state === '--') return `the server answered ${status}`;
  if (state === 'SC' && server === null) return 'SC: no server was available';
  return Object.hasOwn(CAUSES, state) ? `${state}: ${CAUSES[state]}` : `ended in state ${state}`;
}
