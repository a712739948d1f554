import dnsPacket from 'dns-packet';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDnsServer } from '../../../src/core/address/dns-server.js';
import { answerSchema, interpret, lifetimeSeconds } from '../../../src/core/dns/answer.js';
import { typeName } from '../../../src/core/dns/record-types.js';
import { decodeReply, encodeQuery } from '../../../src/core/dns/wire/message.js';
import { formatName, labelsOf } from '../../../src/core/dns/wire/presentation.js';
import { MalformedError, WireReader } from '../../../src/core/dns/wire/reader.js';
import { formatRecordData } from '../../../src/core/dns/wire/record-data.js';

const name = 'example.test';
const QUERY = { id: 7, name, type: 'ANY', recursive: true, edns: true };
const REPLY = dnsPacket.encode({
  type: 'response',
  id: 7,
  questions: [{ name, type: 'ANY' as never }],
  answers: [
    { name, type: 'A', ttl: 60, data: '192.0.2.1' },
    { name, type: 'MX', ttl: 60, data: { preference: 1, exchange: name } },
    { name, type: 'TXT', ttl: 60, data: ['a', 'b'] },
    { name, type: 'NSEC', ttl: 60, data: { nextDomain: name, rrtypes: ['A', 'CAA'] } },
    {
      name,
      type: 'UNKNOWN_65' as never,
      ttl: 60,
      data: Buffer.from('00010000010003026832000300020035', 'hex') as never,
    },
  ],
  authorities: [{ name, type: 'SOA', ttl: 60, data: { mname: name, rname: name } }],
  additionals: [{ type: 'OPT', name: '.', options: [{ code: 15, data: Buffer.from('\0\x03old') }] } as never],
});

/** What `read` gives, or nothing where it finds the bytes malformed. Any other error fails the test. */
function unlessMalformed<T>(read: () => T) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
  }
}

describe('the wire format', () => {
  it('survives damaged packets', () => {
    expect(decodeReply(REPLY, QUERY)?.answers).toHaveLength(5);
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 12, 0xc0, 0xff));
    const damage = fc.array(fc.tuple(fc.nat(REPLY.length - 1), byte), { minLength: 1, maxLength: 6 });
    const property = fc.property(damage, fc.option(fc.nat(REPLY.length), { freq: 2 }), (changes, cut) => {
      const packet = Buffer.from(REPLY);
      for (const [index, value] of changes) packet[index] = value;
      const message = unlessMalformed(() => decodeReply(packet.subarray(0, cut ?? undefined), QUERY));
      if (!message) return;
      const answer = answerSchema.parse(interpret(QUERY, { message, server: parseDnsServer('192.0.2.53'), timeMs: 1 }));
      expect(answer.records.filter((record) => record.name !== name && record.type !== 'DNAME')).toEqual([]);
      expect(lifetimeSeconds(answer)).toBeGreaterThanOrEqual(0);
    });
    fc.assert(property, { numRuns: 5000 });
  });

  it('takes no part of a reply for the whole', () => {
    for (let length = 0; length < REPLY.length; length++) {
      expect(unlessMalformed(() => decodeReply(REPLY.subarray(0, length), QUERY))).toBeUndefined();
    }
  });

  it('prints any data of any type as plain ASCII, or rejects it', () => {
    const data = fc.array(fc.oneof(fc.nat(3), fc.nat(255)), { maxLength: 40 });
    const property = fc.property(fc.oneof(fc.nat(66), fc.constantFrom(108, 109, 256, 257)), data, (code, bytes) => {
      const value = unlessMalformed(() => formatRecordData(typeName(code), new WireReader(Buffer.from(bytes))));
      expect(value ?? '').toMatch(/^[ -~]*$/);
    });
    fc.assert(property, { numRuns: 5000 });
  });

  it.each([
    ['points at itself', 'c000', 0],
    ['points back to its own start', '0161c000', 0],
    ['points at a pointer to it', 'c002c000', 2],
    ['is longer than 255 bytes', `${'0161'.repeat(128)}00`, 0],
    ['has a label of an unknown kind', `40${'61'.repeat(64)}00`, 0],
  ])('rejects a name that %s', (_, hex, offset) => {
    expect(() => new WireReader(Buffer.from(hex, 'hex'), offset).name()).toThrow(MalformedError);
  });

  it('writes any name so that it reads back the same', () => {
    const labels = fc.array(
      fc.uint8Array({ minLength: 1, maxLength: 20 }).map((bytes) => Buffer.from(bytes)),
      { maxLength: 5 },
    );
    fc.assert(
      fc.property(labels, (original) => {
        const written = formatName(original);
        expect(labelsOf(written)).toEqual(original);
        expect(new WireReader(encodeQuery({ ...QUERY, name: written }), 12).name()).toBe(written);
      }),
    );
  });

  it('prints a location of an unknown version in hex', () => {
    expect(formatRecordData('LOC', new WireReader(Buffer.of(1, 0xab)))).toBe('\\# 2 01AB');
  });

  it('prints NSEC3, which no query returns, as in RFC 5155', () => {
    const data = Buffer.from('0101000c04aabbccdd14174eb2409fe28bcb4887a1836f957f0a8425e27b000140', 'hex');
    expect(formatRecordData('NSEC3', new WireReader(data))).toBe('1 1 12 AABBCCDD 2T7B4G4VSA5SMI47K61MV5BV1A22BOJR A');
  });
});
