import { setMaxListeners } from 'node:events';
import type { DnsServer } from '../address/dns-server.js';
import { socketAddressOf } from '../address/socket-address.js';
import { type Exchange, type ExchangeOptions, exchange } from './exchange.js';
import type { DnsQuestion } from './wire/message.js';

/** How long each server has to answer, in the first round and in the second. */
const TIMEOUTS_MS = [2000, 3000] as const;
const SILENCE_REMEMBERED_MS = 30_000;

/** Tells apart two servers that have one name. */
export function serverKey({ transport, host, ip, port, path = '' }: DnsServer): string {
  return `${transport}://${host}@${ip ? socketAddressOf(ip) : ''}:${port}${path}`;
}

/** Whether the server said what there is, as opposed to failing. */
export function isConclusive(status: string): boolean {
  return status === 'NOERROR' || status === 'NXDOMAIN';
}

/** Tries servers in turn until one gives a conclusive reply. */
export class DnsClient {
  /** These are tried last, so that one dead server does not slow every lookup. */
  private readonly recentlySilent = new Set<string>();

  /** The conclusive exchange, or else the one that says most. `servers` must not be empty. */
  async ask(
    servers: readonly DnsServer[],
    question: DnsQuestion,
    options: Omit<ExchangeOptions, 'timeoutMs'>,
  ): Promise<Exchange> {
    setMaxListeners(0, options.signal);
    const rank = (server: DnsServer): number => Number(this.recentlySilent.has(serverKey(server)));
    const failures: Exchange[] = [];
    let candidates = servers.toSorted((a, b) => rank(a) - rank(b));
    for (const timeoutMs of TIMEOUTS_MS) {
      const silent: DnsServer[] = [];
      for (const server of candidates) {
        const result = await exchange(server, question, { ...options, timeoutMs });
        if ('message' in result && isConclusive(result.message.status)) return result;
        failures.push(result);
        if ('message' in result || !result.silent) continue;
        silent.push(server);
        this.rememberSilence(server);
      }
      candidates = silent;
    }
    return failures.reduce((best, next) => ('message' in next && !('message' in best) ? next : best));
  }

  private rememberSilence(server: DnsServer): void {
    const key = serverKey(server);
    if (this.recentlySilent.has(key)) return;
    this.recentlySilent.add(key);
    setTimeout(() => this.recentlySilent.delete(key), SILENCE_REMEMBERED_MS).unref();
  }
}
