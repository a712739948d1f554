import { request as requestHttp1 } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { WebError } from '../failure.js';
import { unlessAborted } from '../time-limit.js';
import { tlsErrorOf } from '../tls/handshake.js';
import { hostHeaderOf, type WebUrl } from './url.js';

const MAX_HEADER_BYTES = 64 * 1024;
/** With HTTP/2's default of 64 KB, the bot would slow the download that it times. */
const HTTP2_WINDOW_BYTES = 16 * 1024 * 1024;
const REQUEST_HEADERS = { 'user-agent': 'netdesk', accept: '*/*' } as const;
const TOO_LARGE = `sent more than ${MAX_HEADER_BYTES / 1024} KB of headers`;

export interface HttpRequest {
  readonly url: WebUrl;
  readonly method: 'GET' | 'HEAD';
  /** "example.com:443", for sentences. */
  readonly server: string;
  /** The exchange is torn down when it aborts, and it must abort in the end. */
  readonly signal: AbortSignal;
}

export interface ResponseHead {
  /** "HTTP/1.1", "HTTP/2". */
  readonly protocol: string;
  readonly status: number;
  /** Names in lower case. Not masked. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly body: Readable;
  /** Whether the server said that the body is complete. Ask once the body has closed. */
  readonly isComplete: () => boolean;
}

export interface BodyCount {
  readonly bytes: number;
  readonly end: 'complete' | 'too-large' | 'too-slow' | 'broken';
}

/** Sends one request over an open socket, and waits for the status and the headers. */
export function sendRequest(socket: Socket | TLSSocket, request: HttpRequest): Promise<ResponseHead> {
  const { server, signal } = request;
  const isHttp2 = 'alpnProtocol' in socket && socket.alpnProtocol === 'h2';
  // An HTTP/2 stream does not always learn why its socket failed.
  let socketError: Error | undefined;
  socket.once('error', (error) => {
    socketError = error;
  });
  const head = (isHttp2 ? overHttp2 : overHttp1)(socket, request).catch((error) => {
    throw tlsErrorOf(socketError ?? error, server) ?? new WebError('no-response', `${server} ${describeFault(error)}.`);
  });
  return unlessAborted(
    head,
    signal,
    (waited) =>
      new WebError('no-response', `${server} accepted the request, but gave no complete answer within ${waited}.`),
  );
}

function describeFault({ code = '', message }: NodeJS.ErrnoException): string {
  if (message === TOO_LARGE || code === 'HPE_HEADER_OVERFLOW' || message.includes('ENHANCE_YOUR_CALM'))
    return TOO_LARGE;
  if (code.startsWith('HPE_')) return 'answers, but not with valid HTTP';
  if (code.startsWith('ERR_HTTP2_') && code !== 'ERR_HTTP2_STREAM_CANCEL')
    return `broke off the HTTP/2 request (${message})`;
  return 'closed the connection without an answer';
}

function overHttp1(socket: Socket, { url, method, signal }: HttpRequest): Promise<ResponseHead> {
  return new Promise((resolve, reject) => {
    const request = requestHttp1({
      createConnection: () => socket,
      method,
      path: url.path,
      headers: { host: hostHeaderOf(url), ...REQUEST_HEADERS },
      maxHeaderSize: MAX_HEADER_BYTES,
      // Devices send headers that curl takes and the strict parser does not. One request a connection makes this safe.
      insecureHTTPParser: true,
      signal,
    });
    request.maxHeadersCount = 0;
    request.on('response', (body) => {
      const { httpVersion, statusCode = 0, headersDistinct } = body.on('error', () => {});
      const [protocol, headers] = [`HTTP/${httpVersion}`, headerListOf(headersDistinct)];
      resolve({ protocol, status: statusCode, headers, body, isComplete: () => body.complete });
    });
    request.on('error', reject).on('close', () => reject(new Error('closed')));
    request.end();
  });
}

function overHttp2(socket: Socket, { url, method, signal }: HttpRequest): Promise<ResponseHead> {
  return new Promise((resolve, reject) => {
    const session = connectHttp2('https://unused.invalid', {
      createConnection: () => socket,
      maxHeaderListPairs: MAX_HEADER_BYTES,
      settings: { enablePush: false, maxHeaderListSize: MAX_HEADER_BYTES, initialWindowSize: HTTP2_WINDOW_BYTES },
    });
    signal.addEventListener('abort', () => session.destroy());
    session.on('error', reject).setLocalWindowSize(HTTP2_WINDOW_BYTES);
    const target = { ':method': method, ':authority': hostHeaderOf(url), ':path': url.path };
    const body = session.request({ ...target, ...REQUEST_HEADERS }, { endStream: true });
    const isComplete = (): boolean => body.readableEnded && !body.rstCode;
    body.on('response', ({ ':status': status = 0, ...headers }) => {
      const list = headerListOf(headers);
      // The limit in the settings holds only once the server has acknowledged them.
      if (list.flat().join('').length > MAX_HEADER_BYTES) reject(new Error(TOO_LARGE));
      else resolve({ protocol: 'HTTP/2', status, headers: list, body, isComplete });
    });
    body.on('error', reject).on('close', () => reject(new Error('closed')));
  });
}

/** Node.js reads each byte of a header as one character, and servers mean UTF-8. */
function headerListOf(headers: NodeJS.Dict<string | string[]>): ResponseHead['headers'] {
  return Object.entries(headers).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, Buffer.from(value, 'latin1').toString()] as const),
  );
}

/** Counts the body's bytes as they come, and keeps none. */
export function countBody(
  { body, isComplete }: ResponseHead,
  maxBytes: number,
  signal: AbortSignal,
): Promise<BodyCount> {
  return new Promise((resolve) => {
    let bytes = 0;
    const onClose = (): void => resolve({ bytes, end: isComplete() ? 'complete' : 'broken' });
    const giveUp = (): void => resolve({ bytes, end: 'too-slow' });
    body.on('close', onClose).on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes > maxBytes) resolve({ bytes: maxBytes, end: 'too-large' });
    });
    signal.addEventListener('abort', giveUp);
    if (body.closed) onClose();
    if (signal.aborted) giveUp();
  });
}
