import { connect } from 'node:net';
import type { Ip } from '../address/ip.js';
import { socketAddressOf } from '../address/socket-address.js';
import { type Outcome, roundMs, unsent } from './outcome.js';

const NOTICES: Readonly<Record<string, string>> = {
  EHOSTUNREACH: 'host unreachable',
  EHOSTDOWN: 'host unreachable',
  ENETUNREACH: 'network unreachable',
  EACCES: 'prohibited by a filter',
};

/** Opens a connection and closes it at once. Nothing is sent over it. */
export function tcpConnect(ip: Ip, port: number, timeoutMs: number, signal: AbortSignal): Promise<Outcome> {
  return new Promise((resolve) => {
    const socket = connect({ host: socketAddressOf(ip), port });
    let started = performance.now();
    const elapsed = (): number => roundMs(performance.now() - started);
    const stop = (): void => finish({ kind: 'stopped' });
    // A busy event loop runs timers before it looks at sockets, so the socket gets one more look.
    const timer = setTimeout(() => setImmediate(finish, { kind: 'timeout' }), timeoutMs);
    function finish(outcome: Outcome): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      socket.destroy();
      resolve(outcome);
    }
    // The kernel binds a port once it has a route. A failure before that is this machine's, not the network's.
    let hasLeft = false;
    socket.once('connectionAttempt', () => {
      started = performance.now();
      queueMicrotask(() => {
        hasLeft = Boolean(socket.localPort);
      });
    });
    socket.once('connect', () => finish({ kind: 'reply', timeMs: elapsed(), bytes: null, ttl: null }));
    socket.on('error', ({ code = 'an unknown error' }: NodeJS.ErrnoException) => {
      const reason = hasLeft ? NOTICES[code] : undefined;
      if (code === 'ECONNREFUSED' || code === 'ECONNRESET') finish({ kind: 'refused', timeMs: elapsed() });
      else if (code === 'ETIMEDOUT') finish({ kind: 'timeout' });
      else finish(reason ? { kind: 'notice', reason, from: null, timeMs: elapsed() } : unsent(code));
    });
    signal.addEventListener('abort', stop);
  });
}
