import type { PathMtu } from '../../core/probe/path-mtu.js';
import { MISSES, type PingResult, type Statistics, statisticsOf } from '../../core/probe/ping.js';
import type { Method } from '../../core/probe/prober.js';
import { withAddress } from './words.js';

export interface PingedHost {
  readonly target: string;
  /** The name that was resolved, which may have a search domain added. */
  readonly name?: string;
  readonly address: string | null;
  readonly method: Method;
  readonly result: PingResult;
  readonly ageMs: number | null;
  /** Why the target has no address. `isFailure` where the resolver could not tell. */
  readonly unresolved?: { readonly message: string; readonly isFailure: boolean };
  /** `unknown` where it was looked for and not found. */
  readonly pathMtu?: PathMtu | 'unknown';
}

type HostState = 'up' | 'open' | 'down' | 'refused' | 'timed out' | 'unreachable' | 'no address' | 'unknown';

export type HostRow = Statistics &
  Omit<PingResult, 'unsent'> & {
    target: string;
    address: string | null;
    method: 'icmp' | 'tcp';
    port: number | null;
    /** Why TCP stood in for ICMP. */
    fallback: string | null;
    up: boolean;
    state: HostState;
    received: number;
    problem: string | null;
    cached: boolean;
    ageSeconds: number | null;
    /** The path MTU that --mtu found. Without that option, the lowest that a "too big" notice gave. */
    mtu: number | null;
    mtuLimit: PathMtu['limit'] | null;
    mtuRouter: string | null;
    name: string | null;
  };

export function hostRowOf(pinged: PingedHost): HostRow {
  const { target, address, method, result, ageMs, unresolved, pathMtu } = pinged;
  const { sent, replies, misses, duplicates, unsent } = result;
  const some = sent > 0 ? 'Some probes were not' : 'Nothing was';
  const measured = pathMtu === 'unknown' ? undefined : pathMtu;
  const noticed = pathMtu ? [] : misses.flatMap(({ mtu }) => mtu ?? []);
  return {
    target,
    address,
    method: method.port === undefined ? 'icmp' : 'tcp',
    port: method.port ?? null,
    fallback: method.fallback ?? null,
    up: replies.length > 0,
    state: stateOf(pinged),
    sent,
    received: replies.length,
    ...statisticsOf(result),
    duplicates,
    problem: unresolved?.message ?? (unsent && `${some} sent to ${withAddress(target, address)}: ${unsent}.`),
    cached: ageMs !== null,
    ageSeconds: ageMs === null ? null : Math.floor(ageMs / 1000),
    replies,
    misses,
    mtu: measured?.mtu ?? (noticed.length > 0 ? Math.min(...noticed) : null),
    mtuLimit: measured?.limit ?? null,
    mtuRouter: measured?.router ?? null,
    name: pinged.name ?? null,
  };
}

function stateOf({ method, result: { sent, replies, misses }, unresolved }: PingedHost): HostState {
  const isPort = method.port !== undefined && !method.fallback;
  if (sent === 0) return unresolved && !unresolved.isFailure ? 'no address' : 'unknown';
  if (replies.length > 0) return isPort ? 'open' : 'up';
  if (misses.some(({ reason }) => reason === MISSES.refused)) return 'refused';
  if (misses.some(({ reason }) => reason !== MISSES.timeout)) return 'unreachable';
  return isPort ? 'timed out' : 'down';
}
