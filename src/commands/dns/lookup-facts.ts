import { formatBlock } from '../../core/address/block.js';
import { HOSTS_FILE } from '../../core/dns/addresses.js';
import type { Lookup } from '../../core/dns/resolver.js';
import type { QueryFlags } from '../../core/dns/wire/message.js';
import { formatDuration } from '../../core/words.js';

export function aliasChain(lookups: readonly Lookup[]): string | undefined {
  const lookup = lookups.find(({ aliases }) => aliases.length > 0);
  return lookup && [lookup.name, ...lookup.aliases].join(' → ');
}

/** Who answered and how, and what became of each flag that was set. */
export function sourceFacts(lookups: readonly Lookup[], flags: QueryFlags): Record<string, string | false | undefined> {
  const replied = lookups.filter(({ status }) => status !== 'TIMEOUT');
  const fromNetwork = replied.filter(({ server }) => server !== HOSTS_FILE);
  const ages = replied.flatMap(({ ageSeconds }) => ageSeconds ?? []);
  const times = replied.flatMap(({ cached, timeMs }) => (cached ? [] : (timeMs ?? [])));
  const isAuthoritative = fromNetwork.length > 0 && fromNetwork.every(({ authoritative }) => authoritative);
  const traits = [
    ages.length > 0 && `${times.length > 0 ? 'partly ' : ''}cached, ${formatDuration(Math.max(...ages))} old`,
    times.length > 0 && `${Math.max(...times)} ms`,
    fromNetwork.some(({ transport }) => transport === 'tcp') && 'over TCP',
    isAuthoritative && 'authoritative',
  ];
  return {
    Server: [...new Set(replied.map(({ server }) => server))].join(', '),
    Answer: traits.filter(Boolean).join(', '),
    ...(fromNetwork.length > 0 && flagFacts(fromNetwork, flags)),
  };
}

function flagFacts(lookups: readonly Lookup[], flags: QueryFlags): Record<string, string | false | undefined> {
  const ids = [...new Set(lookups.flatMap(({ nsid }) => nsid ?? []))];
  const scopes = lookups.flatMap(({ subnetScope }) => subnetScope ?? []);
  const scope = scopes.length > 0 ? `the answer holds for /${Math.max(...scopes)}` : 'which the server did not confirm';
  return {
    DNSSEC: dnssecFact(lookups, flags),
    NSID: flags.nsid && (ids.join(', ') || 'none was sent'),
    Subnet: flags.subnet && `${formatBlock(flags.subnet)}, ${scope}`,
  };
}

function dnssecFact(lookups: readonly Lookup[], { dnssec, checkingDisabled }: QueryFlags): string | undefined {
  if (lookups.every(({ authenticated }) => authenticated)) return 'validated by the server';
  if (checkingDisabled) return 'not checked, as --cd asks';
  if (!dnssec || lookups.some(({ problem }) => problem)) return undefined;
  const isSigned = lookups.some(({ records, authority }) =>
    [...records, ...authority].some(({ type }) => type === 'RRSIG'),
  );
  return isSigned ? 'signed, but not validated by the server' : 'no signatures were sent';
}
