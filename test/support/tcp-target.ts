import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { freePort } from './ports.js';

/** A loopback port that a test opens and closes. It is closed when the test ends. */
export async function tcpTarget({ isOpen = true } = {}) {
  const port = await freePort();
  const server = createServer((socket) => {
    target.connections++;
    socket.on('error', () => {}).end();
  });
  const target = {
    port,
    address: `127.0.0.1:${port}`,
    connections: 0,
    open: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    close: () => void server.close(),
  };
  onTestFinished(target.close);
  if (isOpen) await target.open();
  return target;
}
