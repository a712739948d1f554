import { parse } from 'tldts';
import { type Block, blockAround, formatBlock, parseBlock } from '../../address/block.js';
import { parseEmail } from '../../address/email.js';
import { bitsOf, formatIp, type Ip, tryParseIp } from '../../address/ip.js';
import { parseIpNotation } from '../../address/ip-notations.js';
import { embeddedIpv4, formatPurpose, purposeOfBlock } from '../../address/scope.js';
import { isWithin } from '../../dns/names.js';
import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { parseTypedUrl } from '../http/url.js';

/** `text` is the canonical form: `example.com`, `192.0.2.0/24`, `AS64496`. */
export type RdapQuery = { readonly text: string } & (
  | { readonly kind: 'domain' /** The name that was given. It is never sent. */; readonly host: string }
  | { readonly kind: 'network'; readonly block: Block }
  | { readonly kind: 'as'; readonly number: number }
);

// AS13335, 13335, or AS3.10 in the dotted form of RFC 5396
const AS_NUMBER = /^(?:asn?\s?(?<high>\d+)\.(?<low>\d+)|(?:asn?\s?)?(?<plain>\d+))$/i;
// ann@example.com, also after mailto:. With a colon or a slash, it is a URL that has a user.
const EMAIL = /^(?:mailto:)?(?<address>[^:/@]*@[^:/]*)$/;
const REVERSE_TREES = ['in-addr.arpa', 'ip6.arpa'];
const MAX_AS_NUMBER = 2 ** 32 - 1;
/** RFC 6996. */
const PRIVATE_AS_RANGES = [
  [64_512, 65_534],
  [4_200_000_000, 4_294_967_294],
] as const;
/** Endings that are set aside for private networks, or that are common there and never delegated. */
const INTERNAL_SUFFIXES = [
  'local',
  'localhost',
  'localdomain',
  'internal',
  'intranet',
  'private',
  'corp',
  'home',
  'lan',
  'arpa',
];

/** Reads an AS number, an address, a subnet, or anything that holds a host: a name, a URL, an e-mail address. */
export function parseRdapQuery(text: string): RdapQuery {
  const as = AS_NUMBER.exec(text)?.groups;
  if (as) {
    const number = as.plain ? Number(as.plain) : Number(as.high) * 65_536 + Number(as.low);
    if (number <= MAX_AS_NUMBER && !(Number(as.low) > 65_535)) return { kind: 'as', number, text: `AS${number}` };
    throw new NetdeskError('invalid', `${quote(text)} is not an AS number: the highest is ${MAX_AS_NUMBER}.`);
  }
  if (text.includes('/') && tryParseIp(text.split('/', 1)[0] ?? '')) return networkQuery(parseBlock(text));
  const email = EMAIL.exec(text)?.groups?.address;
  const { host, ip } = parseTypedUrl(email ? parseEmail(email).domain : text);
  if (ip) return networkQuery(blockAround(ip));
  if (REVERSE_TREES.some((tree) => isWithin(host, tree))) return networkQuery(blockAround(parseIpNotation(host).ip));
  // Only ICANN's part of the suffix list counts: no registry knows the names under github.io.
  return { kind: 'domain', host, text: parse(host, { extractHostname: false }).domain ?? host };
}

/** An IPv6 address that only carries an IPv4 one is held by whoever holds that. */
function networkQuery(given: Block): RdapQuery {
  const first: Ip = { version: given.version, value: given.first };
  const isAddress = given.prefix === bitsOf(given.version);
  const inner = embeddedIpv4(first);
  if (inner && isAddress) return networkQuery(blockAround(inner));
  return { kind: 'network', block: given, text: isAddress ? formatIp(first) : formatBlock(given) };
}

/** A sentence that says why the query must stay on this machine, if it must. */
export function reasonToWithhold(query: RdapQuery): string | undefined {
  const what =
    query.kind === 'domain'
      ? nameStatus(query.host)
      : query.kind === 'as'
        ? asStatus(query.number)
        : blockStatus(query.block);
  return what && `${query.kind === 'domain' ? query.host : query.text} is ${what}. No registry was asked.`;
}

function nameStatus(host: string): string | undefined {
  if (INTERNAL_SUFFIXES.some((suffix) => isWithin(host, suffix))) return 'an internal name';
  const { domain, isIcann } = parse(host, { extractHostname: false });
  if (domain) return undefined;
  return isIcann ? 'an ending under which domains are registered' : 'an internal name';
}

function asStatus(number: number): string | undefined {
  const isPrivate = PRIVATE_AS_RANGES.some(([first, last]) => first <= number && number <= last);
  return isPrivate ? 'a private AS number (RFC 6996)' : undefined;
}

function blockStatus(block: Block): string | undefined {
  const purpose = purposeOfBlock(block);
  if (purpose && purpose.scope !== 'public') return `not a public address: ${formatPurpose(purpose)}`;
  return embeddedIpv4({ version: block.version, value: block.first }) && 'a range of translated IPv4 addresses';
}

/** RFC 9082, section 3.1. */
export function rdapPathOf(query: RdapQuery): string {
  if (query.kind === 'as') return `autnum/${query.number}`;
  return query.kind === 'network' ? `ip/${query.text}` : `domain/${encodeURIComponent(query.text)}`;
}
