import type { Block } from '../../address/block.js';
import { ipToBytes } from '../../address/ip.js';
import type { WireReader } from './reader.js';

/** The options of the OPT record (RFC 6891) that netdesk sends or reads. */
const [NSID, CLIENT_SUBNET, EXTENDED_ERROR] = [3, 8, 15];
const MAX_TEXT_BYTES = 200;
const MAX_EXTENDED_ERRORS = 8;
const CONTROL_CHARACTER = /\p{Cc}/gu;
const PRINTABLE_ASCII = /^[ -~]+$/;

/** IANA's registry, in the order of the codes. */
const ERROR_NAMES = `other error, unsupported DNSKEY algorithm, unsupported DS digest type, stale answer,
  forged answer, DNSSEC indeterminate, DNSSEC bogus, signature expired, signature not yet valid, DNSKEY missing,
  RRSIGs missing, no zone key bit set, NSEC missing, cached error, not ready, blocked, censored, filtered, prohibited,
  stale NXDOMAIN answer, not authoritative, not supported, no reachable authority, network error, invalid data,
  signature expired before valid, too early, unsupported NSEC3 iterations value, unable to conform to policy,
  synthesized, invalid query type`.split(/,\s+/);

const DNSSEC_CODES = [1, 2, 5, 6, 7, 8, 9, 10, 11, 12, 25, 27];
const POLICY_CODES = [4, 15, 16, 17];
const STALE_CODES = [3, 19];

/** A server's own explanation of its answer (RFC 8914). `text` is empty where the server gave none. */
export type ExtendedError = { code: number; name: string; text: string };

export interface EdnsRequest {
  /** Asks the server to say which instance it is (RFC 5001). */
  readonly nsid?: boolean;
  /** Asks for the answer that a client in this subnet would get (RFC 7871). */
  readonly subnet?: Block;
}

export interface EdnsReply {
  readonly extendedErrors: ExtendedError[];
  readonly nsid: string | null;
  /** The prefix length of the clients for which the answer holds. */
  readonly subnetScope: number | null;
}

export const NO_EDNS_REPLY: EdnsReply = { extendedErrors: [], nsid: null, subnetScope: null };

interface EdnsOption {
  readonly code: number;
  readonly data: Buffer;
}

export function ednsOptionsOf({ nsid, subnet }: EdnsRequest): EdnsOption[] {
  return [
    ...(nsid ? [{ code: NSID, data: Buffer.alloc(0) }] : []),
    ...(subnet ? [{ code: CLIENT_SUBNET, data: encodeSubnet(subnet) }] : []),
  ];
}

/** Only the bytes that the prefix covers are sent. */
function encodeSubnet({ version, first, prefix }: Block): Buffer {
  const address = ipToBytes({ version, value: first }).subarray(0, Math.ceil(prefix / 8));
  return Buffer.concat([Buffer.of(0, version === 4 ? 1 : 2, prefix, 0), address]);
}

export function readEdnsOptions(reader: WireReader): EdnsReply {
  const options = reader.untilEnd((): EdnsOption => ({ code: reader.uint(2), data: reader.bytes(reader.uint(2)) }));
  const dataOf = (wanted: number, minLength: number): Buffer[] =>
    options.filter(({ code, data }) => code === wanted && data.length >= minLength).map(({ data }) => data);
  return {
    extendedErrors: dataOf(EXTENDED_ERROR, 2).slice(0, MAX_EXTENDED_ERRORS).map(readExtendedError),
    nsid: dataOf(NSID, 1).map(formatNsid)[0] ?? null,
    subnetScope: dataOf(CLIENT_SUBNET, 4)[0]?.readUInt8(3) ?? null,
  };
}

function readExtendedError(data: Buffer): ExtendedError {
  const code = data.readUInt16BE();
  const text = data.toString('utf8', 2, 2 + MAX_TEXT_BYTES).replace(CONTROL_CHARACTER, '');
  return { code, name: ERROR_NAMES[code] ?? `extended error ${code}`, text };
}

/** An id may be any bytes, though most are a host name. */
function formatNsid(data: Buffer): string {
  const text = data.toString('latin1', 0, MAX_TEXT_BYTES);
  return PRINTABLE_ASCII.test(text) ? text : data.toString('hex', 0, MAX_TEXT_BYTES);
}

/** "signature expired: key 1" */
export function describeExtendedError({ name, text }: ExtendedError): string {
  return text ? `${name}: ${text}` : name;
}

export function isDnssecError({ code }: ExtendedError): boolean {
  return DNSSEC_CODES.includes(code);
}

/** The server withheld or replaced the real answer on purpose. */
export function isBlockingError({ code }: ExtendedError): boolean {
  return POLICY_CODES.includes(code);
}

/** The server could not refresh the answer, and gave an expired one. */
export function isStaleError({ code }: ExtendedError): boolean {
  return STALE_CODES.includes(code);
}
