import { type DnsServer, parseDnsServer } from '../../core/address/dns-server.js';
import { ANY_DNS_NAME } from '../../core/address/host-name.js';
import { looksLikeUrl, parseUrl } from '../../core/address/url.js';
import { serverKey } from '../../core/dns/client.js';
import { closestType, isTypeWord, parseType } from '../../core/dns/record-types.js';
import type { DnsClass } from '../../core/dns/wire/message.js';
import { NetdeskError } from '../../core/errors.js';
import { endsWithDot } from '../../core/probe/target.js';
import { listOf, quote } from '../../core/words.js';
import { splitTargets } from '../probe/words.js';
import { readSubject, type Subject } from './subject.js';

export const MAX_QUESTIONS = 64;
export const MAX_SERVERS = 8;

// intranet or web1
const PLAIN_WORD = /^[a-z][a-z\d]*$/i;

const CLASS_WORDS: ReadonlyMap<string, DnsClass> = new Map([
  ['IN', 'IN'],
  ['CH', 'CH'],
  ['CHAOS', 'CH'],
  ['HS', 'HS'],
  ['HESIOD', 'HS'],
]);

export interface DnsRequest {
  readonly subjects: readonly Subject[];
  /** `absolute` is set for a server whose name has a final dot. */
  readonly servers: readonly (DnsServer & { readonly absolute: boolean })[];
  /** The words again, with a URL cut down to its host: the rest may be long, or hold a password. */
  readonly argv: readonly string[];
}

/** Sorts the words, which come in any order, into names, types, a class and servers. */
export function readDnsRequest(typed: readonly string[]): DnsRequest {
  const words = splitTargets(typed);
  const servers = readServers(words.filter((word) => word.startsWith('@')));
  const types = [...new Set(words.filter(isTypeWord).map(parseType))];
  const { names, dnsClass } = splitOffClass(words.filter((word) => !word.startsWith('@') && !isTypeWord(word)));
  if (names.length === 0) {
    const word = words.find(isTypeWord);
    const hint = word ? ` ${quote(word)} is a record type; as a name it is ${quote(`${word}.`)}.` : '';
    throw new NetdeskError('usage', `dns needs a name or an address.${hint}`);
  }
  refuseMistypedTypes(names);
  const read = names.map((word) => readSubject(word, types, dnsClass));
  // Beside names, the types are meant for those, and an address still wants its PTR.
  const hasName = read.some(({ ip }) => !ip);
  const all = read.map((subject) => (subject.ip && hasName ? { ...subject, types: ['PTR'] } : subject));
  const subjects = [...new Map(all.map((one) => [`${one.name} ${one.types} ${one.absolute}`, one])).values()];
  const questions = subjects.reduce((sum, subject) => sum + subject.types.length, 0) * Math.max(1, servers.length);
  if (questions > MAX_QUESTIONS) {
    const factors = `names times types${servers.length > 1 ? ' times servers' : ''}`;
    throw new NetdeskError('limit', `That is ${questions} questions (${factors}); the limit is ${MAX_QUESTIONS}.`);
  }
  return { subjects, servers, argv: words.map(wordToRepeat) };
}

function wordToRepeat(word: string): string {
  const isPage = looksLikeUrl(word) && !word.startsWith('@');
  const host = isPage ? `${parseUrl(word, ANY_DNS_NAME).host}${endsWithDot(word) ? '.' : ''}` : word;
  // The escape keeps a name from being read as an option.
  return host.startsWith('-') ? `\\${host}` : host;
}

function readServers(words: readonly string[]): DnsRequest['servers'] {
  const all = words.map((word) => ({ ...parseDnsServer(word.slice(1)), absolute: endsWithDot(word) }));
  const servers = [...new Map(all.map((server) => [serverKey(server), server])).values()];
  if (servers.length <= MAX_SERVERS) return servers;
  throw new NetdeskError('limit', `That is ${servers.length} servers; the limit is ${MAX_SERVERS}.`);
}

/** `in` and `ch` are also top-level domains, so with no other name the first such word is the name. */
function splitOffClass(words: readonly string[]): { names: string[]; dnsClass?: DnsClass } {
  const classOf = (word: string): DnsClass | undefined => CLASS_WORDS.get(word.toUpperCase());
  const others = words.filter((word) => !classOf(word));
  const names = others.length > 0 ? others : words.slice(0, 1);
  const classes = [...new Set(words.slice(others.length > 0 ? 0 : 1).flatMap((word) => classOf(word) ?? []))];
  if (classes.length > 1) throw new NetdeskError('usage', `Give one class, not ${listOf(classes)}.`);
  return { names, dnsClass: classes.find((one) => one !== 'IN') };
}

/**
 * Beside another name, a plain word is more often a mistyped type than a second host. One with a digit, such as
 * `web1`, is a host, unless it is close to a type and stands beside a full name.
 */
function refuseMistypedTypes(names: readonly string[]): void {
  if (names.length === 1) return;
  const hasFullName = names.some((name) => name.includes('.'));
  const suspects = names.filter((word) => {
    if (!PLAIN_WORD.test(word) || /^localhost$/i.test(word)) return false;
    return !/\d/.test(word) || /^type\d/i.test(word) || (hasFullName && closestType(word));
  });
  const word = suspects.findLast(closestType) ?? suspects.at(-1);
  if (word === undefined) return;
  const guess = closestType(word);
  const advice = guess ? `Did you mean ${guess}?` : 'If it is a host, ask for it alone.';
  throw new NetdeskError('invalid', `${quote(word)} is not a record type. ${advice}`);
}
