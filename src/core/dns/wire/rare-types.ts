import { formatAddressBytes, formatBase64 } from './presentation.js';
import { MalformedError, type WireReader } from './reader.js';

/** Record types whose text is more than a row of plain fields. Each throws `MalformedError` for data it cannot show. */

const CERTIFICATE_KINDS: Readonly<Record<number, string>> = {
  1: 'PKIX',
  2: 'SPKI',
  3: 'PGP',
  4: 'IPKIX',
  5: 'ISPKI',
  6: 'IPGP',
  7: 'ACPKIX',
  8: 'IACPKIX',
  253: 'URI',
  254: 'OID',
};

const ALGORITHMS: Readonly<Record<number, string>> = {
  1: 'RSAMD5',
  2: 'DH',
  3: 'DSA',
  5: 'RSASHA1',
  6: 'NSEC3DSA',
  7: 'NSEC3RSASHA1',
  8: 'RSASHA256',
  10: 'RSASHA512',
  12: 'ECCGOST',
  13: 'ECDSAP256SHA256',
  14: 'ECDSAP384SHA384',
  15: 'ED25519',
  16: 'ED448',
  252: 'INDIRECT',
  253: 'PRIVATEDNS',
  254: 'PRIVATEOID',
};

/** Altitudes count from 100 km below sea level. */
const SEA_LEVEL_CM = 10_000_000;
const ADDRESS_BYTES: Readonly<Record<number, number>> = { 1: 4, 2: 16 };

/** CERT (RFC 4398): `PGP 0 RSASHA256 AAEC` */
export function formatCertificate(data: WireReader): string {
  const [kind, keyTag, algorithm] = [data.uint(2), data.uint(2), data.uint(1)];
  const fields = [CERTIFICATE_KINDS[kind] ?? kind, keyTag, ALGORITHMS[algorithm] ?? algorithm];
  return [...fields, formatBase64(data.rest())].join(' ').trimEnd();
}

/** LOC (RFC 1876): `52 22 23.000 N 4 53 32.000 E -2.00m 1m 10000m 10m` */
export function formatLocation(data: WireReader): string {
  if (data.uint(1) !== 0) throw new MalformedError('its location has an unknown version');
  const sizes = [...data.bytes(3)].map(formatSize);
  const [latitude, longitude] = [formatAngle(data.uint(4), 'N', 'S'), formatAngle(data.uint(4), 'E', 'W')];
  const altitude = `${((data.uint(4) - SEA_LEVEL_CM) / 100).toFixed(2)}m`;
  return [latitude, longitude, altitude, ...sizes].join(' ');
}

/** From thousandths of a second of arc, with zero at 2^31. */
function formatAngle(value: number, positive: string, negative: string): string {
  const angle = Math.abs(value - 2 ** 31);
  const [degrees, minutes] = [Math.floor(angle / 3_600_000), Math.floor(angle / 60_000) % 60];
  return `${degrees} ${minutes} ${((angle % 60_000) / 1000).toFixed(3)} ${value < 2 ** 31 ? negative : positive}`;
}

/** From a digit and a power of ten, in centimetres. */
function formatSize(byte: number): string {
  const [digit, power] = [byte >> 4, byte & 15];
  if (digit > 9 || power > 9) throw new MalformedError('its location has a wrong size');
  return `${((digit * 10 ** power) / 100).toFixed(power < 2 ? 2 : 0)}m`;
}

/** APL (RFC 3123): `1:192.0.2.0/24 !2:2001:db8::/32` */
export function formatPrefixList(data: WireReader): string {
  const items = data.untilEnd(() => {
    const [family, prefix, flagAndLength] = [data.uint(2), data.uint(1), data.uint(1)];
    const start = data.bytes(flagAndLength & 0x7f);
    const size = ADDRESS_BYTES[family];
    if (!size || start.length > size) throw new MalformedError('its prefix list has an unknown kind of address');
    return `${flagAndLength & 0x80 ? '!' : ''}${family}:${formatAddressBytes(Buffer.concat([start], size))}/${prefix}`;
  });
  return items.join(' ');
}

/** IPSECKEY (RFC 4025): `10 1 2 192.0.2.38 AAEC` */
export function formatIpsecKey(data: WireReader): string {
  const [precedence, gatewayKind, algorithm] = [data.uint(1), data.uint(1), data.uint(1)];
  const gateway = readGateway(data, gatewayKind);
  return [precedence, gatewayKind, algorithm, gateway, formatBase64(data.rest())].join(' ').trimEnd();
}

function readGateway(data: WireReader, kind: number): string {
  if (kind === 0) return '.';
  if (kind === 3) return data.name();
  const size = ADDRESS_BYTES[kind];
  if (!size) throw new MalformedError('its gateway is of an unknown kind');
  return formatAddressBytes(data.bytes(size));
}

/** EUI48 and EUI64 (RFC 7043): `00-00-5e-00-53-2a` */
export function formatEui(bytes: Buffer): string {
  return [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join('-');
}
