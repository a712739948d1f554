import { formatDnsServer, plainServer } from '../address/dns-server.js';
import { formatIp, type Ip } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { hasRouteTo } from '../local-network.js';
import { permit } from '../policy/targets.js';
import { firstWithRoute } from './addresses.js';
import type { Resolver } from './resolver.js';
import { askForView, referenceOf, type ServerView } from './server-view.js';
import { type FoundZone, ZoneFinder, type ZoneOptions } from './zone-finder.js';

export const MAX_NAME_SERVERS = 13;

/** The name servers as the parent zone lists them, and as the zone itself does. `null` where that is unknown. */
export type NameServerLists = { parent: string[] | null; zone: string[] | null };

export interface Comparison {
  readonly zone: string | null;
  readonly views: readonly ServerView[];
  readonly nameServers: NameServerLists;
  /** Addresses that the parent zone gives for a name server, and that are not that server's own. */
  readonly wrongGlue: readonly { readonly host: string; readonly address: string }[];
  /** Name servers past the limit. */
  readonly leftOut: number;
  /** Why the zone's own servers are unknown. */
  readonly error?: NetdeskError;
}

/** Asks every name server that the zone or its parent lists, and each resolver, the same questions, past the cache. */
export async function compare(
  resolver: Resolver,
  name: string,
  types: readonly string[],
  options: ZoneOptions,
): Promise<Comparison> {
  const configured = (await resolver.setup()).servers;
  const finder = new ZoneFinder(resolver, { ...options, servers: [...(options.servers ?? []), ...configured] });
  const found = await finder.find(name, types);
  const request = { ...options, name, types, zone: found instanceof NetdeskError ? null : found.zone };
  const resolverViews = Promise.all(
    (options.servers ?? configured).map((server) =>
      askForView(resolver.client, { role: 'resolver', label: formatDnsServer(server), server }, request),
    ),
  );
  if (found instanceof NetdeskError) {
    const nameServers = { parent: null, zone: null };
    return { zone: null, views: await resolverViews, nameServers, wrongGlue: [], leftOut: 0, error: found };
  }

  const viewAt = async (host: string, ip: Ip | NetdeskError): Promise<ServerView> => {
    const permitted = ip instanceof NetdeskError ? ip : await orError(() => permit(ip, options.policy, host));
    if (permitted instanceof NetdeskError) return unknownView(host, permitted);
    const server = plainServer({ host, ip: permitted });
    return askForView(resolver.client, { role: 'authoritative', label: host, server }, request);
  };
  const wrongGlue: Comparison['wrongGlue'][number][] = [];
  const asked = new Set<string>();
  const viewsOf = async (hosts: readonly string[]): Promise<ServerView[]> => {
    const fresh = [...new Set(hosts)].filter((host) => !asked.has(host)).slice(0, MAX_NAME_SERVERS - asked.size);
    for (const host of fresh) asked.add(host);
    const all = fresh.map(async (host) => {
      const { main, strayGlue } = await addressesToAsk(finder, found, host);
      if (strayGlue) wrongGlue.push({ host, address: formatIp(strayGlue) });
      return Promise.all([main, ...(strayGlue ? [strayGlue] : [])].map((ip) => viewAt(host, ip)));
    });
    return (await Promise.all(all)).flat();
  };

  const parent = found.delegated ? [...new Set(found.delegated.map(({ host }) => host))] : null;
  const known = [...found.resolverHosts, ...(parent ?? [])];
  const first = await viewsOf(known);
  // The resolver's list may be old, so the servers' own lists are followed too.
  const listed = first.flatMap(({ nameServers }) => nameServers);
  const own = [...first, ...(await viewsOf(listed))].toSorted(
    (a, b) => Number(a.server > b.server) - Number(a.server < b.server),
  );
  const newest = referenceOf(own)?.nameServers ?? [];
  return {
    zone: found.zone,
    views: [...own, ...(await resolverViews)],
    nameServers: { parent, zone: newest.length > 0 ? [...newest] : null },
    wrongGlue,
    leftOut: new Set([...known, ...listed]).size - asked.size,
  };
}

/** A server is asked at one of its own addresses. Resolvers also use the parent's glue, so other glue is asked too. */
async function addressesToAsk(
  finder: ZoneFinder,
  found: FoundZone,
  host: string,
): Promise<{ main: Ip | NetdeskError; strayGlue?: Ip }> {
  const glue = (found.delegated ?? []).flatMap((server) => (server.host === host && server.ip) || []);
  const own = await orError(() => finder.addressesOf(host, found));
  if (own instanceof NetdeskError) return { main: (await firstWithRoute(glue)) ?? own };
  const stray = glue.find((ip) => !own.some((one) => formatIp(one) === formatIp(ip)));
  const main = (await firstWithRoute(own)) ?? own[0] ?? new NetdeskError('failed', `${host} has no address.`);
  return { main, strayGlue: stray && (await hasRouteTo(stray)) ? stray : undefined };
}

function unknownView(host: string, error: NetdeskError): ServerView {
  return { role: 'authoritative', server: host, address: null, serial: null, nameServers: [], answers: [], error };
}

async function orError<T>(work: () => T | Promise<T>): Promise<T | NetdeskError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof NetdeskError) return error;
    throw error;
  }
}
