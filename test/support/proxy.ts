import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { type SecureContextOptions, TLSSocket } from 'node:tls';

/** Test servers listen on 127.0.0.1 alone, so nothing answers at this address except through the proxy. */
const HIDDEN_HOST = '127.0.0.2';

/** The address of a loopback server at which only the test proxy reaches it. */
export function behindProxy(url: string) {
  return url.replace('127.0.0.1', HIDDEN_HOST);
}

/**
 * A CONNECT proxy on loopback that demands a password and leads only to `behindProxy` addresses.
 * With `tls`, each tunnel ends in TLS, so that a plain server behind it is reached as https and wss.
 */
export async function startProxy({ tls }: { tls?: SecureContextOptions } = {}) {
  const authorization = `Basic ${Buffer.from('netdesk:hush@proxy').toString('base64')}`;
  /** The `host:port` of each tunnel that was asked for. */
  const tunnels: string[] = [];
  const sockets = new Set();
  const server = createServer((_, response) => response.writeHead(405).end());
  server.on('connect', (request, client) => {
    sockets.add(client.on('error', () => {}));
    tunnels.push(request.url);
    const [host, port] = request.url.split(':');
    if (request.headers['proxy-authorization'] !== authorization) return client.end('HTTP/1.1 407 Who\r\n\r\n');
    if (host !== HIDDEN_HOST) return client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    const upstream = connect(Number(port), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 Connection established\r\n\r\n');
      const tunnel = tls ? new TLSSocket(client, { isServer: true, ...tls }).on('error', () => {}) : client;
      tunnel.pipe(upstream).pipe(tunnel);
    });
    upstream.on('error', () => client.end(upstream.bytesRead > 0 ? '' : 'HTTP/1.1 502 Bad Gateway\r\n\r\n'));
    client.on('close', () => upstream.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://netdesk:hush%40proxy@127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    tunnels,
    env: { HTTP_PROXY: url, HTTPS_PROXY: url },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
