import { setMaxListeners } from 'node:events';
import type { Ip, IpVersion } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import type { FragmentMode } from './icmp/abi.js';
import { type IcmpRights, icmpOf, type Sent } from './icmp/icmp.js';
import type { Outcome } from './outcome.js';
import { pacerOf } from './pacer.js';
import { tcpConnect } from './tcp.js';
import { probeTcpHop } from './tcp-hop.js';

export const DEFAULT_SIZE = 56;
/** The port that is likeliest to be let through. */
export const FALLBACK_PORT = 443;

export interface Method {
  /** Absent for ICMP. */
  readonly port?: number;
  /** Set where TCP stands in for ICMP: sentences that say so, why, and how to get ICMP. */
  readonly fallback?: string;
}

export interface Probe extends Method {
  /** It must have passed the target policy. */
  readonly ip: Ip;
  readonly timeoutMs: number;
  readonly size?: number;
  readonly ttl?: number;
  readonly fragments?: FragmentMode;
  readonly onDuplicate?: () => void;
}

/** What kind of ICMP socket the process may open. Sends nothing. */
export function icmpRights(services: Services, version: IpVersion = 4): Promise<IcmpRights> {
  return services.use(icmpOf).rights(version);
}

/** For work that TCP cannot stand in for. `what` is the subject of the error, such as "--mtu". */
export async function requireIcmp(
  services: Services,
  version: IpVersion,
  what: string,
  alternative = '',
): Promise<void> {
  const rights = await icmpRights(services, version);
  if (rights.access !== 'none') return;
  throw new NetdeskError('failed', `${what} needs ICMP. ${rights.problem} ${rights.remedy} ${alternative}`.trimEnd());
}

export async function chooseMethod(services: Services, version: IpVersion, port?: number): Promise<Method> {
  if (port !== undefined) return { port };
  const rights = await icmpRights(services, version);
  if (rights.access !== 'none') return {};
  const instead = `TCP port ${FALLBACK_PORT} was tried instead, and a host that filters it looks down.`;
  return { port: FALLBACK_PORT, fallback: `${rights.problem} ${instead} ${rights.remedy}` };
}

/** Every probe is sent through here. Resolves once the rate limit has let it leave. */
export async function sendProbe(services: Services, probe: Probe, signal: AbortSignal): Promise<Sent> {
  setMaxListeners(0, signal);
  if (!(await services.use(pacerOf).turn(signal))) return { outcome: Promise.resolve({ kind: 'stopped' }) };
  const { ip, port, ttl, timeoutMs, size = DEFAULT_SIZE } = probe;
  if (port === undefined) return services.use(icmpOf).send({ ...probe, size, signal });
  if (ttl !== undefined) {
    const libc = await services.use(icmpOf).load();
    if ('access' in libc)
      return { outcome: Promise.resolve({ kind: 'unsent', reason: 'it needs Linux and the optional package koffi' }) };
    return {
      outcome: signal.aborted
        ? Promise.resolve({ kind: 'stopped' })
        : probeTcpHop(libc, { ip, port, ttl, timeoutMs }, signal),
    };
  }
  const outcome = tcpConnect(ip, port, timeoutMs, signal);
  return { outcome: probe.fallback ? outcome.then(refusalAsReply) : outcome };
}

/** Where the question is whether the host is there, a refusal answers it as well as an open port. */
function refusalAsReply(outcome: Outcome): Outcome {
  return outcome.kind === 'refused' ? { kind: 'reply', timeMs: outcome.timeMs, bytes: null, ttl: null } : outcome;
}
