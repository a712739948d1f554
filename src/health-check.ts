// The container's health check: it exits 0 if the bot that has the same settings answers /healthz, and 1 otherwise.
import { get } from 'node:http';
import { loadSettings } from './core/settings.js';

const { NETDESK_HTTP_HOST: listensOn, NETDESK_HTTP_PORT: port } = loadSettings();
const host = !listensOn || listensOn === '0.0.0.0' || listensOn === '::' ? '127.0.0.1' : listensOn;

function fail(reason: string): never {
  console.error(reason);
  process.exit(1);
}

if (!port) fail('NETDESK_HTTP_PORT is not set, so there is no /healthz.');
// With an agent of its own, the request never goes to a proxy.
get({ host, port, path: '/healthz', agent: false, signal: AbortSignal.timeout(5000) }, ({ statusCode }) =>
  statusCode === 200 ? process.exit(0) : fail(`/healthz answered ${statusCode}.`),
).on('error', ({ message }) => fail(message));
