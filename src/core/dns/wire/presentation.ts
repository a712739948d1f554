import { formatIp, ipFromBytes } from '../../address/ip.js';

/** The text form of DNS data (RFC 1035, section 5.1), with the choices that `dig` makes. */

/** `dig` breaks hex and base64 into words of this length. */
const WORD = /.{56}(?!$)/g;
// \032 or \.
const ESCAPE = /\\(?:\d{3}|.)/g;
// Front\032desk\.2, up to the next dot that is not escaped
const LABEL = /(?:\\.|[^.\\])+/g;
const SPECIAL_IN_NAME = /[^!-~]|["().;\\@$]/g;
const SPECIAL_IN_STRING = /[^ -~]|["\\]/g;
const SPECIAL_IN_TOKEN = /[^!-~]|["\\]/g;

/** Each byte that `special` matches is escaped: a visible one as `\x`, any other as `\DDD`. */
function escapeBytes(bytes: Buffer, special: RegExp): string {
  return bytes
    .toString('latin1')
    .replace(special, (byte) => `\\${/[!-~]/.test(byte) ? byte : String(byte.charCodeAt(0)).padStart(3, '0')}`);
}

export function formatName(labels: readonly Buffer[]): string {
  return `${labels.map((label) => escapeBytes(label, SPECIAL_IN_NAME)).join('.')}.`;
}

/** The labels of a name that may hold escapes. The root is `.`, and has none. */
export function labelsOf(name: string): Buffer[] {
  const byteOf = (written: string): string =>
    written.length === 4 ? String.fromCharCode(Number(written.slice(1))) : written.slice(1);
  return writtenLabels(name).map((label) => Buffer.from(label.replace(ESCAPE, byteOf), 'latin1'));
}

export function writtenLabels(name: string): string[] {
  return name.match(LABEL) ?? [];
}

export function formatString(bytes: Buffer): string {
  return `"${escapeBytes(bytes, SPECIAL_IN_STRING)}"`;
}

/** A string that stands without quotes. */
export function formatToken(bytes: Buffer): string {
  return escapeBytes(bytes, SPECIAL_IN_TOKEN);
}

export function formatHex(bytes: Buffer): string {
  return bytes.toString('hex').toUpperCase().replace(WORD, '$& ');
}

export function formatBase64(bytes: Buffer): string {
  return bytes.toString('base64').replace(WORD, '$& ');
}

/** Base 32 with the extended hex alphabet and no padding, as NSEC3 uses it. */
export function formatBase32(bytes: Buffer): string {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return bits.replace(/.{1,5}/g, (digit) => Number.parseInt(digit.padEnd(5, '0'), 2).toString(32)).toUpperCase();
}

/** As `inet_ntop`, which ends the old IPv4-compatible form in dotted decimal too. */
export function formatAddressBytes(bytes: Buffer): string {
  const ip = ipFromBytes(bytes);
  const isCompatible = ip.version === 6 && ip.value >> 32n === 0n && ip.value > 0xffffn;
  return isCompatible ? `::${formatIp({ version: 4, value: ip.value })}` : formatIp(ip);
}
