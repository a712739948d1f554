import { parse } from 'tldts';
import { NetdeskError } from '../errors.js';
import { quote } from '../words.js';
import { ADDRESS_LITERAL, parseEmail } from './email.js';
import { type Endpoint, parseEndpoint } from './endpoint.js';
import { parseHostName, unicodeOf } from './host-name.js';
import { looksLikeUrl, parseUrl } from './url.js';

export type NameDescription = {
  kind: 'host' | 'url' | 'email' | 'dn';
  /** `null`, like all that follows from it, where the host is an address. */
  name: string | null;
  unicode: string | null;
  registrable: string | null;
  suffix: string | null;
  dn: string | null;
  address: string | null;
  scheme: string | null;
  user: string | null;
  port: number | null;
  path: string | null;
  query: string | null;
  fragment: string | null;
};

type Pieces = Endpoint & Partial<Record<'scheme' | 'user' | 'path' | 'query' | 'fragment', string>>;

// ldap://DC=example
const DN_START = /^(?:ldaps?:\/\/)?[a-z]+\s*=/i;
// Operations <ops@example.com>
const BRACKETED_EMAIL = /<(?<email>[^<]*)>$/;

/** Takes a host name, URL, e-mail address or LDAP distinguished name apart. */
export function describeName(text: string): NameDescription {
  const [kind, pieces] = takeApart(text);
  const name = pieces.ip ? null : pieces.host;
  // The list's private section counts, as it does in browsers: each name under github.io has its own owner.
  const listed = name ? parse(name, { allowPrivateDomains: true, extractHostname: false }) : undefined;
  return {
    kind,
    name,
    unicode: name && unicodeOf(name),
    registrable: listed?.domain ?? null,
    suffix: name?.includes('.') || listed?.isIcann ? (listed?.publicSuffix ?? null) : null,
    dn: name?.replace(/[^.]+/g, 'DC=$&').replaceAll('.', ',') ?? null,
    address: pieces.ip ? pieces.host : null,
    scheme: pieces.scheme ?? null,
    user: pieces.user ?? null,
    port: pieces.port ?? null,
    path: pieces.path || null,
    query: pieces.query ?? null,
    fragment: pieces.fragment ?? null,
  };
}

export function looksLikeDn(text: string): boolean {
  return DN_START.test(text);
}

function takeApart(text: string): [NameDescription['kind'], Pieces] {
  if (looksLikeDn(text)) return ['dn', readDn(text.replace(/^ldaps?:\/\//i, ''))];
  if (looksLikeUrl(text)) return ['url', parseUrl(text)];
  if (/^[^/@]+\//.test(text)) return ['url', { ...parseUrl(`x://${text}`), scheme: undefined }];
  if (!text.includes('@')) return ['host', parseEndpoint(text, { dnsLabels: true })];
  const { user, domain } = parseEmail(BRACKETED_EMAIL.exec(text)?.groups?.email ?? text.replace(/^mailto:/i, ''));
  return ['email', { ...parseEndpoint(domain.replace(ADDRESS_LITERAL, '$<address>')), user }];
}

/** The domain is the run of `DC` components at the end (RFC 2247). What comes before it is the entry's path. */
function readDn(text: string): Pieces {
  const components = (text.match(/(?:\\.|[^,;\\])+/g) ?? []).map((component) => component.trim());
  const start = components.findLastIndex((component) => !/^dc\s*=/i.test(component)) + 1;
  const labels = components.slice(start).map((component) => component.replace(/^dc\s*=\s*/i, ''));
  if (labels.length === 0)
    throw new NetdeskError('invalid', `${quote(text)} names no domain: it does not end in DC= parts.`);
  if (labels.includes('')) throw new NetdeskError('invalid', `${quote(text)} has an empty DC= part.`);
  return { host: parseHostName(labels.join('.'), { dnsLabels: true }), path: components.slice(0, start).join(',') };
}
