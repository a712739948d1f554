import { formatIp, type IpVersion } from '../../address/ip.js';
import { type Outcome, roundMs, TOO_BIG, unsent } from '../outcome.js';
import { pause } from '../pacer.js';
import { abiOfThisSystem } from './abi.js';
import { type Libc, loadLibc, type SystemCallResult } from './libc.js';
import { type Arrival, IcmpSocket, type OutgoingEcho, type SocketKind } from './socket.js';

export type IcmpRights =
  | { readonly access: SocketKind }
  /** Two sentences: why there is no ICMP, and how to get it. */
  | { readonly access: 'none'; readonly problem: string; readonly remedy: string };

export interface EchoOptions extends OutgoingEcho {
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
  readonly onDuplicate?: () => void;
}

/** Wrapped, so that a sender can wait for the packet to leave without waiting for its answer. */
export interface Sent {
  readonly outcome: Promise<Outcome>;
}

/** Packets for absent neighbours sit in a socket's buffer for seconds, so a sweep of the local link fills several. */
const MAX_SOCKETS = 8;
const FULL = ['EAGAIN', 'ENOBUFS'];
const FULL_RETRY_MS = 50;
const FULL_WAIT_MS = 10_000;
/** A raw socket receives all of the machine's ICMP, so none stays open without work. */
const IDLE_MS = 1000;

export function icmpOf(): Icmp {
  return new Icmp();
}

/** The ICMP sockets of the process. */
export class Icmp {
  private libc?: Promise<Libc | IcmpRights>;
  private sockets: IcmpSocket[] = [];
  /** Ends each echo that is still listening. */
  private readonly listening = new Set<() => void>();
  private idle?: NodeJS.Timeout;

  /** Opens a socket to find out, and sends nothing. */
  async rights(version: IpVersion): Promise<IcmpRights> {
    const libc = await this.load();
    if ('access' in libc) return libc;
    const socket = this.sockets.find((one) => one.version === version) ?? this.open(libc, version);
    if (typeof socket !== 'string') return { access: socket.kind };
    if (socket !== 'EPERM' && socket !== 'EACCES') {
      return none(`The bot cannot open an ICMP socket (${socket}).`, `Check that its machine has IPv${version}.`);
    }
    const group = process.getegid?.() ?? 0;
    return none(
      'ICMP is not permitted for the bot.',
      `To permit it, run sysctl -w net.ipv4.ping_group_range="${group} ${group}" or give the bot CAP_NET_RAW.`,
    );
  }

  /** Resolves once the request has left, which waits while the kernel has no room for it. */
  async send(options: EchoOptions): Promise<Sent> {
    const libc = await this.load();
    const giveUpAt = performance.now() + FULL_WAIT_MS;
    while (!options.signal.aborted) {
      const sent = 'access' in libc ? 'ENOSYS' : this.sendOnAny(libc, options);
      if (typeof sent !== 'string') return sent;
      if (!FULL.includes(sent) || performance.now() > giveUpAt) return { outcome: Promise.resolve(unsent(sent)) };
      await pause(FULL_RETRY_MS, options.signal);
    }
    return { outcome: Promise.resolve({ kind: 'stopped' }) };
  }

  close(): void {
    for (const end of this.listening) end();
    clearTimeout(this.idle);
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  /** The C library, or why the process has none. */
  load(): Promise<Libc | IcmpRights> {
    this.libc ??= loadForThisSystem();
    return this.libc;
  }

  private open(libc: Libc, version: IpVersion): SystemCallResult<IcmpSocket> {
    let socket = IcmpSocket.open(libc, version, 'datagram');
    if (typeof socket === 'string') socket = IcmpSocket.open(libc, version, 'raw');
    if (typeof socket !== 'string') this.sockets.push(socket);
    this.closeWhenIdle();
    return socket;
  }

  private closeWhenIdle(): void {
    clearTimeout(this.idle);
    this.idle = setTimeout(() => this.listening.size === 0 && this.close(), IDLE_MS).unref();
  }

  private sendOnAny(libc: Libc, options: EchoOptions): SystemCallResult<Sent> {
    const { version } = options.ip;
    const sockets = this.sockets.filter((one) => one.version === version).reverse();
    let sent: SystemCallResult<Sent> = 'EAGAIN';
    for (const socket of sockets) {
      sent = this.sendOn(socket, options);
      if (typeof sent !== 'string' || !FULL.includes(sent)) return sent;
    }
    const another = sockets.length < MAX_SOCKETS ? this.open(libc, version) : sent;
    return typeof another === 'string' ? another : this.sendOn(another, options);
  }

  private sendOn(socket: IcmpSocket, options: EchoOptions): SystemCallResult<Sent> {
    const { timeoutMs, signal, onDuplicate } = options;
    let settle: (outcome: Outcome) => void = () => {};
    const outcome = new Promise<Outcome>((resolve) => {
      settle = resolve;
    });
    let isAnswered = false;
    // It listens on after the first reply, for duplicates, but no longer keeps the process alive.
    const forget = socket.send(options, (arrival) => {
      if (isAnswered && !arrival.reason) onDuplicate?.();
      isAnswered ||= !arrival.reason;
      timer.unref();
      settle(outcomeOf(arrival));
    });
    if (forget === 'EMSGSIZE' && socket.localMtu) {
      return {
        outcome: Promise.resolve({ kind: 'notice', reason: TOO_BIG, from: null, mtu: socket.localMtu, timeMs: 0 }),
      };
    }
    if (typeof forget === 'string') return forget;

    const end = (last: Outcome): void => {
      clearTimeout(timer);
      forget();
      signal.removeEventListener('abort', stop);
      this.listening.delete(stop);
      if (this.listening.size === 0) this.closeWhenIdle();
      settle(last);
    };
    const stop = (): void => end({ kind: 'stopped' });
    const timer = setTimeout(() => {
      // A busy event loop runs timers before it looks at sockets.
      socket.drain();
      end({ kind: 'timeout' });
    }, timeoutMs);
    signal.addEventListener('abort', stop);
    this.listening.add(stop);
    return { outcome };
  }
}

function outcomeOf({ from, reason, mtu, bytes, ttl, timeMs }: Arrival): Outcome {
  return reason
    ? { kind: 'notice', reason, from: formatIp(from), mtu, timeMs: roundMs(timeMs) }
    : { kind: 'reply', bytes, ttl, timeMs: roundMs(timeMs) };
}

function none(problem: string, remedy: string): IcmpRights {
  return { access: 'none', problem, remedy };
}

async function loadForThisSystem(): Promise<Libc | IcmpRights> {
  const abi = abiOfThisSystem();
  if (!abi) return none(`The bot has no ICMP on ${process.platform} ${process.arch}.`, 'Run it on Linux for ICMP.');
  return loadLibc(abi).catch(() =>
    none('ICMP needs the optional package koffi, which did not load.', 'Install it with npm ci --include=optional.'),
  );
}
