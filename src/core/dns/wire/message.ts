import dnsPacket from 'dns-packet';
import { canonicalName } from '../names.js';
import { typeCode, typeName } from '../record-types.js';
import { labelsOf } from './presentation.js';
import { WireReader } from './reader.js';
import { formatRecordData } from './record-data.js';

export type DnsQuestion = { readonly name: string; readonly type: string };

export type DnsRecord = { name: string; type: string; ttl: number; value: string };

export interface Query extends DnsQuestion {
  readonly id: number;
  readonly recursive: boolean;
  readonly edns: boolean;
}

export interface DnsMessage {
  readonly status: string;
  readonly truncated: boolean;
  readonly authoritative: boolean;
  /** The resolver says that it checked the DNSSEC signatures. */
  readonly authenticated: boolean;
  readonly answers: DnsRecord[];
  readonly authorities: DnsRecord[];
  readonly additionals: DnsRecord[];
  /** The server's own account of a failure (RFC 8914). */
  readonly explanation?: string;
}

const HEADER_BYTES = 12;
/** Small enough to cross any IPv6 link in one piece. */
const UDP_BYTES = 1232;
const [RESPONSE, OPCODE] = [0x8000, 0x7800];
const CLASS_IN = 1;
const EXTENDED_ERROR = 15;

const STATUSES = 'NOERROR FORMERR SERVFAIL NXDOMAIN NOTIMP REFUSED YXDOMAIN YXRRSET NXRRSET NOTAUTH NOTZONE'.split(' ');
const EXTENDED_STATUSES: Readonly<Record<number, string>> = { 16: 'BADVERS', 23: 'BADCOOKIE' };
const EXTENDED_ERRORS = `other error, unsupported DNSKEY algorithm, unsupported DS digest type, stale answer,
  forged answer, DNSSEC indeterminate, DNSSEC bogus, signature expired, signature not yet valid, DNSKEY missing,
  RRSIGs missing, no zone key bit set, NSEC missing, cached error, not ready, blocked, censored, filtered, prohibited,
  stale NXDOMAIN answer, not authoritative, not supported, no reachable authority, network error,
  invalid data`.split(/,\s+/);

export function encodeQuery({ id, name, type, recursive, edns }: Query): Buffer {
  const packet = dnsPacket.encode({
    id,
    flags: recursive ? dnsPacket.RECURSION_DESIRED | dnsPacket.AUTHENTIC_DATA : 0,
    questions: [{ name: '.', type: `UNKNOWN_${typeCode(type)}` as dnsPacket.RecordType }],
    additionals: edns ? [{ type: 'OPT', name: '.', udpPayloadSize: UDP_BYTES } as dnsPacket.OptAnswer] : [],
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
  const isBareFailure = questions === 0 && /FORMERR|SERVFAIL|NOTIMP|REFUSED/.test(statusName(flags & 15));
  if (!isBareFailure && (questions !== 1 || !repeatsQuestion(reader, query))) return undefined;

  const truncated = (flags & dnsPacket.TRUNCATED_RESPONSE) !== 0;
  const extension: Extension = { highStatus: 0 };
  const [answers = [], authorities = [], additionals = []] =
    truncated || isBareFailure ? [] : counts.map((count) => readSection(reader, count, extension));
  return {
    status: statusName((extension.highStatus << 4) | (flags & 15)),
    truncated,
    authoritative: (flags & dnsPacket.AUTHORITATIVE_ANSWER) !== 0,
    authenticated: (flags & dnsPacket.AUTHENTIC_DATA) !== 0,
    answers,
    authorities,
    additionals,
    explanation: extension.explanation,
  };
}

function statusName(code: number): string {
  return STATUSES[code] ?? EXTENDED_STATUSES[code] ?? `RCODE${code}`;
}

function repeatsQuestion(reader: WireReader, { name, type }: DnsQuestion): boolean {
  return canonicalName(reader.name()) === name && reader.uint(2) === typeCode(type) && reader.uint(2) === CLASS_IN;
}

/** What the OPT record adds to the header. */
interface Extension {
  highStatus: number;
  explanation?: string;
}

function readSection(reader: WireReader, count: number, extension: Extension): DnsRecord[] {
  const records: DnsRecord[] = [];
  for (let index = 0; index < count; index++) {
    const [name, type] = [canonicalName(reader.name()), typeName(reader.uint(2))];
    const [recordClass, ttl, length] = [reader.uint(2), reader.uint(4), reader.uint(2)];
    if (type === 'OPT') {
      extension.highStatus = ttl >>> 24;
      extension.explanation = reader.within(length, (data) => data.untilEnd(readExplanation)).find(Boolean);
    } else if (recordClass === CLASS_IN) {
      const value = reader.within(length, (data) => formatRecordData(type, data));
      // A TTL with its top bit set counts as zero (RFC 2181, section 8).
      records.push({ name, type, ttl: ttl < 2 ** 31 ? ttl : 0, value });
    } else {
      reader.bytes(length);
    }
  }
  return records;
}

function readExplanation(options: WireReader): string | undefined {
  const [option, data] = [options.uint(2), options.bytes(options.uint(2))];
  if (option !== EXTENDED_ERROR || data.length < 2) return undefined;
  const code = data.readUInt16BE();
  const text = data.toString('utf8', 2, 202).replace(/\p{Cc}/gu, '');
  return `${EXTENDED_ERRORS[code] ?? `extended error ${code}`}${text && `: ${text}`}`;
}
