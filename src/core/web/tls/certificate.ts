import type { KeyObject, X509Certificate } from 'node:crypto';
import { formatIp, tryParseIp } from '../../address/ip.js';
import { derContentAt } from './der.js';

export type CertificateSummary = {
  subject: string;
  issuer: string;
  /** `null` for a date that cannot be read. */
  notBefore: string | null;
  notAfter: string | null;
  /** The host names and addresses among its alternative names. */
  names: string[];
  sha256: string;
  serial: string;
  /** "RSA 2048", "EC prime256v1". */
  key: string;
};

const MIN_RSA_BITS = 2048;
const SERVER_AUTHENTICATION = '1.3.6.1.5.5.7.3.1';
// DNS:example.com, IP Address:192.0.2.1
const ALTERNATIVE_NAME = /^(?<kind>DNS|IP Address):(?<value>.*)$/;
// The size in the name of a curve such as prime192v1 or secp384r1
const CURVE_BITS = /\d{3}/;
const MIN_CURVE_BITS = 224;

/** By the bytes of the signature algorithm's object identifier. Node.js 20 does not tell the algorithm. */
const BROKEN_DIGESTS: ReadonlyMap<string, string> = new Map([
  ['2a864886f70d010102', 'MD2'],
  ['2a864886f70d010104', 'MD5'],
  ['2a864886f70d010105', 'SHA-1'], // with RSA
  ['2b0e03021d', 'SHA-1'], // with RSA, in an older form
  ['2a8648ce3d0401', 'SHA-1'], // with ECDSA
  ['2a8648ce380403', 'SHA-1'], // with DSA
]);

export function summariseCertificate(certificate: X509Certificate): CertificateSummary {
  const key = publicKeyOf(certificate);
  const { modulusLength, namedCurve } = key?.asymmetricKeyDetails ?? {};
  return {
    subject: fieldsOf(certificate.subject).join(', '),
    issuer: fieldsOf(certificate.issuer).join(', '),
    notBefore: new Date(certificate.validFrom).toJSON(),
    notAfter: new Date(certificate.validTo).toJSON(),
    names: namesOf(certificate),
    sha256: certificate.fingerprint256.replaceAll(':', '').toLowerCase(),
    serial: certificate.serialNumber.toLowerCase(),
    key: `${key?.asymmetricKeyType?.toUpperCase() ?? 'unknown'} ${modulusLength ?? namedCurve ?? ''}`.trim(),
  };
}

/** Node.js gives a line for each field, and nothing at all for an empty name. */
function fieldsOf(distinguishedName: string | undefined): string[] {
  return distinguishedName?.split('\n') ?? [];
}

/** What people call a subject or an issuer: its common name, or else all its fields. */
export function shortNameOf(distinguishedName: string | undefined): string {
  const fields = fieldsOf(distinguishedName);
  const commonName = fields.findLast((field) => field.startsWith('CN='))?.slice('CN='.length);
  return commonName ?? (fields.join(', ') || '(no name)');
}

export function namesOf({ subjectAltName }: X509Certificate): string[] {
  // Node.js escapes a comma inside a name, so this split cannot be misled.
  return (subjectAltName?.split(', ') ?? []).flatMap((entry) => {
    const { kind, value } = ALTERNATIVE_NAME.exec(entry)?.groups ?? {};
    const ip = kind === 'IP Address' && value ? tryParseIp(value) : undefined;
    return ip ? formatIp(ip) : (value ?? []);
  });
}

/** `undefined` for a kind of key that OpenSSL does not know. */
function publicKeyOf(certificate: X509Certificate): KeyObject | undefined {
  try {
    return certificate.publicKey;
  } catch {
    return undefined;
  }
}

export function isSignedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  const isNamed = certificate === issuer ? certificate.issuer === issuer.subject : certificate.checkIssued(issuer);
  const key = isNamed && publicKeyOf(issuer);
  return Boolean(key && certificate.verify(key));
}

export function isSelfSigned(certificate: X509Certificate): boolean {
  return isSignedBy(certificate, certificate);
}

/** A certificate that lists no purposes may serve any. */
export function isForServers({ keyUsage }: X509Certificate): boolean {
  return keyUsage?.includes(SERVER_AUTHENTICATION) ?? true;
}

/** Each finishes a sentence that begins with the certificate. */
export function weaknessesOf(certificate: X509Certificate): string[] {
  const { modulusLength, namedCurve = '' } = publicKeyOf(certificate)?.asymmetricKeyDetails ?? {};
  const curveBits = Number(CURVE_BITS.exec(namedCurve)?.[0]);
  const shortKey = Number(modulusLength) < MIN_RSA_BITS ? modulusLength : curveBits < MIN_CURVE_BITS && curveBits;
  const digest = BROKEN_DIGESTS.get(derContentAt(certificate.raw, [1, 0])?.toString('hex') ?? '');
  return [
    ...(shortKey ? [`has a key of only ${shortKey} bits`] : []),
    // Nobody relies on the signature that a root puts on itself.
    ...(digest && certificate.issuer !== certificate.subject ? [`is signed with ${digest}`] : []),
  ];
}
