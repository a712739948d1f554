import { createSocket } from 'node:dgram';
import { socketAddressOf } from '../../address/socket-address.js';
import type { Channel } from './channel.js';

/** A new socket has a random port, and once connected it receives from no other source. */
export function sendOverUdp({ server, query, signal, receive, fail }: Channel): void {
  const socket = createSocket({ type: server.ip?.version === 6 ? 'udp6' : 'udp4', signal });
  socket.on('message', receive).on('error', fail);
  socket.once('connect', () => socket.send(query, (error) => error && fail(error)));
  socket.connect(server.port, server.ip ? socketAddressOf(server.ip) : server.host);
}
