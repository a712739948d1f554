import { once } from 'node:events';
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import { messageOf, NetdeskError } from '../../core/errors.js';
import type { Services } from '../../core/services.js';
import { startMetrics } from './metrics.js';

/** Listeners by method and path: `GET /healthz`. */
export type Routes = Readonly<Record<string, RequestListener>>;

/** `/healthz`, `/readyz` and `/metrics`. A bot is ready when a platform is connected, because commands answer without Redis. A site is ready when it takes jobs. */
export function statusRoutes(services: Services, stopping: AbortSignal): Routes {
  const metrics = startMetrics(services);
  const isBot = Boolean(services.settings.SLACK_BOT_TOKEN || services.settings.DISCORD_TOKEN);
  const connections: Record<string, boolean> = {};
  services.events.on('connection', ({ to, up }) => {
    connections[to] = up;
  });
  return {
    'GET /healthz': (_, response) => sendJson(response, 200, { alive: true }),
    'GET /readyz': (_, response) => {
      const ready = !stopping.aborted && Boolean(isBot ? connections.slack || connections.discord : connections.site);
      sendJson(response, ready ? 200 : 503, { ready, connections });
    },
    'GET /metrics': async (_, response) => {
      response.writeHead(200, { 'content-type': metrics.contentType }).end(await metrics.metrics());
    },
  };
}

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
}

export async function listen(routes: Routes, port: number, host: string | undefined): Promise<Server> {
  const server = createServer((request, response) => {
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const route = routes[`${method} ${request.url?.split('?', 1)[0]}`];
    if (route) route(request, response);
    else sendJson(response, 404, { error: 'not found' });
  });
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw new NetdeskError('settings', `NETDESK_HTTP_PORT cannot be used: ${messageOf(error)}.`);
  });
  return server;
}
