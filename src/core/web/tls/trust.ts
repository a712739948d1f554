import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import tls from 'node:tls';
import { isSelfSigned, isSignedBy } from './certificate.js';

/** Bounds the signatures that a hostile chain can make the bot check. */
const MAX_CHAIN_LENGTH = 10;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

export interface TrustPath {
  /** The server's certificate, then each issuer that could be found. */
  readonly certificates: readonly X509Certificate[];
  /** Whether it ends at a root that this process trusts. */
  readonly isTrusted: boolean;
}

let authorities: readonly X509Certificate[] | undefined;

/**
 * Follows the signatures from the server's certificate towards a trusted root, whatever the dates say.
 * OpenSSL reports one fault only, so without this an expired certificate would hide an unknown issuer.
 */
export function findTrustPath(leaf: X509Certificate, others: readonly X509Certificate[], now: number): TrustPath {
  authorities ??= trustedPems().flatMap(parseCertificate);
  const trusted = authorities;
  // As in OpenSSL, a trusted issuer wins over one that was sent, and a current one over an expired one.
  const candidates = [trusted, others.slice(0, MAX_CHAIN_LENGTH)].flatMap((group) => [
    ...group.filter(({ validTo }) => Date.parse(validTo) >= now),
    ...group.filter(({ validTo }) => Date.parse(validTo) < now),
  ]);
  const certificates = [leaf];
  for (const last of certificates) {
    if (isSelfSigned(last)) return { certificates, isTrusted: trusted.some(({ raw }) => raw.equals(last.raw)) };
    const issuer = candidates.find((one) => !certificates.includes(one) && isSignedBy(last, one) && one.ca);
    if (issuer && certificates.length < MAX_CHAIN_LENGTH) certificates.push(issuer);
  }
  return { certificates, isTrusted: false };
}

function trustedPems(): readonly string[] {
  // Node.js 22.15 and later can tell what it trusts, the system's store included where that is in use.
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  return getCACertificates?.() ?? [...tls.rootCertificates, ...extraPems()];
}

function extraPems(): string[] {
  try {
    return readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8').match(PEM_CERTIFICATE) ?? [];
  } catch {
    // The variable is not set, or Node.js has already warned that its file cannot be read.
    return [];
  }
}

function parseCertificate(pem: string): X509Certificate[] {
  try {
    return [new X509Certificate(pem)];
  } catch {
    return [];
  }
}
