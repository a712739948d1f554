import type { Socket } from 'node:net';
import type { Ip } from '../../address/ip.js';
import type { Services } from '../../services.js';
import { openConnection } from '../connection.js';
import type { Destination } from '../destination.js';
import { WebError, type WebFailure, webFailureOf } from '../failure.js';
import { startStopwatch, withTimeLimit } from '../time-limit.js';
import { prepareTls, shakeHands, type TlsReport } from '../tls/handshake.js';
import type { TlsProblem } from '../tls/problems.js';
import { type BodyCount, countBody, type HttpRequest, sendRequest } from './exchange.js';
import { type HttpHeaders, maskHeaders } from './mask.js';
import { REDIRECT_STATUSES, type WebUrl } from './url.js';

export interface VisitOptions {
  readonly method: HttpRequest['method'];
  /** Whether a redirect will be followed, which makes its body of no interest. */
  readonly follow: boolean;
  /** Do not offer HTTP/2. */
  readonly http1?: boolean;
  /** Whether the request is sent in spite of a problem of TLS. */
  readonly tolerates: (url: WebUrl, problem: TlsProblem) => boolean;
  readonly maxBodyBytes: number;
  readonly bodyTimeoutMs: number;
  readonly signal: AbortSignal;
}

/** Each phase alone, in milliseconds. `null` for one that did not take place or did not finish. */
export type Timings = Record<'dns' | 'tcp' | 'tls' | 'firstByte' | 'download', number | null>;

/** One request on a connection of its own, as far as it got. */
export interface Visit {
  readonly url: WebUrl;
  readonly timings: Timings;
  /** Sentences about addresses that were refused or that failed before this one. */
  readonly notes: string[];
  ip?: Ip;
  tls?: TlsReport;
  response?: { readonly protocol: string; readonly status: number; readonly headers: HttpHeaders };
  /** Of a redirect. Not masked. */
  location?: string;
  body?: BodyCount;
  failure?: WebFailure;
}

export async function visitUrl(
  services: Services,
  url: WebUrl,
  findDestination: () => Promise<Destination>,
  options: VisitOptions,
): Promise<Visit> {
  const visit: Visit = {
    url,
    notes: [],
    timings: { dns: null, tcp: null, tls: null, firstByte: null, download: null },
  };
  const over = new AbortController();
  const signal = AbortSignal.any([options.signal, over.signal]);
  const elapsedMs = startStopwatch();
  let socket: Socket | undefined;
  try {
    const { ips, refusals, dnsMs } = await findDestination();
    visit.timings.dns = dnsMs;
    visit.notes.push(...refusals);
    if (url.scheme === 'https') prepareTls();

    const connection = await openConnection(services, { ...url, ips }, signal);
    socket = connection.socket;
    visit.ip = connection.ip;
    visit.timings.tcp = connection.tcpMs;
    visit.notes.push(...connection.failedFirst);

    if (url.scheme === 'https') {
      const alpn = options.http1 ? ['http/1.1'] : ['h2', 'http/1.1'];
      ({ socket, report: visit.tls } = await shakeHands(connection, { name: url.host, alpn, signal }));
      visit.timings.tls = visit.tls.tlsMs;
      requireSoundTls(visit.tls, connection.server, (problem) => options.tolerates(url, problem));
    }
    await request(visit, socket, connection.server, { ...options, signal });
  } catch (error) {
    visit.failure = webFailureOf(error, elapsedMs());
  } finally {
    over.abort();
    socket?.destroy();
  }
  return visit;
}

/** A client would stop here, so no request is sent. */
function requireSoundTls({ findings }: TlsReport, server: string, isTolerated: (problem: TlsProblem) => boolean): void {
  const messages = findings.filter(({ problem }) => !isTolerated(problem)).map(({ message }) => message);
  if (messages.length > 0) throw new WebError('certificate', `${server} fails the TLS check. ${messages.join(' ')}`);
}

async function request(visit: Visit, socket: Socket, server: string, options: VisitOptions): Promise<void> {
  const { method, follow, maxBodyBytes, bodyTimeoutMs, signal } = options;
  const waitedMs = startStopwatch();
  const head = await sendRequest(socket, { url: visit.url, method, server, signal });
  visit.timings.firstByte = waitedMs();
  const { protocol, status, headers } = head;
  if (REDIRECT_STATUSES.includes(status)) visit.location = headers.find(([name]) => name === 'location')?.[1];
  if (!follow || visit.location === undefined) {
    const downloadMs = startStopwatch();
    visit.body = await withTimeLimit(bodyTimeoutMs, signal, (limited) => countBody(head, maxBodyBytes, limited));
    visit.timings.download = downloadMs();
  }
  visit.response = { protocol, status, headers: maskHeaders(headers) };
}
