import { typeName } from '../record-types.js';
import {
  formatAddressBytes,
  formatBase32,
  formatBase64,
  formatHex,
  formatString,
  formatToken,
} from './presentation.js';
import { formatCertificate, formatEui, formatIpsecKey, formatLocation, formatPrefixList } from './rare-types.js';
import { MalformedError, WireReader } from './reader.js';
import { serviceParameters } from './svcb.js';

type Field = (data: WireReader) => string | number;

const u8: Field = (data) => data.uint(1);
const u16: Field = (data) => data.uint(2);
const u32: Field = (data) => data.uint(4);
const name: Field = (data) => data.name();
const string: Field = (data) => formatString(data.counted());
const strings: Field = (data) => data.untilEnd(string).join(' ');
const text: Field = (data) => formatString(data.rest());
const hex: Field = (data) => formatHex(data.rest());
const base64: Field = (data) => formatBase64(data.rest());
const type: Field = (data) => typeName(data.uint(2));
const salt: Field = (data) => data.counted().toString('hex').toUpperCase() || '-';
const time: Field = (data) => new Date(data.uint(4) * 1000).toISOString().slice(0, 19).replace(/\D/g, '');

/** The types that exist at a name, as a bitmap in windows of 256 (RFC 4034, section 4.1.2). */
const typeBitmap: Field = (data) => {
  const windows = data.untilEnd(() => {
    const first = data.uint(1) * 256;
    const bits = [...data.counted()].flatMap((byte) => [...byte.toString(2).padStart(8, '0')]);
    return bits.flatMap((bit, index) => (bit === '1' ? [typeName(first + index)] : []));
  });
  return windows.flat().join(' ');
};

/** RFC 3597's form for any type. */
const generic: Field = (data) => `\\# ${data.left} ${hex(data)}`.trimEnd();

/** For a type with no compressed names. Data that has no text form is shown in hex, and the reply stays readable. */
function orGeneric(field: Field): Field {
  return (data) => {
    const bytes = data.rest();
    try {
      return new WireReader(bytes).within(bytes.length, field);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      return generic(new WireReader(bytes));
    }
  };
}

const DIGEST = [u16, u8, u8, hex];
const KEY = [u16, u8, u8, base64];
const CERTIFICATE = [u8, u8, u8, hex];
const SERVICE = [u16, name, serviceParameters];

/** Every type whose names may be compressed must be here: its raw bytes mean nothing outside their packet. */
const LAYOUTS: Readonly<Record<string, readonly Field[]>> = {
  A: [(data) => formatAddressBytes(data.bytes(4))],
  AAAA: [(data) => formatAddressBytes(data.bytes(16))],
  AFSDB: [u16, name],
  APL: [orGeneric(formatPrefixList)],
  CAA: [u8, (data) => formatToken(data.counted()), text],
  CDNSKEY: KEY,
  CDS: DIGEST,
  CERT: [orGeneric(formatCertificate)],
  CNAME: [name],
  CSYNC: [u32, u16, typeBitmap],
  DHCID: [base64],
  DNAME: [name],
  DNSKEY: KEY,
  DS: DIGEST,
  EUI48: [orGeneric((data) => formatEui(data.bytes(6)))],
  EUI64: [orGeneric((data) => formatEui(data.bytes(8)))],
  HINFO: [string, string],
  HTTPS: SERVICE,
  IPSECKEY: [orGeneric(formatIpsecKey)],
  KX: [u16, name],
  LOC: [orGeneric(formatLocation)],
  MB: [name],
  MD: [name],
  MF: [name],
  MG: [name],
  MINFO: [name, name],
  MR: [name],
  MX: [u16, name],
  NAPTR: [u16, u16, string, string, string, name],
  NS: [name],
  NSEC: [name, typeBitmap],
  NSEC3: [u8, u8, u16, salt, (data) => formatBase32(data.counted()), typeBitmap],
  NSEC3PARAM: [u8, u8, u16, salt],
  OPENPGPKEY: [base64],
  PTR: [name],
  RP: [name, name],
  RRSIG: [type, u8, u8, u32, time, time, u16, name, base64],
  RT: [u16, name],
  SMIMEA: CERTIFICATE,
  SOA: [name, name, u32, u32, u32, u32, u32],
  SPF: [strings],
  SRV: [u16, u16, u16, name],
  SSHFP: [u8, u8, hex],
  SVCB: SERVICE,
  TLSA: CERTIFICATE,
  TXT: [strings],
  URI: [u16, u16, text],
  ZONEMD: [u32, u8, u8, hex],
};

/** A record's data as `dig +short` prints it. */
export function formatRecordData(recordType: string, data: WireReader): string {
  return (LAYOUTS[recordType] ?? [generic])
    .map((field) => field(data))
    .filter((value) => value !== '')
    .join(' ');
}
