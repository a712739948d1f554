import { actionOf, type ListAction } from './list.js';
import { isAddressLike, isShortAddress } from './words.js';

export const ANY = 'any';

export type Side = 'source' | 'destination';

/** One line of an access list, a prefix list or a firewall. A side holds values, `ANY`, or the name of an object. */
export interface Rule extends Readonly<Record<Side, readonly string[]>> {
  readonly action: ListAction;
  /** The words before the action, which name the list and the entry. */
  readonly name: string;
  /** It also has a protocol, a port or a range of prefix lengths. */
  readonly hasConditions: boolean;
}

// " 10 permit 10.0.0.0/8", "Allow from 10.0.0.0/8" or "block in from 10.0.0.0/8", but no later cell of a sheet
const ACTION_FIRST =
  /^\s*(?:[^\s,;|"]+ +){0,12}?(?:permit|deny|allow|[AD](?:llow|eny) from|(?:pass|block) (?:in|out)) (?!\S*,\d+\.)/;
// -A INPUT -s 10.0.0.0/8 -j DROP
const ACTION_LAST = /\s-j (?:ACCEPT|DROP|REJECT)\b/;
// 10.0.0.0/8, 10.1.0.0/16 and 10.2.0.0/16
const ENUMERATION = /\d(?:, ?| and )\d/;
const ANY_WORDS = new Set([ANY, 'any4', 'any6', 'all']);
const OBJECT_WORDS = new Set(['object', 'object-group', 'addrgroup', 'net-group', 'fqdn', 'interface']);
const CONDITION_WORDS = new Set(
  'tcp udp icmp eq neq gt lt range ge le port greater-equal less-equal -p --dport'.split(' '),
);
const SIDE_WORDS: ReadonlyMap<string, Side> = new Map([
  ...['-s', '--source', '--src-range', 'source', 'from'].map((word) => [word, 'source'] as const),
  ...['-d', '--destination', '--dst-range', 'destination', 'to'].map((word) => [word, 'destination'] as const),
]);
const KEYWORDS = new Set(
  'ip ipv4 ipv6 access-list prefix-list ip-prefix extended standard sudo iptables ufw -A -I'.split(' '),
);

export function looksLikeRule(text: string): boolean {
  const [start] = ACTION_FIRST.exec(text) ?? [];
  return start === undefined ? ACTION_LAST.test(text) : !start.split(' ').some(isAddressLike);
}

/** `undefined` for a line that names no addresses, as where "allow" is only a word in a sentence. */
export function readRule(text: string, words: readonly string[]): Rule | undefined {
  const isIptables = ACTION_LAST.test(text);
  const at = isIptables ? words.lastIndexOf('-j') + 1 : actionIndex(words);
  const action = actionOf(words[at] ?? '');
  const rest = isIptables ? words : words.slice(at + 1);
  // Only in a router's access list does the place of an address say which side it is.
  const isByPlace = !isIptables && words[at] !== 'allow' && !ENUMERATION.test(text);
  const { source, destination } = sidesOf(rest, isByPlace);
  if (!action || source.length + destination.length === 0) return undefined;
  return {
    action,
    name: isIptables
      ? ''
      : words
          .slice(0, at)
          .filter((word) => !KEYWORDS.has(word))
          .join(' '),
    source: source.length > 0 ? source : [ANY],
    destination: destination.length > 0 ? destination : [ANY],
    hasConditions: rest.some((word) => CONDITION_WORDS.has(word)),
  };
}

/** A list may itself be named BLOCK or ALLOW, so a router's own words come first. */
function actionIndex(words: readonly string[]): number {
  const index = words.findIndex((word) => word === 'permit' || word === 'deny');
  return index >= 0 ? index : words.findIndex((word) => actionOf(word));
}

/** The source and then the destination, unless a word such as `-d` says which it is. */
function sidesOf(words: readonly string[], isByPlace: boolean): Record<Side, string[]> {
  const sides: Record<Side, string[]> = { source: [], destination: [] };
  let named: Side | undefined;
  for (const [index, word] of words.entries()) {
    const before = words[index - 1] ?? '';
    named = SIDE_WORDS.get(before) ?? named;
    const value = OBJECT_WORDS.has(before) ? `${before} ${word}` : addressIn(word, before);
    if (value === undefined) continue;
    const side = named ?? (isByPlace && sides.source.length > 0 ? 'destination' : 'source');
    // A router's rule has one value a side. A later address is a next hop.
    const isFull = !named && isByPlace && sides[side].length > 0;
    if (!isFull) sides[side].push(value);
  }
  // In "allow all of 10.0.0.0/8" the word "all" is no address.
  const withoutAny = (values: string[]): string[] => (values.length > 1 ? values.filter((one) => one !== ANY) : values);
  return { source: withoutAny(sides.source), destination: withoutAny(sides.destination) };
}

function addressIn(word: string, before: string): string | undefined {
  if (ANY_WORDS.has(word)) return ANY;
  // Huawei writes the wildcard of one host as 0, which stays a word of its own.
  return isAddressLike(word) || isShortAddress(word) || before === 'host' ? word : undefined;
}
