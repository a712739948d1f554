import { formatEndpoint } from '../../address/endpoint.js';
import { ANY_DNS_NAME } from '../../address/host-name.js';
import { tryParseIp } from '../../address/ip.js';
import { type Reading, valueOrThrow, valueOrUndefined } from '../../address/reading.js';
import { looksLikeUrl, readUrl, type Url } from '../../address/url.js';
import { NetdeskError } from '../../errors.js';
import { endsWithDot, parseTarget, type Target } from '../../probe/target.js';
import { quote } from '../../words.js';
import { maskUrl } from './mask.js';

export const WEB_PORTS = { https: 443, http: 80 } as const;
export const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

export type WebScheme = keyof typeof WEB_PORTS;

/** A URL that can be requested. It holds no user, password or fragment, because none of them is sent. */
export interface WebUrl extends Target {
  readonly scheme: WebScheme;
  readonly port: number;
  /** With the query, percent-encoded. */
  readonly path: string;
}

/** A host, `host:port` or URL, as a user wrote it. What was left out is `undefined`. */
export interface TypedUrl extends Target {
  readonly scheme?: string;
  readonly path?: string;
  readonly hasCredentials: boolean;
}

// 192.0.2.0/24, which is not the path /24 of a host
const ENDS_IN_PREFIX = /^(?<address>[^/]+)\/\d{1,3}$/;
// The "/status?a=1" of example.com/status?a=1, or the "ann:pw@" before a host
const HAS_URL_PARTS = /[/?#@]/;
// https://ann:pa/ss@example.com, where the "/" ends the host early and the password is taken for a port
const UNESCAPED_PASSWORD = /^[a-z]+:\/\/[^/?#@:[]*:(?!\d+[/?#])[^/?#@]*[/?#][^@]*@/i;

export function isWebScheme(scheme: string | undefined): scheme is WebScheme {
  return scheme === 'http' || scheme === 'https';
}

export function parseTypedUrl(text: string): TypedUrl {
  const isSubnet = tryParseIp(ENDS_IN_PREFIX.exec(text)?.groups?.address ?? '') !== undefined;
  if (isSubnet || !HAS_URL_PARTS.test(text)) return { ...parseTarget(text), hasCredentials: false };
  // A URL inside the query does not give the text a scheme.
  const hasScheme = looksLikeUrl(text.split('?', 1)[0] ?? '');
  const whole = hasScheme ? text : `https://${text}`;
  if (UNESCAPED_PASSWORD.test(whole)) {
    throw new NetdeskError('invalid', 'That is not a URL: a "/", "?" or "#" in a password must be percent-encoded.');
  }
  const url = valueOrThrow(readUrl(whole, ANY_DNS_NAME), maskUrl(whole), 'a URL');
  const { host, ip, port, scheme, user } = url;
  return {
    host,
    ip,
    port,
    absolute: endsWithDot(whole),
    scheme: hasScheme ? scheme : undefined,
    path: requestPathOf(url),
    hasCredentials: user !== undefined,
  };
}

/** For a port that was given apart from its host, as telnet takes it. */
export function addPort(typed: TypedUrl, port: number | undefined): TypedUrl {
  if (port === undefined || port === typed.port) return typed;
  if (typed.port === undefined) return { ...typed, port };
  throw new NetdeskError('usage', `Give one port, not both ${typed.port} and ${port}.`);
}

function requestPathOf({ path, query }: Url): string {
  const { pathname, search } = new URL(`http://host${path}${query === undefined ? '' : `?${query}`}`);
  return pathname + search;
}

export function webUrlOf(
  { host, ip, absolute, port, path = '/' }: Omit<TypedUrl, 'hasCredentials'>,
  scheme: WebScheme,
): WebUrl {
  return { scheme, host, ip, absolute, port: port ?? WEB_PORTS[scheme], path };
}

/** The URL to try first, and the plain one to try if the user gave no scheme and there is no TLS. */
export function candidateUrlsOf(typed: TypedUrl): [first: WebUrl, plain?: WebUrl] {
  if (isWebScheme(typed.scheme)) return [webUrlOf(typed, typed.scheme)];
  if (typed.scheme)
    throw new NetdeskError(
      'invalid',
      `Only http:// and https:// can be requested, not ${quote(`${typed.scheme}://`)}.`,
    );
  if (typed.port === WEB_PORTS.http) return [webUrlOf(typed, 'http')];
  if (typed.port === WEB_PORTS.https) return [webUrlOf(typed, 'https')];
  return [webUrlOf(typed, 'https'), webUrlOf(typed, 'http')];
}

/** The value of the Host header. */
export function hostHeaderOf({ scheme, host, port }: WebUrl): string {
  const authority = formatEndpoint({ host, port });
  return port === WEB_PORTS[scheme] ? authority.slice(0, authority.lastIndexOf(':')) : authority;
}

/** Not masked: show it through `maskUrl`. */
export function formatWebUrl(url: WebUrl): string {
  return `${url.scheme}://${hostHeaderOf(url)}${url.path}`;
}

/** Where a Location header leads, read as a browser reads it. Otherwise, why it cannot be followed. */
export function readLocation(location: string, from: WebUrl): Reading<WebUrl> {
  const base = formatWebUrl(from);
  if (!URL.canParse(location, base)) return 'it is not a URL';
  const { protocol, host, pathname, search } = new URL(location, base);
  const scheme = protocol.slice(0, -1);
  if (!isWebScheme(scheme)) return 'it is not an http:// or https:// URL';
  const origin = valueOrUndefined(readUrl(`${scheme}://${host}`, ANY_DNS_NAME));
  if (!origin) return 'its host or port is not valid';
  // The same host keeps its final dot or its zone, which a URL does not carry.
  const target = origin.host === from.host ? from : { ...origin, absolute: endsWithDot(host) };
  return webUrlOf({ ...target, port: origin.port, path: pathname + search }, scheme);
}
