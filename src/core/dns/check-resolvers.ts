import type { Services } from '../services.js';
import { interpret } from './answer.js';
import { ROOT } from './names.js';
import { resolverOf } from './resolver.js';

export type ResolverCheck = {
  server: string;
  source: 'NETDESK_DNS_SERVERS' | 'system';
  /** The response code, or `TIMEOUT`. A server that holds only its own zones is alive, and says `REFUSED`. */
  status: string;
  timeMs: number | null;
  /** A sentence, or `null` for a server that works. */
  problem: string | null;
};

/** Asks each configured resolver for the root's name servers, past the cache. Takes five seconds at worst. */
export async function checkResolvers(services: Services, signal: AbortSignal): Promise<ResolverCheck[]> {
  const resolver = services.use(resolverOf);
  const source = services.settings.NETDESK_DNS_SERVERS.length > 0 ? 'NETDESK_DNS_SERVERS' : 'system';
  const question = { name: ROOT, type: 'NS' };
  const checks = (await resolver.setup()).servers.map(async (one): Promise<ResolverCheck> => {
    const exchange = await resolver.client.ask([one], question, { recursive: true, signal });
    const { server, status, timeMs, problem } = interpret(question, exchange);
    return { server, source, status, timeMs, problem };
  });
  return Promise.all(checks);
}
