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
  | 'certificate'
  | 'no-response'
  | 'redirect-loop';

export interface WebFailure {
  readonly kind: FailureKind;
  /** Whole sentences that name the server. */
  readonly message: string;
}

/** Ends an attempt at the step that failed. The function that began the attempt turns it into a result. */
export class WebError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** Any other error is thrown on. */
export function webFailureOf(error: unknown): WebFailure {
  if (error instanceof WebError) return { kind: error.kind, message: error.message };
  throw error;
}
