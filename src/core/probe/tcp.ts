import { connect, type Socket } from 'node:net';
import type { Ip } from '../address/ip.js';
import { socketAddressOf } from '../address/socket-address.js';
import { type Outcome, roundMs, unsent } from './outcome.js';

const NOTICES: Readonly<Record<string, string>> = {
  EHOSTUNREACH: 'host unreachable',
  EHOSTDOWN: 'host unreachable',
  ENETUNREACH: 'network unreachable',
  EACCES: 'prohibited by a filter',
};

export interface TcpAttempt {
  readonly outcome: Outcome;
  /** Open if the outcome is a reply, and then the caller must destroy it. */
  readonly socket: Socket;
}

/** Opens a connection and closes it at once. Nothing is sent over it. */
export async function tcpConnect(ip: Ip, port: number, timeoutMs: number, signal: AbortSignal): Promise<Outcome> {
  const { outcome, socket } = await openTcp(ip, port, timeoutMs, signal);
  socket.destroy();
  return outcome;
}

export function openTcp(ip: Ip, port: number, timeoutMs: number, signal: AbortSignal): Promise<TcpAttempt> {
  return new Promise((resolve) => {
    const socket = connect({ host: socketAddressOf(ip), port });
    let started = performance.now();
    const elapsed = (): number => roundMs(performance.now() - started);
    const stop = (): void => finish({ kind: 'stopped' });
    // A busy event loop runs timers before it looks at sockets, so the socket gets one more look.
    const timer = setTimeout(() => setImmediate(finish, { kind: 'timeout' }), timeoutMs);
    let hasFinished = false;
    function finish(outcome: Outcome): void {
      if (hasFinished) return;
      hasFinished = true;
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      if (outcome.kind !== 'reply') socket.destroy();
      resolve({ outcome, socket });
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
