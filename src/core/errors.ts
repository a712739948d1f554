export type ErrorCode =
  | 'usage' // the command line is wrong
  | 'unknown-command'
  | 'invalid' // a value is not what it should be
  | 'input' // the text or file cannot be read
  | 'limit' // the request is past a stated limit
  | 'refused' // trust or the target policy forbids it
  | 'rate-limited'
  | 'busy'
  | 'timeout'
  | 'settings'
  | 'failed' // a resolver, a platform or the system let us down
  | 'internal';

/** A failure whose message is written for the user. Any other error is a bug, and its message is never shown. */
export class NetdeskError extends Error {
  override readonly name = 'NetdeskError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
