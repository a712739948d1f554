import type { Reply } from '../../core/bot/reply.js';
import type { ErrorCode } from '../../core/errors.js';
import type { FailureKind, WebFailure } from '../../core/web/failure.js';

/** These say nothing about the server, so they are failures of the request and not negative answers. */
const ERROR_CODES: Partial<Record<FailureKind, ErrorCode>> = {
  'resolver-failure': 'failed',
  unsent: 'failed',
  refused: 'refused',
};

const STATES: Readonly<Record<FailureKind, string>> = {
  'no-such-name': 'no such name',
  'no-address': 'no address',
  'resolver-failure': 'resolver failure',
  refused: 'not allowed',
  unsent: 'not sent',
  unreachable: 'unreachable',
  'connect-timeout': 'timed out',
  'port-closed': 'port closed',
  'not-tls': 'no tls',
  'tls-handshake': 'tls handshake failed',
  'tls-timeout': 'tls handshake timed out',
  'client-certificate': 'client certificate demanded',
  certificate: 'bad certificate',
  'no-response': 'no response',
  'redirect-loop': 'redirect loop',
};

/** How a failure shows in a reply's title, state, outcome and data. */
export function failureFieldsOf({ kind, message }: WebFailure): Pick<Reply, 'title' | 'state' | 'outcome' | 'data'> {
  const code = ERROR_CODES[kind];
  return {
    title: message,
    state: STATES[kind],
    outcome: code ? 'failed' : 'negative',
    data: { failure: { kind, message }, error: code && { code, message } },
  };
}
