import { execFileSync } from 'node:child_process';
import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { createServer as createHttpsServer } from 'node:https';
import { type AddressInfo, connect, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createServer as createTlsServer } from 'node:tls';
import dnsPacket, { type Packet } from 'dns-packet';
import { scratchFolder } from './cli.js';

export type Send = (reply: Packet | Buffer) => void;

/** A UDP server for what no real one would say. `send` fills in the id and the question, unless the reply has its own. */
export async function startFakeDns(handle: (query: Packet, send: Send, client: RemoteInfo) => void) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  const queries: Packet[] = [];
  socket.on('message', (packet, client) => {
    const query = dnsPacket.decode(packet);
    queries.push(query);
    const send: Send = (reply) =>
      socket.send(Buffer.isBuffer(reply) ? reply : replyTo(query, reply), client.port, client.address);
    handle(query, send, client);
  });
  await once(socket, 'listening');
  return { server: `127.0.0.1:${socket.address().port}`, queries, stop: () => void socket.close() };
}

export function replyTo({ id, questions }: Packet, reply: Packet) {
  return dnsPacket.encode({ type: 'response', id, questions, ...reply });
}

/**
 * DNS over TLS, HTTP/2 and HTTP/1.1 in front of the name server on `upstreamPort`. Their certificate is for
 * dns.example.test and 127.0.0.1, and `ca` is the file that makes it trusted. /moved redirects, and /page is not DNS.
 */
export async function startSecureResolvers(upstreamPort: number) {
  const folder = scratchFolder();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem -subj /CN=test';
  const names = 'subjectAltName=DNS:dns.example.test,IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-addext', names], { cwd: folder, stdio: 'ignore' });
  const ca = join(folder, 'ca.pem');
  const identity = { key: readFileSync(join(folder, 'key.pem')), cert: readFileSync(ca) };

  function relay(client: Socket) {
    const upstream = connect(upstreamPort, '127.0.0.1');
    client.on('error', () => {}).on('close', () => upstream.destroy());
    client.pipe(upstream).pipe(client);
  }

  async function answer(request, response) {
    if (request.url === '/moved') return response.writeHead(307, { location: '/dns-query' }).end();
    if (request.url !== '/dns-query') return response.writeHead(200).end('<html>Welcome to the hotel network</html>');
    const upstream = createSocket('udp4');
    upstream.send(await buffer(request), upstreamPort, '127.0.0.1');
    const [reply] = await once(upstream, 'message');
    upstream.close();
    response.writeHead(200, { 'content-type': 'application/dns-message' }).end(reply);
  }

  const servers: Server[] = [
    createTlsServer(identity, relay),
    createSecureServer(identity, answer),
    createHttpsServer(identity, answer),
  ];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const [tls, http2, http1] = servers.map((server) => (server.address() as AddressInfo).port);
  return { ca, ports: { tls, http2, http1 }, stop: () => servers.map((server) => server.close()) };
}
