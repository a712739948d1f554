import { setMaxListeners } from 'node:events';
import { formatBlock } from '../address/block.js';
import { type DnsServer, formatDnsServer, overTcp } from '../address/dns-server.js';
import type { Services } from '../services.js';
import { cacheOf } from '../store/cache.js';
import { answerSchema, blankAnswer, type DnsAnswer, interpret, lifetimeSeconds, negativeTtlOf } from './answer.js';
import { DnsClient, serverKey } from './client.js';
import { STOPPED } from './exchange.js';
import { type DnsSetup, NO_SEARCH, readSystemSetup } from './system.js';
import type { DnsQuestion, DnsRecord, QueryFlags } from './wire/message.js';

/** How soon a change to resolv.conf or the hosts file is noticed. */
const SETUP_KEPT_MS = 5000;

export interface LookupOptions {
  readonly signal: AbortSignal;
  /** In place of the configured ones. They must have passed the target policy. */
  readonly servers?: readonly DnsServer[];
  readonly fresh?: boolean;
  readonly tcp?: boolean;
  /** Asks only for what the server already holds, or for a referral. */
  readonly noRecurse?: boolean;
  readonly flags?: QueryFlags;
  /** For timing a lookup: see `ExchangeOptions`. */
  readonly onTraffic?: () => void;
}

/** An answer and how old it is. Its TTLs are what is left of them. */
export type Lookup = DnsAnswer & {
  cached: boolean;
  ageSeconds: number | null;
  /** For a negative answer, how many more seconds a resolver may keep it. */
  negativeTtl: number | null;
};

export function resolverOf(services: Services): Resolver {
  return new Resolver(services);
}

export function uncached(answer: DnsAnswer): Lookup {
  return { ...answer, cached: false, ageSeconds: null, negativeTtl: answer.soa && negativeTtlOf(answer.soa) };
}

/** Asks questions through the cache. A query's socket ends with the query, so there is nothing to close. */
export class Resolver {
  readonly client = new DnsClient();
  private system?: { readonly setup: Promise<DnsSetup>; readonly readAt: number };

  constructor(private readonly services: Services) {}

  /** The search list and the hosts file belong to the system's resolvers, and apply only with them. */
  async setup(): Promise<DnsSetup> {
    const servers = this.services.settings.NETDESK_DNS_SERVERS;
    if (servers.length > 0) return { servers, ...NO_SEARCH, hosts: [] };
    if (!this.system || performance.now() - this.system.readAt > SETUP_KEPT_MS) {
      this.system = { setup: readSystemSetup(), readAt: performance.now() };
    }
    return this.system.setup;
  }

  /** A failure is an answer too, and so is being stopped. */
  async ask(question: DnsQuestion, options: LookupOptions): Promise<Lookup> {
    const { signal, fresh, tcp, noRecurse, flags, onTraffic } = options;
    const chosen = options.servers ?? (await this.setup()).servers;
    const servers = tcp ? chosen.map(overTcp) : chosen;
    // These ask which server answers now, or what it holds now.
    const isAboutServer = noRecurse || flags?.nsid || question.class === 'CH';
    setMaxListeners(0, signal);
    try {
      const { value, ageMs } = await this.services.use(cacheOf).remember({
        key: cacheKey(servers, question, options),
        schema: answerSchema,
        fresh,
        signal,
        ask: async (shared) => {
          const exchange = await this.client.ask(servers, question, {
            recursive: !noRecurse,
            flags,
            onTraffic,
            signal: shared,
          });
          return interpret(question, exchange, noRecurse);
        },
        ttlMs: (answer) => (isAboutServer ? 0 : lifetimeSeconds(answer) * 1000),
      });
      return ageMs === null ? uncached(value) : aged(value, Math.floor(ageMs / 1000));
    } catch (error) {
      if (error !== signal.reason) throw error;
      const [server = ''] = servers.map(formatDnsServer);
      return uncached({ ...blankAnswer(question, server), problem: `The DNS server ${server} ${STOPPED}.` });
    }
  }
}

/** A plain query has the key that every version of netdesk gives it. Anything else adds a word. */
function cacheKey(servers: readonly DnsServer[], question: DnsQuestion, { noRecurse, flags }: LookupOptions): string {
  const words = [
    servers.map(serverKey).join(','),
    question.name,
    question.type,
    question.class !== 'IN' && question.class,
    noRecurse && 'no-recurse',
    flags?.dnssec && 'dnssec',
    flags?.checkingDisabled && 'cd',
    flags?.nsid && 'nsid',
    flags?.subnet && `subnet=${formatBlock(flags.subnet)}`,
  ];
  return `dns:${words.filter(Boolean).join(' ')}`;
}

function aged(answer: DnsAnswer, ageSeconds: number): Lookup {
  const age = (record: DnsRecord): DnsRecord => ({ ...record, ttl: Math.max(0, record.ttl - ageSeconds) });
  const { records, soa, authority, additional } = answer;
  return {
    ...answer,
    records: records.map(age),
    soa: soa && age(soa),
    authority: authority.map(age),
    additional: additional.map(age),
    cached: true,
    ageSeconds,
    negativeTtl: soa && negativeTtlOf(soa) - ageSeconds,
  };
}
