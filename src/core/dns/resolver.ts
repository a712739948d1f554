import { setMaxListeners } from 'node:events';
import { type DnsServer, formatDnsServer, overTcp } from '../address/dns-server.js';
import type { Services } from '../services.js';
import { cacheOf } from '../store/cache.js';
import { answerSchema, blankAnswer, type DnsAnswer, interpret, lifetimeSeconds } from './answer.js';
import { DnsClient, serverKey } from './client.js';
import { STOPPED } from './exchange.js';
import { type DnsSetup, readSystemSetup } from './system.js';
import type { DnsQuestion, DnsRecord } from './wire/message.js';

/** How soon a change to resolv.conf or the hosts file is noticed. */
const SETUP_KEPT_MS = 5000;

export interface LookupOptions {
  readonly signal: AbortSignal;
  /** In place of the configured ones. They must have passed the target policy. */
  readonly servers?: readonly DnsServer[];
  readonly fresh?: boolean;
  readonly tcp?: boolean;
}

/** An answer and how old it is. Its TTLs are what is left of them. */
export type Lookup = DnsAnswer & { cached: boolean; ageSeconds: number | null };

export function resolverOf(services: Services): Resolver {
  return new Resolver(services);
}

export function uncached(answer: DnsAnswer): Lookup {
  return { ...answer, cached: false, ageSeconds: null };
}

/** Asks questions through the cache. A query's socket ends with the query, so there is nothing to close. */
export class Resolver {
  readonly client = new DnsClient();
  private system?: { readonly setup: Promise<DnsSetup>; readonly readAt: number };

  constructor(private readonly services: Services) {}

  /** The search list and the hosts file belong to the system's resolvers, and apply only with them. */
  async setup(): Promise<DnsSetup> {
    const servers = this.services.settings.NETDESK_DNS_SERVERS;
    if (servers.length > 0) return { servers, search: [], hosts: [] };
    if (!this.system || performance.now() - this.system.readAt > SETUP_KEPT_MS) {
      this.system = { setup: readSystemSetup(), readAt: performance.now() };
    }
    return this.system.setup;
  }

  /** A failure is an answer too, and so is being stopped. */
  async ask(question: DnsQuestion, { signal, fresh, tcp, ...options }: LookupOptions): Promise<Lookup> {
    const chosen = options.servers ?? (await this.setup()).servers;
    const servers = tcp ? chosen.map(overTcp) : chosen;
    setMaxListeners(0, signal);
    try {
      const { value, ageMs } = await this.services.use(cacheOf).remember({
        key: `dns:${servers.map(serverKey).join(',')} ${question.name} ${question.type}`,
        schema: answerSchema,
        fresh,
        signal,
        ask: async (shared) =>
          interpret(question, await this.client.ask(servers, question, { recursive: true, signal: shared })),
        ttlMs: (answer) => lifetimeSeconds(answer) * 1000,
      });
      return ageMs === null ? uncached(value) : aged(value, Math.floor(ageMs / 1000));
    } catch (error) {
      if (error !== signal.reason) throw error;
      const [server = ''] = servers.map(formatDnsServer);
      return uncached({ ...blankAnswer(question, server), problem: `The DNS server ${server} ${STOPPED}.` });
    }
  }
}

function aged(answer: DnsAnswer, ageSeconds: number): Lookup {
  const age = (record: DnsRecord): DnsRecord => ({ ...record, ttl: record.ttl - ageSeconds });
  return { ...answer, records: answer.records.map(age), soa: answer.soa && age(answer.soa), cached: true, ageSeconds };
}
