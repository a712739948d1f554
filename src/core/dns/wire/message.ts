import dnsPacket from 'dns-packet';
import { canonicalName } from '../names.js';
import { typeCode, typeName } from '../record-types.js';
import { type EdnsReply, type EdnsRequest, ednsOptionsOf, NO_EDNS_REPLY, readEdnsOptions } from './edns.js';
import { labelsOf } from './presentation.js';
import { WireReader } from './reader.js';
import { formatRecordData } from './record-data.js';

const CLASS_CODES = { IN: 1, CH: 3, HS: 4 } as const;

export type DnsClass = keyof typeof CLASS_CODES;

/** The class is IN unless it is given. */
export type DnsQuestion = { readonly name: string; readonly type: string; readonly class?: DnsClass };

export type DnsRecord = { name: string; type: string; ttl: number; value: string };

/** What a query may ask for besides its question. */
export interface QueryFlags extends EdnsRequest {
  /** The DO flag: send the signatures too. */
  readonly dnssec?: boolean;
  /** The CD flag: answer even if the signatures are wrong. */
  readonly checkingDisabled?: boolean;
}

export interface Query extends DnsQuestion, QueryFlags {
  readonly id: number;
  readonly recursive: boolean;
  readonly edns: boolean;
}

export interface DnsMessage extends EdnsReply {
  readonly status: string;
  readonly truncated: boolean;
  readonly authoritative: boolean;
  readonly recursionAvailable: boolean;
  /** The resolver says that it checked the DNSSEC signatures. */
  readonly authenticated: boolean;
  readonly answers: DnsRecord[];
  readonly authorities: DnsRecord[];
  readonly additionals: DnsRecord[];
}

const HEADER_BYTES = 12;
/** Small enough to cross any IPv6 link in one piece. */
const UDP_BYTES = 1232;
const [RESPONSE, OPCODE] = [0x8000, 0x7800];

const STATUSES = 'NOERROR FORMERR SERVFAIL NXDOMAIN NOTIMP REFUSED YXDOMAIN YXRRSET NXRRSET NOTAUTH NOTZONE'.split(' ');
const EXTENDED_STATUSES: Readonly<Record<number, string>> = { 16: 'BADVERS', 23: 'BADCOOKIE' };
const BARE_FAILURES = ['FORMERR', 'SERVFAIL', 'NOTIMP', 'REFUSED'];

export function encodeQuery(query: Query): Buffer {
  const { id, name, type, recursive, edns, dnssec, checkingDisabled } = query;
  const flags = dnssec ? dnsPacket.DNSSEC_OK : 0;
  const opt = { type: 'OPT', name: '.', udpPayloadSize: UDP_BYTES, flags, options: ednsOptionsOf(query) };
  const packet = dnsPacket.encode({
    id,
    flags:
      (recursive ? dnsPacket.RECURSION_DESIRED | dnsPacket.AUTHENTIC_DATA : 0) |
      (checkingDisabled ? dnsPacket.CHECKING_DISABLED : 0),
    questions: [{ name: '.', type: `UNKNOWN_${typeCode(type)}` as dnsPacket.RecordType, class: query.class }],
    additionals: edns ? [opt as dnsPacket.OptAnswer] : [],
  });
  // dns-packet knows no escapes, so the labels are put in front of the root by hand.
  const labels = labelsOf(name).flatMap((label) => [Buffer.of(label.length), label]);
  return Buffer.concat([packet.subarray(0, HEADER_BYTES), ...labels, packet.subarray(HEADER_BYTES)]);
}

/**
 * The reply to `query`, or `undefined` for a packet that is not one. Throws `MalformedError` for a broken reply.
 * dns-packet's decoder is no use here: it loses dots and binary bytes in labels, and lets a record overrun its length.
 */
export function decodeReply(packet: Buffer, query: Query): DnsMessage | undefined {
  if (packet.length < HEADER_BYTES) return undefined;
  const reader = new WireReader(packet);
  const [id, flags = 0, questions, ...counts] = Array.from({ length: 6 }, () => reader.uint(2));
  if (id !== query.id || (flags & (RESPONSE | OPCODE)) !== RESPONSE) return undefined;
  // A server that refuses a query, or cannot read it, may leave the question out. Such a reply can carry no answer.
  const isBareFailure = questions === 0 && BARE_FAILURES.includes(statusName(flags & 15));
  if (!isBareFailure && (questions !== 1 || !repeatsQuestion(reader, query))) return undefined;

  const truncated = (flags & dnsPacket.TRUNCATED_RESPONSE) !== 0;
  const extension: Extension = { highStatus: 0, options: NO_EDNS_REPLY };
  const [answers = [], authorities = [], additionals = []] =
    truncated || isBareFailure ? [] : counts.map((count) => readSection(reader, count, query, extension));
  return {
    status: statusName((extension.highStatus << 4) | (flags & 15)),
    truncated,
    authoritative: (flags & dnsPacket.AUTHORITATIVE_ANSWER) !== 0,
    recursionAvailable: (flags & dnsPacket.RECURSION_AVAILABLE) !== 0,
    authenticated: (flags & dnsPacket.AUTHENTIC_DATA) !== 0,
    answers,
    authorities,
    additionals,
    ...extension.options,
  };
}

function statusName(code: number): string {
  return STATUSES[code] ?? EXTENDED_STATUSES[code] ?? `RCODE${code}`;
}

function classCodeOf(question: DnsQuestion): number {
  return CLASS_CODES[question.class ?? 'IN'];
}

function repeatsQuestion(reader: WireReader, question: DnsQuestion): boolean {
  return (
    canonicalName(reader.name()) === question.name &&
    reader.uint(2) === typeCode(question.type) &&
    reader.uint(2) === classCodeOf(question)
  );
}

/** What the OPT record adds to the header. */
interface Extension {
  highStatus: number;
  options: EdnsReply;
}

function readSection(reader: WireReader, count: number, question: DnsQuestion, extension: Extension): DnsRecord[] {
  const records: DnsRecord[] = [];
  for (let index = 0; index < count; index++) {
    const [name, type] = [canonicalName(reader.name()), typeName(reader.uint(2))];
    const [classCode, ttl, length] = [reader.uint(2), reader.uint(4), reader.uint(2)];
    if (type === 'OPT') {
      extension.highStatus = ttl >>> 24;
      extension.options = reader.within(length, readEdnsOptions);
    } else if (classCode === classCodeOf(question)) {
      // In class CH an A record is not an IPv4 address.
      const layout = type === 'A' && question.class === 'CH' ? 'unknown' : type;
      const value = reader.within(length, (data) => formatRecordData(layout, data));
      // A TTL with its top bit set counts as zero (RFC 2181, section 8).
      records.push({ name, type, ttl: ttl < 2 ** 31 ? ttl : 0, value });
    } else {
      reader.bytes(length);
    }
  }
  return records;
}
