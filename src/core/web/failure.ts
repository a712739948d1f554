import type { Ip } from '../address/ip.js';
import type { Lookup } from '../dns/resolver.js';
import type { Outcome } from '../probe/outcome.js';

/** Where an attempt to talk to a server ended, in the order in which a client gets there. */
export type FailureKind =
  | 'no-such-name'
  | 'no-address'
  | 'resolver-failure'
  | 'refused' // the target policy forbids the address
  | 'unsent' // nothing left the bot's machine
  | 'unreachable'
  | 'connect-timeout'
  | 'port-closed'
  | 'not-tls' // the server answered the handshake in another protocol
  | 'tls-handshake'
  | 'tls-timeout'
  | 'client-certificate' // the server demands one, and netdesk has none
  | 'certificate'
  | 'no-response'
  | 'redirect-loop';

/** What `why` needs to take a closer look at a failure. */
export interface FailureEvidence {
  /** The lookup that the resolver failed. */
  readonly lookup?: Lookup;
  /** The connection that did not come about. */
  readonly attempt?: { readonly ip: Ip; readonly port: number; readonly outcome: Outcome };
}

export interface WebFailure extends FailureEvidence {
  readonly kind: FailureKind;
  /** Whole sentences that name the server. */
  readonly message: string;
  /** From the start of the attempt. */
  readonly afterMs?: number;
}

/** Ends an attempt at the step that failed. The function that began the attempt turns it into a result. */
export class WebError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly evidence: FailureEvidence = {},
  ) {
    super(message);
  }
}

/** Any other error is thrown on. */
export function webFailureOf(error: unknown, afterMs: number): WebFailure {
  if (error instanceof WebError) return { kind: error.kind, message: error.message, afterMs, ...error.evidence };
  throw error;
}
