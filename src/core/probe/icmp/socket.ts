import { randomInt } from 'node:crypto';
import type { Ip, IpVersion } from '../../address/ip.js';
import { type Family, FRAGMENT_MODES, type FragmentMode, MSG_ERRQUEUE, SOCKET_TYPES } from './abi.js';
import type { Datagram, Libc, SystemCallResult } from './libc.js';
import { afterIpv4Header, encodeEcho, type IcmpMessage, readEchoRequest, readMessage } from './packet.js';
import { controlData, decodeSocketAddress, encodeSocketAddress, readQueuedError } from './socket-data.js';

export type SocketKind = keyof typeof SOCKET_TYPES;

export interface OutgoingEcho {
  readonly ip: Ip;
  /** Bytes of data after the ICMP header. */
  readonly size: number;
  readonly ttl?: number;
  readonly fragments?: FragmentMode;
}

/** A reply to one echo request, or with a `reason`, a notice about it. */
export interface Arrival {
  readonly from: Ip;
  readonly reason?: string;
  readonly mtu?: number;
  readonly bytes: number;
  readonly ttl: number | null;
  readonly timeMs: number;
}

interface PendingEcho {
  readonly target: bigint;
  readonly sentAt: number;
  /** The same moment on a clock that is never set. */
  readonly sentAtSteady: number;
  readonly listener: (arrival: Arrival) => void;
}

const DEFAULT_TTL = 64;
/** The kernel cuts this down to its own limit. */
const BUFFER_BYTES = 4 * 1024 * 1024;
/** A flood must not hold the event loop. */
const MAX_READS = 1024;
const SEND_TRIES = 3;

/** One ICMP socket, and the echo requests that wait on it. */
export class IcmpSocket {
  private readonly family: Family;
  private readonly id = randomInt(0x10000);
  /** On Linux the kernel gives a datagram socket its id, strips IP headers, and delivers only what bears that id. */
  private readonly isManaged: boolean;
  private readonly awaited = new Map<number, PendingEcho>();
  private readonly unwatch: () => void;
  private seq = randomInt(0x10000);
  private fragments: FragmentMode = 'allowed';
  /** After a send has failed with `EMSGSIZE`: the largest packet that this machine would have sent. */
  localMtu?: number;

  static open(libc: Libc, version: IpVersion, kind: SocketKind): SystemCallResult<IcmpSocket> {
    const { domain, protocol } = libc.abi.families[version];
    const fd = libc.open(domain, SOCKET_TYPES[kind], protocol);
    return typeof fd === 'string' ? fd : new IcmpSocket(libc, fd, version, kind);
  }

  private constructor(
    private readonly libc: Libc,
    private readonly fd: number,
    readonly version: IpVersion,
    readonly kind: SocketKind,
  ) {
    const { abi } = libc;
    this.family = abi.families[version];
    this.isManaged = kind === 'datagram' && !abi.isBsd;
    for (const option of [abi.timestamp, this.family.receiveTtl, this.family.errorQueue]) {
      if (option) libc.setOption(fd, option, 1);
    }
    for (const option of abi.buffers) libc.setOption(fd, option, BUFFER_BYTES);
    this.unwatch = libc.watch(fd, () => this.drain());
  }

  /** Tells `listener` of all that arrives for the request, until the returned function is called. */
  send(
    { ip, size, ttl = DEFAULT_TTL, fragments = 'allowed' }: OutgoingEcho,
    listener: PendingEcho['listener'],
  ): SystemCallResult<() => void> {
    if (this.awaited.size > 0xffff) return 'EAGAIN';
    do this.seq = (this.seq + 1) & 0xffff;
    while (this.awaited.has(this.seq));
    const { libc, fd, seq } = this;
    const [packet, address] = [encodeEcho(this.version, this.id, seq, size), encodeSocketAddress(libc, ip)];
    let result = libc.setOption(fd, this.family.sendTtl, ttl);
    if (typeof result !== 'string') result = this.setFragments(fragments);
    if (typeof result === 'string') return result;
    this.localMtu = undefined;
    for (let attempt = 0; attempt < SEND_TRIES; attempt++) {
      const [sentAtSteady, sentAt] = [performance.now(), libc.clock()];
      result = libc.send(fd, packet, address);
      if (typeof result !== 'string') {
        this.awaited.set(seq, { target: ip.value, sentAt, sentAtSteady, listener });
        return () => void this.awaited.delete(seq);
      }
      // Linux reports a notice about an earlier packet as the failure of the next send.
      this.drain();
    }
    return String(result);
  }

  drain(): void {
    for (const flags of this.family.errorQueue ? [0, MSG_ERRQUEUE] : [0]) {
      for (let reads = 0; reads < MAX_READS; reads++) {
        const datagram = this.libc.receive(this.fd, flags);
        if (datagram === 'EAGAIN') break;
        if (typeof datagram === 'string') continue;
        if (flags === MSG_ERRQUEUE) this.takeError(datagram);
        else this.takePacket(datagram);
      }
    }
  }

  close(): void {
    this.unwatch();
    this.libc.close(this.fd);
  }

  private setFragments(mode: FragmentMode): SystemCallResult<number> {
    if (mode === this.fragments) return 0;
    const option = this.family.fragmentMode;
    const result = option ? this.libc.setOption(this.fd, option, FRAGMENT_MODES[mode]) : 'ENOPROTOOPT';
    if (typeof result !== 'string') this.fragments = mode;
    return result;
  }

  private takePacket(datagram: Datagram): void {
    const message = this.version === 4 && !this.isManaged ? afterIpv4Header(datagram.data) : datagram.data;
    const from = decodeSocketAddress(this.version, datagram.address);
    this.deliver(readMessage(this.version, message, from.value), from, message.length, datagram);
  }

  /** The data of a queued error is our own request. */
  private takeError(datagram: Datagram): void {
    const error = readQueuedError(this.libc, this.version, datagram);
    if (!error) return;
    if ('localMtu' in error) {
      this.localMtu = error.localMtu;
      return;
    }
    const key = readEchoRequest(this.version, datagram.data, decodeSocketAddress(this.version, datagram.address).value);
    if (key) this.deliver({ ...key, ...error }, error.from, 0, datagram);
  }

  private deliver(reading: IcmpMessage | undefined, from: Ip, bytes: number, datagram: Datagram): void {
    const awaited = reading && this.awaited.get(reading.seq);
    if (!awaited || awaited.target !== reading.target || (!this.isManaged && reading.id !== this.id)) return;
    const ttl = controlData(datagram, this.family.ttlMessage)?.[0] ?? null;
    awaited.listener({
      from,
      reason: reading.reason,
      mtu: reading.mtu,
      bytes,
      ttl,
      timeMs: this.timeTaken(awaited, datagram),
    });
  }

  /** By the kernel's stamp, which a busy event loop cannot delay, unless the clock was set meanwhile. */
  private timeTaken({ sentAt, sentAtSteady }: PendingEcho, datagram: Datagram): number {
    const atMost = performance.now() - sentAtSteady;
    const stamp = controlData(datagram, this.libc.abi.timestampMessage);
    const stamped = stamp ? this.libc.readTime(stamp) - sentAt : -1;
    return stamped >= 0 ? Math.min(stamped, atMost) : atMost;
  }
}
