import { randomInt } from 'node:crypto';
import { type Ip, type IpVersion, ipFromBytes, ipToBytes } from '../../address/ip.js';
import { type Family, MSG_ERRQUEUE, type Option, SOCKET_TYPES } from './abi.js';
import type { Datagram, Libc, SystemCallResult } from './libc.js';
import { afterIpv4Header, encodeEcho, type IcmpMessage, readEchoRequest, readMessage, reasonOf } from './packet.js';

export type SocketKind = keyof typeof SOCKET_TYPES;

export interface OutgoingEcho {
  readonly ip: Ip;
  /** Bytes of data after the ICMP header. */
  readonly size: number;
  readonly ttl?: number;
}

/** A reply to one echo request, or with a `reason`, a notice about it. */
export interface Arrival {
  readonly from: Ip;
  readonly reason?: string;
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
  send({ ip, size, ttl = DEFAULT_TTL }: OutgoingEcho, listener: PendingEcho['listener']): SystemCallResult<() => void> {
    if (this.awaited.size > 0xffff) return 'EAGAIN';
    do this.seq = (this.seq + 1) & 0xffff;
    while (this.awaited.has(this.seq));
    const { libc, fd, seq } = this;
    const [packet, address] = [encodeEcho(this.version, this.id, seq, size), this.encodeAddress(ip)];
    let result = libc.setOption(fd, this.family.sendTtl, ttl);
    if (typeof result === 'string') return result;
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

  private takePacket(datagram: Datagram): void {
    const message = this.version === 4 && !this.isManaged ? afterIpv4Header(datagram.data) : datagram.data;
    const from = this.decodeAddress(datagram.address);
    this.deliver(readMessage(this.version, message, from.value), from, message.length, datagram);
  }

  /** The data is our own request, and the control message a `sock_extended_err` followed by the sender's address. */
  private takeError(datagram: Datagram): void {
    const error = controlData(datagram, this.family.errorQueue);
    const isFromIcmp = error?.[4] === 2 || error?.[4] === 3;
    const reason = isFromIcmp && reasonOf(this.version, error.readUInt8(5), error.readUInt8(6));
    const key = readEchoRequest(this.version, datagram.data, this.decodeAddress(datagram.address).value);
    if (reason && key) this.deliver({ ...key, reason }, this.decodeAddress(error.subarray(16)), 0, datagram);
  }

  private deliver(reading: IcmpMessage | undefined, from: Ip, bytes: number, datagram: Datagram): void {
    const awaited = reading && this.awaited.get(reading.seq);
    if (!awaited || awaited.target !== reading.target || (!this.isManaged && reading.id !== this.id)) return;
    const ttl = controlData(datagram, this.family.ttlMessage)?.[0] ?? null;
    awaited.listener({ from, reason: reading.reason, bytes, ttl, timeMs: this.timeTaken(awaited, datagram) });
  }

  /** By the kernel's stamp, which a busy event loop cannot delay, unless the clock was set meanwhile. */
  private timeTaken({ sentAt, sentAtSteady }: PendingEcho, datagram: Datagram): number {
    const atMost = performance.now() - sentAtSteady;
    const stamp = controlData(datagram, this.libc.abi.timestampMessage);
    const stamped = stamp ? this.libc.readTime(stamp) - sentAt : -1;
    return stamped >= 0 ? Math.min(stamped, atMost) : atMost;
  }

  /** A `sockaddr_in` or `sockaddr_in6`. */
  private encodeAddress(ip: Ip): Buffer {
    const address = Buffer.alloc(ip.version === 4 ? 16 : 28);
    address.set(this.libc.abi.isBsd ? [address.length, this.family.domain] : [this.family.domain]);
    address.set(ipToBytes(ip), ip.version === 4 ? 4 : 8);
    if (ip.zone) address.writeUInt32LE(this.libc.interfaceIndex(ip.zone) || Number(ip.zone) >>> 0, 24);
    return address;
  }

  private decodeAddress(address: Buffer): Ip {
    return ipFromBytes(this.version === 4 ? address.subarray(4, 8) : address.subarray(8, 24));
  }
}

function controlData({ control }: Datagram, kind: Option | undefined): Buffer | undefined {
  return control.find(({ level, name }) => level === kind?.[0] && name === kind[1])?.data;
}
