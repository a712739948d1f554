import { parseEmail } from '../../core/address/email.js';
import { type Endpoint, looksLikeIp, parseEndpoint } from '../../core/address/endpoint.js';
import { ANY_DNS_NAME, parseHostName } from '../../core/address/host-name.js';
import { type Ip, reverseName } from '../../core/address/ip.js';
import { unmapped } from '../../core/address/socket-address.js';
import { looksLikeUrl, parseUrl } from '../../core/address/url.js';
import { canonicalName, ROOT } from '../../core/dns/names.js';
import type { DnsClass } from '../../core/dns/wire/message.js';
import { formatName, labelsOf } from '../../core/dns/wire/presentation.js';
import { NetdeskError } from '../../core/errors.js';
import { endsWithDot } from '../../core/probe/target.js';
import { quote } from '../../core/words.js';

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

// a+b.example.com or k=v._spf.example.com: legal in DNS, though no host has such a name
const NAME_WITH_SIGNS = /^(?=.*[+=~$&])\w[\w.*+=~$&-]*$/;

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

/** `asked` holds the types that the request names, if any. */
export function readSubject(word: string, asked: readonly string[], dnsClass?: DnsClass): Subject {
  const isEmail = !looksLikeUrl(word) && UNESCAPED_AT.test(word);
  const { host, ip } = isEmail ? parseEndpoint(domainOf(word)) : readHost(word);
  const usual = ip ? ['PTR'] : dnsClass ? ['TXT'] : isEmail ? ['MX'] : ['A', 'AAAA'];
  return {
    label: host,
    name: ip ? reverseName(unmapped(ip)) : host,
    ip,
    types: asked.length > 0 ? asked : usual,
    class: dnsClass,
    absolute: Boolean(ip || dnsClass) || host === ROOT || endsWithDot(word),
  };
}

function domainOf(email: string): string {
  return parseEmail(email.replace(/^mailto:/i, '')).domain.replace(ADDRESS_LITERAL_BRACKETS, '');
}

function readHost(word: string): Endpoint {
  if (word === ROOT) return { host: ROOT };
  if (looksLikeUrl(word)) return parseUrl(word, ANY_DNS_NAME);
  if (word.includes('\\') || NAME_WITH_SIGNS.test(word)) return { host: parseEscapedName(word) };
  // A path after a name, as a browser shows it. A slash is part of the name in RFC 2317's reverse zones.
  const [beforeSlash = ''] = word.split('/');
  const host = looksLikeIp(beforeSlash.replace(/:\d+$/, '')) || /\.arpa\.?$/i.test(word) ? word : beforeSlash;
  if (SUBNET.test(host)) {
    throw new NetdeskError(
      'invalid',
      `${quote(word)} is a subnet. dns takes one address; sweep names a subnet's hosts.`,
    );
  }
  return host.includes('/') ? { host: parseHostName(host, ANY_DNS_NAME) } : parseEndpoint(host, ANY_DNS_NAME);
}

/** A name as a record shows it, such as `Front\032desk._ipp._tcp.example.com`. */
function parseEscapedName(word: string): string {
  const labels = labelsOf(word);
  const fits =
    labels.every(({ length }) => length <= 63) && labels.reduce((sum, { length }) => sum + length + 1, 1) <= 255;
  if (fits && ESCAPED_NAME.test(word)) return canonicalName(formatName(labels));
  throw new NetdeskError('invalid', `${quote(word)} is not a DNS name: it is too long, or has a wrong escape.`);
}
