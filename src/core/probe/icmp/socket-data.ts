import { type Ip, type IpVersion, ipFromBytes, ipToBytes } from '../../address/ip.js';
import type { Option } from './abi.js';
import type { Datagram, Libc } from './libc.js';
import { type Notice, noticeOf } from './packet.js';

/** The C structures that the socket calls take and give. */

const [FROM_THIS_MACHINE, FROM_ICMP, FROM_ICMPV6] = [1, 2, 3];

/** A `sockaddr_in` or `sockaddr_in6`. */
export function encodeSocketAddress(libc: Libc, ip: Ip, port = 0): Buffer {
  const { domain } = libc.abi.families[ip.version];
  const address = Buffer.alloc(ip.version === 4 ? 16 : 28);
  address.set(libc.abi.isBsd ? [address.length, domain] : [domain]);
  address.writeUInt16BE(port, 2);
  address.set(ipToBytes(ip), ip.version === 4 ? 4 : 8);
  if (ip.zone) address.writeUInt32LE(libc.interfaceIndex(ip.zone), 24);
  return address;
}

export function decodeSocketAddress(version: IpVersion, address: Buffer): Ip {
  return ipFromBytes(version === 4 ? address.subarray(4, 8) : address.subarray(8, 24));
}

export function controlData({ control }: Datagram, kind: Option | undefined): Buffer | undefined {
  return control.find(({ level, name }) => level === kind?.[0] && name === kind[1])?.data;
}

/** A notice from the network, or the MTU that made this machine refuse a packet. */
export type QueuedError = (Notice & { readonly from: Ip }) | { readonly localMtu: number };

/** The control message of Linux's error queue is a `sock_extended_err`, followed by the sender's address. */
export function readQueuedError(libc: Libc, version: IpVersion, datagram: Datagram): QueuedError | undefined {
  const error = controlData(datagram, libc.abi.families[version].errorQueue);
  if (!error) return undefined;
  const [origin, mtu] = [error.readUInt8(4), error.readUInt32LE(8)];
  if (origin === FROM_THIS_MACHINE) return { localMtu: mtu };
  if (origin !== FROM_ICMP && origin !== FROM_ICMPV6) return undefined;
  const notice = noticeOf(version, error.readUInt8(5), error.readUInt8(6), mtu);
  return notice && { ...notice, from: decodeSocketAddress(version, error.subarray(16)) };
}
