import type { Ip } from '../address/ip.js';
import type { Services } from '../services.js';
import type { Outcome } from './outcome.js';
import { type Method, sendProbe } from './prober.js';

/** Each TCP probe holds a file descriptor until it ends. */
export const MAX_CONNECTIONS = 512;

export interface SweepOptions extends Method {
  readonly timeoutMs: number;
  readonly retries: number;
  readonly signal: AbortSignal;
  /** Called with the number of addresses that need no further probe. */
  readonly onProgress: (done: number) => void;
}

export interface SweptHost {
  readonly ip: Ip;
  /** The last probe's. `stopped` for an address whose turn never came, or whose first probe was still waiting for an answer. */
  outcome: Outcome;
  /** When that was learned, in milliseconds since 1970. */
  at: number;
}

/** Probes every address, then the silent ones again. */
export async function sweep(services: Services, targets: readonly Ip[], options: SweepOptions): Promise<SweptHost[]> {
  const { signal, retries, onProgress, port, fallback, timeoutMs } = options;
  const hosts = targets.map((ip): SweptHost => ({ ip, outcome: { kind: 'stopped' }, at: 0 }));
  let remaining = hosts;
  let done = 0;
  for (let round = 0; round <= retries; round++) {
    const pending: Promise<void>[] = [];
    for (const host of remaining) {
      if (port !== undefined) await pending.at(-MAX_CONNECTIONS);
      if (signal.aborted) break;
      const sent = await sendProbe(services, { ip: host.ip, port, fallback, timeoutMs }, signal);
      const record = (outcome: Outcome): void => {
        if (outcome.kind === 'stopped') return;
        Object.assign(host, { outcome, at: Date.now() });
        // A silent address counts as a fraction in each round, so that the progress bar keeps moving.
        done += (outcome.kind === 'timeout' ? 1 : retries + 1 - round) / (retries + 1);
        onProgress(Math.round(done));
      };
      pending.push(sent.outcome.then(record));
    }
    await Promise.all(pending);
    remaining = remaining.filter(({ outcome }) => outcome.kind === 'timeout');
  }
  return hosts;
}
