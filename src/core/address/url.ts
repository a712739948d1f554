import { quote } from '../words.js';
import { type Endpoint, readEndpoint } from './endpoint.js';
import type { NameRules } from './host-name.js';
import { type Reading, valueOrThrow } from './reading.js';

export interface Url extends Endpoint {
  readonly scheme: string;
  /** The user name alone: a password in the URL is dropped. */
  readonly user?: string;
  readonly path: string;
  readonly query?: string;
  readonly fragment?: string;
}

// https://user@example.com:8443/path?query#fragment
const PARTS =
  /^(?<scheme>[a-z][a-z\d+.-]*):\/\/(?:(?<userInfo>[^/?#]*)@)?(?<authority>[^/?#]*)(?<path>[^?#]*)(?:\?(?<query>[^#]*))?(?:#(?<fragment>.*))?$/i;

export function looksLikeUrl(text: string): boolean {
  return text.includes('://');
}

export function parseUrl(text: string, rules?: NameRules): Url {
  return valueOrThrow(readUrl(text, rules), text, 'a URL');
}

/** Splits per RFC 3986. The WHATWG parser would repair the text, and turn `010.1.1.1` into `8.1.1.1`. */
export function readUrl(text: string, rules: NameRules = { dnsLabels: true }): Reading<Url> {
  const stray = /[\s\p{Cc}<>"\\]/u.exec(text)?.[0];
  if (stray) return /\s/.test(stray) ? 'it has a space' : `it has the character ${quote(stray)}`;
  const { scheme, userInfo, authority, path = '', query, fragment } = PARTS.exec(text)?.groups ?? {};
  if (!scheme) return 'it does not begin with a scheme such as https://';
  if (!authority) return 'it has no host';
  if (/%(?![\da-f]{2})/i.test(path + (query ?? ''))) return 'a "%" is not followed by two hex digits';
  if (!authority.startsWith('[') && authority.split(':').length > 2) return 'an IPv6 host needs square brackets';
  const endpoint = readEndpoint(authority, rules);
  if (typeof endpoint === 'string') return `in the host, ${endpoint}`;
  return { ...endpoint, scheme: scheme.toLowerCase(), user: userInfo?.split(':', 1)[0], path, query, fragment };
}
