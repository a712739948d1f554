import type { Ip } from '../../address/ip.js';
import type { Target, TargetOptions } from '../../probe/target.js';
import type { Services } from '../../services.js';
import { openConnection } from '../connection.js';
import { findDestination } from '../destination.js';
import { type WebFailure, webFailureOf } from '../failure.js';
import { startStopwatch, withTimeLimit } from '../time-limit.js';
import { shakeHands, type TlsReport } from './handshake.js';
import type { StartTlsProtocol } from './ports.js';
import { startTls } from './starttls.js';

export interface TlsOptions extends TargetOptions {
  /** In place of the addresses of the host. */
  readonly address?: Ip;
  /** In place of the host, as the server name and for the check of the certificate. */
  readonly name?: string;
  readonly starttls?: StartTlsProtocol;
  readonly timeoutMs: number;
}

interface Reached {
  /** The address that accepted the connection. */
  readonly ip?: Ip;
  /** Sentences about addresses that were refused or that failed before this one. */
  readonly notes: readonly string[];
}

export type TlsCheck = Reached &
  (
    | { readonly report: TlsReport; readonly failure?: never }
    | { readonly report?: never; readonly failure: WebFailure }
  );

/** Connects, shakes hands and hangs up. Throws only where the target is refused or `options.signal` aborts. */
export async function checkTls(
  services: Services,
  target: Target & { readonly port: number },
  options: TlsOptions,
): Promise<TlsCheck> {
  const elapsedMs = startStopwatch();
  let reached: Reached = { notes: [] };
  try {
    return await withTimeLimit(options.timeoutMs, options.signal, async (signal) => {
      const { ips, refusals } = await findDestination(services, target, { ...options, signal });
      const connection = await openConnection(services, { ...target, ips }, signal);
      reached = { ip: connection.ip, notes: [...refusals, ...connection.failedFirst] };
      try {
        if (options.starttls) await startTls(connection, options.starttls, signal);
        const { report } = await shakeHands(connection, { name: options.name ?? target.host, signal });
        return { ...reached, report };
      } finally {
        connection.socket.destroy();
      }
    });
  } catch (error) {
    options.signal.throwIfAborted();
    return { ...reached, failure: webFailureOf(error, elapsedMs()) };
  }
}
