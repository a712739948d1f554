import { request as requestHttp1 } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import { isIP } from 'node:net';
import type { Readable } from 'node:stream';
import { connect, type TLSSocket } from 'node:tls';
import { authorityOf } from '../../address/dns-server.js';
import { type Channel, TransportError } from './channel.js';
import { connectTcp, exchangeOverStream } from './stream.js';

const MEDIA_TYPE = 'application/dns-message';
const MAX_MESSAGE_BYTES = 65_535;

/** RFC 7858. */
export function sendOverTls(channel: Channel): void {
  connectTls(channel, undefined, (socket) => exchangeOverStream(socket, channel));
}

/** RFC 8484. Some resolvers speak only HTTP/2 and some proxies only HTTP/1.1. No redirect is followed. */
export function sendOverHttps(channel: Channel): void {
  connectTls(channel, ['h2', 'http/1.1'], (socket) => {
    const { server, query, signal, fail } = channel;
    const headers = { accept: MEDIA_TYPE, 'content-type': MEDIA_TYPE, 'content-length': query.length };
    if (socket.alpnProtocol === 'h2') {
      const session = connectHttp2(`https://${authorityOf(server)}`, { createConnection: () => socket });
      signal.addEventListener('abort', () => session.destroy());
      const stream = session.on('error', fail).request({ ':method': 'POST', ':path': server.path, ...headers });
      stream.on('response', (response) => readResponse(response[':status'], stream, channel));
      stream.on('error', fail).end(query);
    } else {
      const options = { method: 'POST', path: server.path, headers: { host: authorityOf(server), ...headers } };
      requestHttp1({ ...options, createConnection: () => socket })
        .on('response', (response) => readResponse(response.statusCode, response, channel))
        .on('error', fail)
        .end(query);
    }
  });
}

function connectTls(channel: Channel, protocols: string[] | undefined, use: (socket: TLSSocket) => void): void {
  const { host } = channel.server;
  const socket = connect({
    socket: connectTcp(channel),
    host,
    servername: isIP(host) ? undefined : host,
    ALPNProtocols: protocols,
    rejectUnauthorized: true,
  });
  socket.once('secureConnect', () => use(socket));
  socket.on('error', (error: Error & { reason?: string; library?: string }) => {
    const reason = error.reason ?? error.message;
    if (socket.authorizationError) channel.fail(new TransportError(`has a certificate that is not valid (${reason})`));
    else channel.fail(error.library ? new TransportError(`failed the TLS handshake (${reason})`) : error);
  });
}

function readResponse(status: number | undefined, body: Readable, { receive, fail }: Channel): void {
  let packet = Buffer.alloc(0);
  body.on('error', fail);
  if (status !== 200) {
    const isRedirect = String(status).startsWith('3');
    fail(new TransportError(`answered HTTP ${status}${isRedirect ? ', a redirect, which is not followed' : ''}`));
    return;
  }
  body.on('data', (chunk: Buffer) => {
    packet = Buffer.concat([packet, chunk]);
    if (packet.length > MAX_MESSAGE_BYTES) fail(new TransportError('sent more than a DNS message can hold'));
  });
  body.on('end', () => {
    receive(packet);
    fail(new TransportError('sent something other than a DNS reply to the question'));
  });
}
