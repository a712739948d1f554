import type { Ip } from '../address/ip.js';
import type { Outcome } from '../probe/outcome.js';
import { pause } from '../probe/pacer.js';
import { icmpRights, sendProbe } from '../probe/prober.js';
import type { Services } from '../services.js';
import { withTimeLimit } from '../web/time-limit.js';

/** Longer than the three seconds after which a router gives up on a neighbour and says so. */
export const PROBE_TIMEOUT_MS = 4000;
/** One lost ping must not make a host silent. */
const PING_DELAYS_MS = [0, 700, 1400];

/** `undefined` where the bot cannot send pings. */
export type PingOutcome = Outcome | undefined;

export async function probePort(services: Services, ip: Ip, port: number, signal: AbortSignal): Promise<Outcome> {
  return (await sendProbe(services, { ip, port, timeoutMs: PROBE_TIMEOUT_MS }, signal)).outcome;
}

export async function mayPing(services: Services, { version }: Ip): Promise<boolean> {
  return (await icmpRights(services, version)).access !== 'none';
}

/** Pings until something comes back, for `limitMs` at most. */
export async function pingUntilAnswered(
  services: Services,
  ip: Ip,
  limitMs: number,
  outer: AbortSignal,
): Promise<PingOutcome> {
  if (!(await mayPing(services, ip))) return undefined;
  const outcome = await withTimeLimit(limitMs, outer, (signal) => {
    const pingAfter = async (delayMs: number): Promise<Outcome> => {
      if (delayMs > 0) await pause(delayMs, signal);
      if (signal.aborted) return { kind: 'stopped' };
      return (await sendProbe(services, { ip, timeoutMs: limitMs }, signal)).outcome;
    };
    // An unanswered ping lasts until the limit, so the first to end is the first that was answered.
    return Promise.race(PING_DELAYS_MS.map(pingAfter));
  });
  return outcome.kind === 'unsent' ? undefined : outcome;
}
