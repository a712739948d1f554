import { type DnsServer, parseDnsServer } from '../../core/address/dns-server.js';
import { parseEmail } from '../../core/address/email.js';
import { type Endpoint, looksLikeIp, parseEndpoint } from '../../core/address/endpoint.js';
import { parseHostName } from '../../core/address/host-name.js';
import { type Ip, reverseName } from '../../core/address/ip.js';
import { unmapped } from '../../core/address/socket-address.js';
import { looksLikeUrl, parseUrl } from '../../core/address/url.js';
import { canonicalName, ROOT } from '../../core/dns/names.js';
import { closestType, isTypeWord, parseType } from '../../core/dns/record-types.js';
import type { DnsClass } from '../../core/dns/wire/message.js';
import { formatName, labelsOf } from '../../core/dns/wire/presentation.js';
import { NetdeskError } from '../../core/errors.js';
import { endsWithDot } from '../../core/probe/target.js';
import { quote } from '../../core/words.js';
import { splitTargets } from '../probe/words.js';

export const MAX_QUESTIONS = 64;

// intranet or web1
const PLAIN_WORD = /^[a-z][a-z\d]*$/i;
// ann@example.com, but not a\@b.example.com
const UNESCAPED_AT = /[^\\]@/;
// The brackets of ann@[IPv6:2001:db8::1]
const ADDRESS_LITERAL_BRACKETS = /^\[(?:IPv6:)?|\]$/gi;
// 192.0.2.0/24 or 2001:db8::/32
const SUBNET = /^(?:[\d.]+|[\da-f]*:[\da-f]*:[\da-f:.]*)\/\d+$/i;
// \032 or \.
const ESCAPE = /\\(?:[01]\d\d|2[0-4]\d|25[0-5]|[ -/:-~])/;
// Any visible character but a dot or a backslash
const LABEL_CHARACTER = /[!-\-/-[\]-~]/;
// Front\032desk._ipp._tcp.example.com
const ESCAPED_NAME = new RegExp(`^(?:(?:${ESCAPE.source}|${LABEL_CHARACTER.source})+(?:\\.|$))+$`);

/** One thing to look up. */
export interface Subject {
  /** The name, or the address whose reverse name it is. */
  readonly label: string;
  readonly name: string;
  readonly ip?: Ip;
  readonly types: readonly string[];
  readonly class?: DnsClass;
  /** No search domain may be added to it. */
  readonly absolute: boolean;
}

export interface DnsRequest {
  readonly subjects: readonly Subject[];
  readonly server?: DnsServer;
  /** The words again, with a URL cut down to its host: the rest may be long, or hold a password. */
  readonly argv: readonly string[];
}

/** Sorts the words, which come in any order, into names, types and the server. */
export function readDnsRequest(typed: readonly string[]): DnsRequest {
  const words = splitTargets(typed);
  const digOption = words.find((word) => /^\+[a-z]+$/.test(word));
  if (digOption) throw new NetdeskError('usage', `${quote(digOption)} is an option of dig. For ours, see help dns.`);
  const [server, secondServer] = new Set(words.filter((word) => word.startsWith('@')));
  if (secondServer) throw new NetdeskError('usage', 'Give one @server. To see several side by side, use --compare.');
  const types = [...new Set(words.filter(isTypeWord).map(parseType))];
  const names = words.filter((word) => !word.startsWith('@') && !isTypeWord(word));
  if (names.length === 0) {
    const word = words.find(isTypeWord);
    const hint = word ? ` ${quote(word)} is a record type; as a name it is ${quote(`${word}.`)}.` : '';
    throw new NetdeskError('usage', `dns needs a name or an address.${hint}`);
  }
  refuseMistypedTypes(names);
  const read = names.map((word) => readSubject(word, types));
  // Beside names, the types are meant for those, and an address still wants its PTR.
  const hasName = read.some(({ ip }) => !ip);
  const all = read.map((subject) => (subject.ip && hasName ? { ...subject, types: ['PTR'] } : subject));
  const subjects = [...new Map(all.map((one) => [`${one.name} ${one.types} ${one.absolute}`, one])).values()];
  const questions = subjects.reduce((sum, subject) => sum + subject.types.length, 0);
  if (questions > MAX_QUESTIONS) {
    throw new NetdeskError(
      'limit',
      `That is ${questions} questions (names times types); the limit is ${MAX_QUESTIONS}.`,
    );
  }
  const argv = words.map((word) => (looksLikeUrl(word) && word !== server ? parseUrl(word).host : word));
  return { subjects, server: server ? parseDnsServer(server.slice(1)) : undefined, argv };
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

function readSubject(word: string, asked: readonly string[]): Subject {
  const isEmail = !looksLikeUrl(word) && UNESCAPED_AT.test(word);
  const { host, ip } = isEmail ? parseEndpoint(domainOf(word)) : readHost(word);
  const types = asked.length > 0 ? asked : ip ? ['PTR'] : isEmail ? ['MX'] : ['A', 'AAAA'];
  if (ip)
    return {
      label: host,
      name: reverseName(unmapped(ip)),
      ip,
      types,
      absolute: true,
    };
  return { label: host, name: host, types, absolute: host === ROOT || endsWithDot(word) };
}

function domainOf(email: string): string {
  return parseEmail(email.replace(/^mailto:/i, '')).domain.replace(ADDRESS_LITERAL_BRACKETS, '');
}

function readHost(word: string): Endpoint {
  if (word === ROOT) return { host: ROOT };
  if (looksLikeUrl(word)) return parseUrl(word);
  if (word.includes('\\')) return { host: parseEscapedName(word) };
  // A path after a name, as a browser shows it. A slash is part of the name in RFC 2317's reverse zones.
  const [beforeSlash = ''] = word.split('/');
  const host = looksLikeIp(beforeSlash.replace(/:\d+$/, '')) || /\.arpa\.?$/i.test(word) ? word : beforeSlash;
  if (SUBNET.test(host)) {
    throw new NetdeskError(
      'invalid',
      `${quote(word)} is a subnet. dns takes one address; sweep names a subnet's hosts.`,
    );
  }
  return host.includes('/')
    ? { host: parseHostName(host, { dnsLabels: true }) }
    : parseEndpoint(host, { dnsLabels: true });
}

/** A name as a record shows it, such as `Front\032desk._ipp._tcp.example.com`. */
function parseEscapedName(word: string): string {
  const labels = labelsOf(word);
  const fits =
    labels.every(({ length }) => length <= 63) && labels.reduce((sum, { length }) => sum + length + 1, 1) <= 255;
  if (fits && ESCAPED_NAME.test(word)) return canonicalName(formatName(labels));
  throw new NetdeskError('invalid', `${quote(word)} is not a DNS name: it is too long, or has a wrong escape.`);
}
