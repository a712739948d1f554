import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { listOfFirst, quote, shorten } from '../../words.js';
import { isForServers, isSelfSigned, namesOf, shortNameOf, weaknessesOf } from './certificate.js';
import { findTrustPath, type TrustPath } from './trust.js';

const TLS_PROBLEMS = ['expired', 'not-yet-valid', 'wrong-name', 'self-signed', 'untrusted', 'weak'] as const;

export type TlsProblem = (typeof TLS_PROBLEMS)[number];

export type TlsFinding = { problem: TlsProblem; message: string };

/** What a handshake showed. */
export interface Handshake {
  /** The name or address that the certificate must be for. */
  readonly name: string;
  readonly leaf: X509Certificate;
  /** The rest of the chain, as it was sent. */
  readonly others: readonly X509Certificate[];
  /** OpenSSL's code for the last fault that it found in the chain. */
  readonly verifyError: string | undefined;
  readonly protocol: string;
  /** The size of a finite-field Diffie-Hellman key, where one was used. */
  readonly dhBits: number | undefined;
}

export const OUTDATED_PROTOCOLS = ['SSLv3', 'TLSv1', 'TLSv1.1'];
export const MIN_DH_BITS = 2048;
const NAMES_SHOWN = 3;
const DATE_ERRORS = ['CERT_HAS_EXPIRED', 'CERT_NOT_YET_VALID'];
const UNKNOWN_ISSUER_ERRORS = [
  'UNABLE_TO_GET_ISSUER_CERT',
  'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
  'SELF_SIGNED_CERT_IN_CHAIN',
  'DEPTH_ZERO_SELF_SIGNED_CERT',
];

/** Every problem that holds, in the order of `TLS_PROBLEMS`. */
export function findTlsProblems(handshake: Handshake, now: number): TlsFinding[] {
  const { leaf, others, verifyError } = handshake;
  // Reading the trusted roots is slow, and a sound chain needs no second opinion.
  const isSound = !verifyError && others.every((other) => weaknessesOf(other).length === 0);
  const path = isSound ? { certificates: [leaf], isTrusted: true } : findTrustPath(leaf, others, now);
  const dates = verifyError ? path.certificates.flatMap((one) => dateFindings(one, labelOf(one, leaf), now)) : [];
  const findings = [
    ...dates,
    ...nameFindings(handshake),
    ...trustFindings(handshake, path, dates.length > 0),
    ...weakFindings(handshake, path),
  ];
  return findings.sort((a, b) => TLS_PROBLEMS.indexOf(a.problem) - TLS_PROBLEMS.indexOf(b.problem));
}

function labelOf(certificate: X509Certificate, leaf: X509Certificate): string {
  return certificate === leaf
    ? 'The certificate'
    : `The issuer's certificate ${quote(shortNameOf(certificate.subject))}`;
}

function dateFindings({ validFrom, validTo }: X509Certificate, label: string, now: number): TlsFinding[] {
  const [from, to] = [Date.parse(validFrom), Date.parse(validTo)];
  const moment = (time: number): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  if (to <= now) return [{ problem: 'expired', message: `${label} expired on ${moment(to)}.` }];
  if (from > now) return [{ problem: 'not-yet-valid', message: `${label} is not valid before ${moment(from)}.` }];
  return [];
}

function nameFindings({ name, leaf }: Handshake): TlsFinding[] {
  if (isIP(name) ? leaf.checkIP(name) : leaf.checkHost(name, { partialWildcards: false })) return [];
  const names = namesOf(leaf).map((one) => shorten(one, 60));
  const message =
    names.length > 0
      ? `The certificate is for ${listOfFirst(names, NAMES_SHOWN)}, not for ${name}.`
      : `The certificate of ${quote(shortNameOf(leaf.subject))} does not list ${name}.`;
  return [{ problem: 'wrong-name', message }];
}

function trustFindings({ leaf, verifyError }: Handshake, path: TrustPath, hasBadDates: boolean): TlsFinding[] {
  if (!verifyError) return [];
  const untrusted = (message: string): TlsFinding[] => [{ problem: 'untrusted', message }];
  const last = path.certificates.at(-1) ?? leaf;
  const isAboutDates = hasBadDates && DATE_ERRORS.includes(verifyError);
  if (!path.isTrusted && isSelfSigned(leaf)) {
    return [{ problem: 'self-signed', message: 'The certificate is self-signed.' }];
  }
  if (!path.isTrusted && (isAboutDates || UNKNOWN_ISSUER_ERRORS.includes(verifyError))) {
    const issuer = quote(shortNameOf(last.issuer));
    return untrusted(
      isSelfSigned(last)
        ? `The chain ends at ${issuer}, an authority that the bot does not trust.`
        : `The issuer ${issuer} is unknown: the server leaves out an intermediate certificate, or the authority is private.`,
    );
  }
  if (!isForServers(leaf)) return untrusted('The certificate is not meant for a TLS server.');
  return isAboutDates ? [] : untrusted(`The chain does not verify (${verifyError}).`);
}

function weakFindings({ leaf, protocol, dhBits }: Handshake, path: TrustPath): TlsFinding[] {
  const messages = [
    ...path.certificates.flatMap((one) => weaknessesOf(one).map((weakness) => `${labelOf(one, leaf)} ${weakness}.`)),
    ...(OUTDATED_PROTOCOLS.includes(protocol)
      ? [`The server's best protocol is ${protocol}, which clients refuse.`]
      : []),
    ...(dhBits && dhBits < MIN_DH_BITS ? [`The key exchange uses only ${dhBits} bits.`] : []),
  ];
  return messages.map((message) => ({ problem: 'weak', message }));
}
