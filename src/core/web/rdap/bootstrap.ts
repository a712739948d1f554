import * as z from 'zod';
import { containsBlock, tryParseBlock } from '../../address/block.js';
import { isWithin } from '../../dns/names.js';
import type { RdapQuery } from './query.js';

/** RFC 9224: for each registry, what it is in charge of and its URLs. */
export const registriesSchema = z.array(z.tuple([z.array(z.string()), z.array(z.string())]));

export type Registries = z.output<typeof registriesSchema>;

/** `undefined` if this is no bootstrap file. One damaged entry does not spoil the others. */
export function readBootstrap(json: unknown): Registries | undefined {
  const entries = z.object({ services: z.array(z.unknown()) }).safeParse(json).data?.services;
  return entries?.map((entry) => registriesSchema.element.safeParse(entry).data).filter((entry) => entry !== undefined);
}

export function bootstrapFileOf(query: RdapQuery): string {
  if (query.kind === 'network') return `ipv${query.block.version}.json`;
  return query.kind === 'as' ? 'asn.json' : 'dns.json';
}

/** The base URL of the registry with the most specific entry for the query. HTTPS is preferred. */
export function findRegistry(registries: Registries, query: RdapQuery): URL | undefined {
  const matches = registries.flatMap(([entries, urls]) =>
    entries.flatMap((entry) => {
      const rank = specificityOf(entry, query);
      return rank === undefined ? [] : [{ rank, urls }];
    }),
  );
  const bases = matches.toSorted((a, b) => b.rank - a.rank)[0]?.urls.flatMap(folderUrlOf) ?? [];
  return bases.find(({ protocol }) => protocol === 'https:') ?? bases.find(({ protocol }) => protocol === 'http:');
}

/** With the final slash that makes a path resolve inside it. Empty for text that is no URL. */
export function folderUrlOf(text: string): URL[] {
  return URL.canParse(text) ? [new URL(text.endsWith('/') ? text : `${text}/`)] : [];
}

/** `undefined` if the entry does not hold the query. Entries look like "com", "1.0.0.0/8" and "1877-1901". */
function specificityOf(entry: string, query: RdapQuery): number | undefined {
  if (query.kind === 'domain') return entry && isWithin(query.text, entry.toLowerCase()) ? entry.length : undefined;
  if (query.kind === 'network') {
    const block = tryParseBlock(entry);
    return block && containsBlock(block, query.block) ? block.prefix : undefined;
  }
  const [first = Number.NaN, last = first] = entry.split('-').map(Number);
  return first <= query.number && query.number <= last ? first - last : undefined;
}
