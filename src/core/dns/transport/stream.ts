import { connect, type Socket } from 'node:net';
import { socketAddressOf } from '../../address/socket-address.js';
import { type Channel, TransportError } from './channel.js';

export function connectTcp({ server, signal, fail }: Channel): Socket {
  const host = server.ip ? socketAddressOf(server.ip) : server.host;
  const socket = connect({ host, port: server.port, noDelay: true }).on('error', fail);
  signal.addEventListener('abort', () => socket.destroy());
  return socket;
}

export function sendOverTcp(channel: Channel): void {
  exchangeOverStream(connectTcp(channel), channel);
}

/** On a stream, each message follows its two-byte length. */
export function exchangeOverStream(socket: Socket, { query, receive, fail }: Channel): void {
  let buffered = Buffer.alloc(0);
  socket.on('data', (chunk: Buffer) => {
    buffered = Buffer.concat([buffered, chunk]);
    while (buffered.length >= 2 && buffered.length >= 2 + buffered.readUInt16BE()) {
      const end = 2 + buffered.readUInt16BE();
      receive(buffered.subarray(2, end));
      buffered = buffered.subarray(end);
    }
  });
  socket.on('close', () => fail(new TransportError('closed the connection without an answer')));
  socket.write(Buffer.concat([Buffer.of(query.length >> 8, query.length & 255), query]));
}
