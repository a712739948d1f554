import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ipToBytes, parseIp } from '../../../src/core/address/ip.js';
import { abiOfThisSystem } from '../../../src/core/probe/icmp/abi.js';
import type { Datagram, Libc } from '../../../src/core/probe/icmp/libc.js';
import { checksum, encodeEcho, readMessage } from '../../../src/core/probe/icmp/packet.js';
import { type Arrival, IcmpSocket } from '../../../src/core/probe/icmp/socket.js';
import { statisticsOf } from '../../../src/core/probe/ping.js';

describe('ICMP packets', () => {
  it('sums as RFC 1071 shows', () => {
    expect(checksum(Buffer.from('0001f203f4f5f6f7', 'hex'))).toBe(0xffff - 0xddf2);
  });

  it('keeps one checksum for every sequence number', () => {
    const sums = [0, 1, 255, 0xffff].map((seq) => encodeEcho(4, 7, seq, 57).readUInt16BE(2));
    expect(new Set(sums).size).toBe(1);
  });

  it('reads a notice that is cut short or garbled as none, or as a notice', () => {
    const property = fc.property(
      fc.constantFrom(4, 6),
      fc.array(fc.constantFrom(0, 1, 8, 44, 58, 69, 128), { maxLength: 70, size: 'max' }),
      (version, body) => {
        const message = Buffer.from([version === 4 ? 11 : 3, 0, 0, 0, 0, 0, 0, 0, ...body]);
        message.writeUInt16BE(checksum(message), 2);
        expect([undefined, 'TTL exceeded']).toContain(readMessage(version, message, 1n)?.reason);
      },
    );
    fc.assert(property, { numRuns: 3000 });
  });
});

// No real host can be made to answer with a chosen id or source, so the C library is a stand-in here.
it('takes a reply on a raw socket only if its id, sequence, source and checksum are right', () => {
  const inbox: Datagram[] = [];
  let request = Buffer.alloc(0);
  const libc: Partial<Libc> = {
    abi: abiOfThisSystem(),
    open: () => 3,
    setOption: () => 0,
    watch: () => () => {},
    clock: () => 0,
    receive: () => inbox.shift() ?? 'EAGAIN',
    send(_, packet) {
      request = packet;
      return packet.length;
    },
  };
  const socket = IcmpSocket.open(libc as Libc, 4, 'raw') as IcmpSocket;
  const arrivals: Arrival[] = [];
  socket.send({ ip: parseIp('192.0.2.1'), size: 8 }, (arrival) => arrivals.push(arrival));

  function answer(source: string, flippedByte?: number) {
    const reply = Buffer.from(request).fill(0, 0, 4);
    if (flippedByte) reply[flippedByte] ^= 1;
    reply.writeUInt16BE(checksum(reply) ^ Number(flippedByte === 0), 2);
    const address = Buffer.concat([Buffer.alloc(4), ipToBytes(parseIp(source))]);
    inbox.push({ data: Buffer.concat([Buffer.alloc(20, 0x45), reply]), address, control: [] });
    socket.drain();
    return arrivals.length;
  }
  expect([answer('192.0.2.2'), answer('192.0.2.1', 5), answer('192.0.2.1', 7), answer('192.0.2.1', 0)]).toEqual([
    0, 0, 0, 0,
  ]);
  expect(answer('192.0.2.1')).toBe(1);
});

it('works out loss, times and jitter', () => {
  const replies = [10, 14, 12].map((timeMs, seq) => ({ seq, timeMs, bytes: 64, ttl: 64 }));
  expect(statisticsOf({ sent: 9, replies })).toEqual({
    lossPercent: 66.7,
    minMs: 10,
    avgMs: 12,
    maxMs: 14,
    jitterMs: 3,
  });
  expect(Object.values(statisticsOf({ sent: 0, replies: [] }))).toEqual([null, null, null, null, null]);
});
