import { type IpVersion, ipFromBytes } from '../../address/ip.js';
import { PORT_UNREACHABLE, TOO_BIG, TTL_EXCEEDED } from '../outcome.js';

/** ICMP per RFC 792 and ICMPv6 per RFC 4443. */

const HEADER_BYTES = 8;
const ECHO_REQUEST = { 4: 8, 6: 128 } as const;
const ECHO_REPLY = { 4: 0, 6: 129 } as const;
const [ICMP, ICMPV6, IPV6_FRAGMENT] = [1, 58, 44];

const [NETWORK, HOST, FILTER] = ['network unreachable', 'host unreachable', 'prohibited by a filter'];

/** By `type/code`, or by `type` for its other codes. Redirects are not here: the probe travels on. */
const REASONS: Readonly<Record<IpVersion, Readonly<Record<string, string>>>> = {
  4: {
    3: 'unreachable',
    '3/0': NETWORK,
    '3/1': HOST,
    '3/2': 'protocol unreachable',
    '3/3': PORT_UNREACHABLE,
    '3/4': TOO_BIG,
    '3/6': NETWORK,
    '3/7': HOST,
    '3/9': FILTER,
    '3/10': FILTER,
    '3/13': FILTER,
    '11/0': TTL_EXCEEDED,
    '11/1': 'fragments lost',
    12: 'parameter problem',
  },
  6: {
    1: 'unreachable',
    '1/0': NETWORK,
    '1/1': FILTER,
    '1/3': HOST,
    '1/4': PORT_UNREACHABLE,
    '1/5': FILTER,
    '1/6': FILTER,
    2: TOO_BIG,
    '3/0': TTL_EXCEEDED,
    '3/1': 'fragments lost',
    4: 'parameter problem',
  },
};

/** Which echo request a packet is about. */
export interface EchoKey {
  readonly id: number;
  readonly seq: number;
  readonly target: bigint;
}

export interface Notice {
  readonly reason: string;
  /** For a packet that is too big, the MTU of the next link. Very old routers do not give it. */
  readonly mtu?: number;
}

/** An echo reply, or with a `reason`, a notice about a request. */
export interface IcmpMessage extends EchoKey, Partial<Notice> {}

export function encodeEcho(version: IpVersion, id: number, seq: number, size: number): Buffer {
  const packet = Buffer.alloc(HEADER_BYTES + size, 'netdesk ').fill(0, 0, HEADER_BYTES);
  packet.writeUInt8(ECHO_REQUEST[version]);
  packet.writeUInt16BE(id, 4);
  packet.writeUInt16BE(seq, 6);
  // This cancels the sequence number out of the checksum, so load balancers that hash it keep a trace on one path.
  if (size >= 2) packet.writeUInt16BE(0xffff - seq, HEADER_BYTES);
  // The kernel sums ICMPv6 itself, since that takes the source address.
  if (version === 4) packet.writeUInt16BE(checksum(packet), 2);
  return packet;
}

/** Zero for a packet that holds its right checksum. */
export function checksum(packet: Buffer): number {
  let sum = packet.reduce((total, byte, index) => total + (index % 2 ? byte : byte << 8), 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return 0xffff - sum;
}

export function noticeOf(version: IpVersion, type: number, code: number, mtu: number): Notice | undefined {
  const reason = REASONS[version][`${type}/${code}`] ?? REASONS[version][type];
  return reason ? { reason, mtu: reason === TOO_BIG && mtu > 0 ? mtu : undefined } : undefined;
}

export function afterIpv4Header(packet: Buffer): Buffer {
  return packet.subarray(((packet[0] ?? 0) & 15) * 4);
}

/** Reads an ICMP message that came from `source`. Anything that is not about an echo request gives `undefined`. */
export function readMessage(version: IpVersion, message: Buffer, source: bigint): IcmpMessage | undefined {
  if (message.length < HEADER_BYTES || (version === 4 && checksum(message) !== 0)) return undefined;
  if (message[0] === ECHO_REPLY[version]) return keyOf(message, source);
  const mtu = version === 4 ? message.readUInt16BE(6) : message.readUInt32BE(4);
  const notice = noticeOf(version, message.readUInt8(0), message.readUInt8(1), mtu);
  const key = notice && readQuotedPacket(version, message.subarray(HEADER_BYTES));
  return key ? { ...key, ...notice } : undefined;
}

/** A notice quotes the start of the packet that it is about. */
function readQuotedPacket(version: IpVersion, quoted: Buffer): EchoKey | undefined {
  const isFragment = version === 6 && quoted[6] === IPV6_FRAGMENT;
  const [isIcmp, target, request] =
    version === 4
      ? [quoted[9] === ICMP, quoted.subarray(16, 20), afterIpv4Header(quoted)]
      : [quoted[isFragment ? 40 : 6] === ICMPV6, quoted.subarray(24, 40), quoted.subarray(isFragment ? 48 : 40)];
  return isIcmp && target.length > 0 ? readEchoRequest(version, request, ipFromBytes(target).value) : undefined;
}

export function readEchoRequest(version: IpVersion, request: Buffer, target: bigint): EchoKey | undefined {
  return request.length >= HEADER_BYTES && request[0] === ECHO_REQUEST[version] ? keyOf(request, target) : undefined;
}

function keyOf(echo: Buffer, target: bigint): EchoKey {
  return { id: echo.readUInt16BE(4), seq: echo.readUInt16BE(6), target };
}
