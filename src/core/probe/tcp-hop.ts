import { formatIp, type Ip } from '../address/ip.js';
import { MSG_ERRQUEUE, NON_BLOCKING_STREAM } from './icmp/abi.js';
import type { Libc } from './icmp/libc.js';
import { encodeSocketAddress, readQueuedError } from './icmp/socket-data.js';
import { type Outcome, PORT_UNREACHABLE, roundMs, unsent } from './outcome.js';

const STILL_CONNECTING = ['EINPROGRESS', 'EALREADY'];
const OLD_KERNEL = "the bot's kernel does not tell which router answered, which needs Linux 5.8";

export interface TcpHopProbe {
  readonly ip: Ip;
  readonly port: number;
  readonly ttl: number;
  readonly timeoutMs: number;
}

/**
 * Begins a TCP connection with a short TTL, and learns from the socket's error queue which router ended it.
 * Node's sockets have neither. It needs no special rights, and a connection that opens is closed unused.
 */
export function probeTcpHop(libc: Libc, probe: TcpHopProbe, signal: AbortSignal): Promise<Outcome> {
  const { ip, port, ttl, timeoutMs } = probe;
  const { domain, sendTtl, errorQueue } = libc.abi.families[ip.version];
  if (!errorQueue) return Promise.resolve(unsent('ENOPROTOOPT'));
  const fd = libc.open(domain, NON_BLOCKING_STREAM, 0);
  if (typeof fd === 'string') return Promise.resolve(unsent(fd));
  const address = encodeSocketAddress(libc, ip, port);
  const failure = [libc.setOption(fd, sendTtl, ttl), libc.setOption(fd, errorQueue, 1)].find((one) => one !== 0);
  const started = performance.now();
  const first = failure ?? libc.connect(fd, address);
  const outcomeOf = (state: number | string): Outcome | undefined =>
    readOutcome(libc, fd, ip, state, roundMs(performance.now() - started));
  const hasLeft = first === 0 || first === 'EINPROGRESS' || first === 'ECONNREFUSED';
  const atOnce = hasLeft ? outcomeOf(first) : unsent(String(first));
  if (atOnce) {
    libc.close(fd);
    return Promise.resolve(atOnce);
  }

  return new Promise((resolve) => {
    // Asked again, `connect` tells how the first call has ended.
    const current = (): Outcome | undefined => outcomeOf(libc.connect(fd, address));
    const finish = (outcome: Outcome | undefined): void => {
      if (!outcome) return;
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      unwatch();
      libc.close(fd);
      resolve(outcome);
    };
    const stop = (): void => finish({ kind: 'stopped' });
    const timer = setTimeout(() => finish(current() ?? { kind: 'timeout' }), timeoutMs);
    const unwatch = libc.watch(fd, () => finish(current()), 'write');
    signal.addEventListener('abort', stop);
  });
}

/** `state` is what `connect` gave. There is no outcome while the connection is still opening. */
function readOutcome(libc: Libc, fd: number, ip: Ip, state: number | string, timeMs: number): Outcome | undefined {
  const queued = libc.receive(fd, MSG_ERRQUEUE);
  const error = typeof queued === 'string' ? undefined : readQueuedError(libc, ip.version, queued);
  if (error && 'reason' in error) {
    const isHostRefusing = error.reason === PORT_UNREACHABLE && error.from.value === ip.value;
    if (isHostRefusing) return { kind: 'refused', timeMs };
    return { kind: 'notice', reason: error.reason, from: formatIp(error.from), timeMs };
  }
  if (typeof state === 'number' || state === 'EISCONN') return { kind: 'reply', timeMs, bytes: null, ttl: null };
  if (state === 'ECONNREFUSED' || state === 'ECONNRESET') return { kind: 'refused', timeMs };
  if (state === 'EHOSTUNREACH') return { kind: 'unsent', reason: OLD_KERNEL };
  return STILL_CONNECTING.includes(state) ? undefined : unsent(state);
}
