import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';

/** Both platforms allow three seconds for an acknowledgement. */
export const ACK_DEADLINE_MS = 3000;

/** What the bot has sent to a stand-in platform, and every limit that it broke. */
export class Ledger {
  readonly sent = [];
  readonly violations: string[] = [];
  private readonly bus = new EventEmitter().setMaxListeners(0);

  constructor(private readonly platform: string) {}

  changed() {
    this.bus.emit('change');
  }

  record(entry) {
    this.sent.push(entry);
    this.changed();
    return entry;
  }

  async until(find, what: string, ms = 15_000) {
    const signal = AbortSignal.timeout(ms);
    for (let found = find(); ; found = find()) {
      if (found) return found;
      await once(this.bus, 'change', { signal }).catch(() => {
        throw new Error(`${this.platform}: no ${what} in ${ms} ms. Violations: [${this.violations}]`);
      });
    }
  }

  /** Follows the replies to one event. A plain API call names no event, so all that come after it count. */
  follow(id: string) {
    const from = this.sent.length;
    const seen = new Set();
    const replies = () => this.sent.slice(from).filter((entry) => (entry.turn ?? id) === id);
    const next = async (match = (_entry) => true) => {
      const entry = await this.until(() => replies().find((one) => !seen.has(one) && match(one)), 'reply');
      seen.add(entry);
      return entry;
    };
    return { replies, next };
  }

  async acknowledgement(turn) {
    return this.until(() => turn.ack, 'acknowledgement', ACK_DEADLINE_MS).catch(() => {
      this.violations.push(`no acknowledgement within ${ACK_DEADLINE_MS} ms`);
      return { ackMs: null };
    });
  }
}

/** Collects the lengths that are over their limit. */
export function limitChecker() {
  const found: string[] = [];
  const max = (what: string, value, limit: number) => {
    if (value?.length > limit) found.push(`${what}: ${value.length} > ${limit}`);
  };
  return { found, max };
}

/** HTTP and WebSocket on one loopback port. `route` answers with `[status, body, headers]`. */
export async function startServer(route, ledger: Ledger) {
  const server = createServer(async (request, response) => {
    const [status, body, headers] = await route(request).catch((error) => {
      if (error.code !== 'ECONNRESET') ledger.violations.push(`${request.url}: ${error.message}`);
      return [400, {}];
    });
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    response.writeHead(status, { ...(isJson && { 'content-type': 'application/json' }), ...headers });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  const sockets = new WebSocketServer({ server });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const dropSockets = () => {
    for (const socket of sockets.clients) socket.terminate();
  };
  const close = async () => {
    dropSockets();
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, sockets, dropSockets, close };
}

export function formOf(raw: Buffer, contentType: string) {
  return new Response(raw, { headers: { 'content-type': contentType } }).formData();
}
