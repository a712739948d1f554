import { type Action, actionOf } from './list.js';
import { isAddressLike, isShortAddress } from './words.js';

export const ANY = 'any';

/** One line of an access list, a prefix list or a firewall. A side is a value, `ANY`, or the name of an object. */
export interface Rule {
  readonly action: Action;
  /** The words before the action, which name the list and the entry. */
  readonly name: string;
  readonly source: string;
  readonly destination: string;
  /** It also has a protocol, a port or a range of prefix lengths. */
  readonly hasConditions: boolean;
}

// " 10 permit 10.0.0.0/8", "allow 10.0.0.0/8;" or "-A INPUT -s 10.0.0.0/8 -j DROP"
const RULE = /(?:^| )(?:permit|deny|allow) |\s-j (?:ACCEPT|DROP|REJECT)\b/;
// access-list 10 remark allow the office
const REMARK = /^(?:\S+ +){0,5}?(?:remark|description)\s/;
const ANY_WORDS = new Set(['any', 'any4', 'any6', 'all', '0.0.0.0/0', '::/0']);
const OBJECT_WORDS = new Set(['object', 'object-group', 'addrgroup', 'net-group', 'fqdn', 'interface']);
const CONDITION_WORDS = new Set(
  'tcp udp icmp eq neq gt lt range ge le port greater-equal less-equal -p --dport'.split(' '),
);
const SIDE_WORDS: ReadonlyMap<string, 0 | 1> = new Map([
  ...['-s', '--source', 'source', 'from'].map((word) => [word, 0] as const),
  ...['-d', '--destination', 'destination', 'to'].map((word) => [word, 1] as const),
]);
const KEYWORDS = new Set(
  'ip ipv4 ipv6 access-list prefix-list ip-prefix extended standard sudo iptables ufw -A -I'.split(' '),
);

export function isRemark(text: string): boolean {
  return REMARK.test(text.trimStart());
}

export function looksLikeRule(text: string): boolean {
  return RULE.test(text);
}

/** `undefined` for a line whose "allow" is only a word in a sentence. */
export function readRule(words: readonly string[]): Rule | undefined {
  const at = words.findIndex((word) => actionOf(word));
  const action = actionOf(words[at] ?? '');
  const isIptables = words[at - 1] === '-j';
  const rest = isIptables ? words : words.slice(at + 1);
  const sides = sidesOf(rest);
  if (!action || (sides.length === 0 && !isIptables)) return undefined;
  const [source = ANY, destination = ANY] = sides;
  const name = isIptables ? [] : words.slice(0, at).filter((word) => !KEYWORDS.has(word));
  const hasConditions = rest.some((word) => CONDITION_WORDS.has(word));
  return { action, name: name.join(' '), source, destination, hasConditions };
}

/** The source and then the destination, unless a word such as `-d` says which it is. */
function sidesOf(words: readonly string[]): (string | undefined)[] {
  const sides: (string | undefined)[] = [];
  for (const [index, word] of words.entries()) {
    const before = words[index - 1] ?? '';
    const side = OBJECT_WORDS.has(before) ? `${before} ${word}` : addressIn(word, before);
    const place = SIDE_WORDS.get(before) ?? sides.length;
    if (side !== undefined && place < 2) sides[place] = side;
  }
  return sides;
}

function addressIn(word: string, before: string): string | undefined {
  if (ANY_WORDS.has(word)) return word.includes('/') ? word : ANY;
  // Huawei writes the wildcard of one host as 0, which stays a word of its own.
  return isAddressLike(word) || isShortAddress(word) || before === 'host' ? word : undefined;
}
