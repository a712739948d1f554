import type { Reply } from '../../core/bot/reply.js';
import type { ErrorCode } from '../../core/errors.js';
import type { FailureKind, WebFailure } from '../../core/web/failure.js';

/** These say nothing about the server, so they are failures of the request and not negative answers. */
const ERROR_CODES: Partial<Record<FailureKind, ErrorCode>> = {
  'resolver-failure': 'failed',
  unsent: 'failed',
  refused: 'refused',
};

/** How a failure shows in a reply's title, outcome and data. */
export function failureFieldsOf({ kind, message }: WebFailure): Pick<Reply, 'title' | 'outcome' | 'data'> {
  const code = ERROR_CODES[kind];
  return {
    title: message,
    outcome: code ? 'failed' : 'negative',
    data: { failure: { kind, message }, error: code && { code, message } },
  };
}
