import type { Comparison, NameServerLists } from '../../core/dns/compare.js';
import { ROOT } from '../../core/dns/names.js';
import { listOf } from '../../core/words.js';

/** Whose NS records name a server. */
export type ListedBy = 'both' | 'parent' | 'zone' | 'neither';

/** `null` where one of the two lists is unknown. */
export function listedBy(host: string, { parent, zone }: NameServerLists): ListedBy | null {
  if (!parent || !zone) return null;
  if (parent.includes(host)) return zone.includes(host) ? 'both' : 'parent';
  return zone.includes(host) ? 'zone' : 'neither';
}

/** Where the parent zone and the zone disagree on who serves it. */
export function mismatchSentences({ nameServers: { parent, zone }, wrongGlue }: Comparison): string[] {
  const [onlyParent, onlyZone] =
    parent && zone
      ? [parent.filter((host) => !zone.includes(host)), zone.filter((host) => !parent.includes(host))]
      : [[], []];
  return [
    onlyParent.length > 0 &&
      `Only the parent zone lists ${listOf(onlyParent)}. Resolvers follow that list too: correct it at the registrar or in the parent zone.`,
    onlyZone.length > 0 && `Only the zone itself lists ${listOf(onlyZone)}; the parent zone does not.`,
    ...wrongGlue.map(
      ({ host, address }) => `The parent zone gives ${address} for ${host} (glue), but that is not its address.`,
    ),
  ].filter((sentence) => sentence !== false);
}

export function delegationSentences(comparison: Comparison): string[] {
  const { zone, nameServers } = comparison;
  const isParentUnknown = zone !== null && zone !== ROOT && !nameServers.parent;
  return isParentUnknown
    ? ["The parent zone's list of name servers could not be read, so it was not compared."]
    : mismatchSentences(comparison);
}
