import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect, createSecureContext, type EphemeralKeyInfo, type SecureContext, type TLSSocket } from 'node:tls';
import type { Connection } from '../connection.js';
import { WebError } from '../failure.js';
import { startStopwatch, unlessAborted } from '../time-limit.js';
import { type CertificateSummary, shortNameOf, summariseCertificate } from './certificate.js';
import { findTlsProblems, type Handshake, type TlsFinding } from './problems.js';

const DAY_MS = 86_400_000;
// ERR_SSL_TLSV1_ALERT_PROTOCOL_VERSION, or "…:ssl3_read_bytes:tlsv1 alert protocol version:…" in a message
const OPENSSL_REASON = /^ERR_SSL_(?<code>.+)|:SSL routines:[^:]*:(?<text>[^:]+)/;

/** By the end of OpenSSL's reason, what the server did. */
const HANDSHAKE_FAULTS: readonly (readonly [reason: string, meaning: string])[] = [
  ['unrecognized name', 'has no certificate for that name'],
  [
    'handshake failure',
    'refused the TLS handshake: it has no cipher or certificate for this request, or wants a client certificate',
  ],
  ['protocol version', 'shares no version of TLS with the bot'],
  ['unsupported protocol', 'shares no version of TLS with the bot'],
  ['legacy renegotiation disabled', 'lacks secure renegotiation, which clients demand'],
];
const CLIENT_CERTIFICATE_REASONS = ['certificate required', 'bad certificate'];
/** What OpenSSL makes of a reply in plain text. */
const NOT_TLS_REASONS = ['wrong version number', 'packet length too long', 'unknown protocol'];

export interface TlsReport {
  readonly protocol: string;
  readonly cipher: string;
  /** The size of a finite-field Diffie-Hellman key, where one was used. */
  readonly dhBits: number | undefined;
  /** As the server sent it. */
  readonly chain: readonly CertificateSummary[];
  /** For each certificate of the chain, what people call its subject and its issuer. */
  readonly shortNames: readonly { readonly subject: string; readonly issuer: string }[];
  /** Whole days until the server's own certificate ends. Negative once it has ended. */
  readonly daysLeft: number | null;
  readonly findings: readonly TlsFinding[];
  readonly tlsMs: number;
}

export interface HandshakeOptions {
  /** Sent as the server name unless it is an address, and checked against the certificate. */
  readonly name: string;
  readonly alpn?: readonly string[];
  readonly signal: AbortSignal;
}

let lenientContext: SecureContext | undefined;

/** Makes the TLS settings ahead of a timed phase: the first call reads the trusted roots, which is slow. */
export function prepareTls(): SecureContext {
  // Old protocols and weak keys are let through, so that they can be reported by name.
  lenientContext ??= createSecureContext({ minVersion: 'TLSv1', ciphers: 'DEFAULT:@SECLEVEL=0' });
  return lenientContext;
}

/** Completes a handshake whatever the certificate is. The caller must read the findings before it sends anything. */
export async function shakeHands(
  { socket: plain, server }: Connection,
  { name, alpn, signal }: HandshakeOptions,
): Promise<{ socket: TLSSocket; report: TlsReport }> {
  const secureContext = prepareTls();
  if (plain.destroyed) throw new WebError('tls-handshake', `${server} closed the connection before the TLS handshake.`);
  // Before the stopwatch, because the first call of isIP compiles a pattern for several milliseconds.
  const servername = isIP(name) ? undefined : name;
  const elapsedMs = startStopwatch();
  const socket = connect({
    socket: plain,
    secureContext,
    servername,
    ALPNProtocols: alpn && [...alpn],
    rejectUnauthorized: false,
    checkServerIdentity: () => undefined,
    minDHSize: 1,
  });
  // An error after the handshake is seen by whoever then reads from the socket.
  socket.on('error', () => {});
  const secured = once(socket, 'secureConnect').catch((error) => {
    throw (
      tlsErrorOf(error, server) ??
      new WebError('tls-handshake', `${server} closed the connection during the TLS handshake.`)
    );
  });
  await unlessAborted(
    secured,
    signal,
    (waited) =>
      new WebError(
        'tls-timeout',
        `${server} accepted the connection, but did not finish the TLS handshake within ${waited}.`,
      ),
  );
  const tlsMs = elapsedMs();
  return { socket, report: { tlsMs, ...describeSession(socket, name, server) } };
}

/** `undefined` for an error that did not come from TLS. */
export function tlsErrorOf({ code = '', message }: NodeJS.ErrnoException, server: string): WebError | undefined {
  const groups = (OPENSSL_REASON.exec(code) ?? OPENSSL_REASON.exec(message))?.groups;
  const reason = groups?.code?.toLowerCase().replaceAll('_', ' ') ?? groups?.text;
  if (!reason) return undefined;
  if (NOT_TLS_REASONS.includes(reason)) return new WebError('not-tls', `${server} answers, but not with TLS.`);
  if (CLIENT_CERTIFICATE_REASONS.some((ending) => reason.endsWith(ending)))
    return new WebError('client-certificate', `${server} demands a client certificate.`);
  const meaning = HANDSHAKE_FAULTS.find(([ending]) => reason.endsWith(ending))?.[1];
  return new WebError('tls-handshake', `${server} ${meaning ?? `failed the TLS handshake (${reason})`}.`);
}

function describeSession(socket: TLSSocket, name: string, server: string): Omit<TlsReport, 'tlsMs'> {
  const sent: X509Certificate[] = [];
  // Before Node.js 24, only the first call gives the chain.
  for (let next = socket.getPeerX509Certificate(); next; next = next.issuerCertificate) sent.push(next);
  const [leaf, ...others] = sent;
  if (!leaf) throw new WebError('tls-handshake', `${server} sent no certificate.`);
  const keyExchange = socket.getEphemeralKeyInfo() as Partial<EphemeralKeyInfo> | null;
  const handshake: Handshake = {
    name,
    leaf,
    others,
    verifyError: socket.authorized ? undefined : String(socket.authorizationError),
    protocol: socket.getProtocol() ?? 'unknown',
    dhBits: keyExchange?.type === 'DH' ? keyExchange.size : undefined,
  };
  const now = Date.now();
  const daysLeft = Math.floor((Date.parse(leaf.validTo) - now) / DAY_MS);
  return {
    protocol: handshake.protocol,
    cipher: socket.getCipher().name,
    dhBits: handshake.dhBits,
    chain: sent.map(summariseCertificate),
    shortNames: sent.map(({ subject, issuer }) => ({ subject: shortNameOf(subject), issuer: shortNameOf(issuer) })),
    daysLeft: Number.isNaN(daysLeft) ? null : daysLeft,
    findings: findTlsProblems(handshake, now),
  };
}
