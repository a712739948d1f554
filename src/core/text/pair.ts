import { readHostName } from '../address/host-name.js';
import { formatIp, readIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { quote } from '../words.js';

export type Pairing = { ip: string | null; host: string | null };

export interface Paired {
  readonly rows: readonly Pairing[];
  /** The lengths of the two lists, gaps included. */
  readonly addresses: number;
  readonly hosts: number;
  readonly unparsedLines: number;
}

type Kind = 'ip' | 'host';
/** `null` is a gap. */
type Item = string | null;

/** "IPs:", `"hostnames":`, "$hosts =". An IPv6 address has no space after its colons, and more than one of them. */
const LABEL =
  /(?<=^|[\s,;{])["'$]?(\p{L}[\p{L}\d_-]{0,30}(?: (?:address|name)\p{L}*)?)["']? ?(?:=|:(?![\da-f]{0,4}:))/giu;
const LABEL_WORDS = /^(?:ips?|ipv[46]|(?:ip[ _-]?)?address(?:es)?|host[ _-]?names?|hosts?|names?|fqdns?)$/i;
const GAP = /^(?:|-|\?|null|none|nil|n\/a)$/i;

/** Lines up a list of addresses with a list of names by position. Either may come first. */
export function pair(text: string): Paired {
  const lists: Record<Kind, Item[]> = { ip: [], host: [] };
  const straight = text.replace(/[“”„]/g, '"').replace(/[‘’]/g, "'");
  let kind: Kind | undefined;
  let labelled: Kind | undefined;
  let gaps: Item[] = [];
  let unparsedLines = 0;
  for (const line of straight.replace(LABEL, '\n$1:\n').split('\n')) {
    const label = /^([^:]+):$/.exec(line)?.[1] ?? (LABEL_WORDS.test(line.trim()) ? line.trim() : undefined);
    if (label !== undefined) {
      if (kind) lists[kind] = lists[kind].concat(gaps);
      [kind, gaps] = [undefined, []];
      labelled = /ip|addr/i.test(label) ? 'ip' : /host|name/i.test(label) ? 'host' : undefined;
      continue;
    }
    const items = itemsOf(line);
    if (items.some((item) => item?.includes(' ')) || isSentence(line, items)) {
      unparsedLines++;
      continue;
    }
    const first = items.find((item) => item !== null);
    // A gap on a line of its own belongs to the list above it, or at the very start to the one below.
    const lineKind = first ? kindOf(first) : (kind ?? labelled);
    if (!lineKind) {
      gaps = gaps.concat(items);
      continue;
    }
    kind = lineKind;
    for (const item of [...gaps.splice(0), ...items]) {
      if (item !== null) kind = kindOf(item);
      lists[kind].push(item === null ? null : canonical(item, kind));
    }
  }
  const { ip: addresses, host: hosts } = lists;
  if (addresses.length === 0 || hosts.length === 0) {
    const absent = addresses.length === 0 ? 'addresses' : 'host names';
    throw new NetdeskError(
      'invalid',
      `pair needs a list of addresses and a list of host names, and found no ${absent}.`,
    );
  }
  const length = Math.max(addresses.length, hosts.length);
  const rows = Array.from({ length }, (_, index) => ({ ip: addresses[index] ?? null, host: hosts[index] ?? null }));
  return { rows, addresses: addresses.length, hosts: hosts.length, unparsedLines };
}

function itemsOf(line: string): Item[] {
  const bare = line
    .trim()
    .replace(/^(?:@?[[({]\s*)+|^[-*•] +(?=\S)/, '')
    .replace(/[\])}]{1,3}[,;]?$/, '')
    .trim();
  if (bare === '') return [];
  // A list that goes on in the next line ends in a comma, which is no gap.
  const cells = /[,;|\t]/.test(bare) ? bare.replace(/[,;]$/, '').split(/[,;|\t]/) : (bare.match(/"[^"]*"|\S+/g) ?? []);
  return cells
    .map((cell) =>
      cell
        .trim()
        .replace(/^(["'`])(.*)\1$/, '$2')
        .trim(),
    )
    .map((cell) => (GAP.test(cell) ? null : cell));
}

function kindOf(item: string): Kind {
  return /^[\d.]+$|:/.test(item) ? 'ip' : 'host';
}

/** Bare words with spaces between them are talk, unless each has a dot, a digit or a hyphen as host names do. */
function isSentence(line: string, items: readonly Item[]): boolean {
  const plain = items.filter((item) => item !== null && /^\p{L}+[.!?]?$/u.test(item));
  return !/[,;|\t"]/.test(line) && items.length > 1 && plain.length > items.length / 2;
}

function canonical(item: string, kind: Kind): string {
  const reading = kind === 'ip' ? readIp(item) : readHostName(item, { dnsLabels: true });
  if (typeof reading !== 'string') return 'name' in reading ? reading.name : formatIp(reading);
  throw new NetdeskError(
    'invalid',
    `${quote(item)} is not ${kind === 'ip' ? 'an IP address' : 'a host name'}: ${reading}.`,
  );
}
