import { candidateUrlsOf, isWebScheme, type TypedUrl, WEB_PORTS, type WebUrl } from '../web/http/url.js';
import { portOfScheme, TLS_PORTS } from '../web/tls/ports.js';

const USUAL_WEB_PORTS: readonly number[] = [WEB_PORTS.https, WEB_PORTS.http, 8443, 8080];

/** What is spoken on an open port. Nothing is sent to a port whose protocol is unknown. */
export type Service =
  | { readonly protocol: 'http'; readonly urls: readonly [first: WebUrl, plain?: WebUrl] }
  | { readonly protocol: 'tls' | 'unknown' };

/** The ports to try, the preferred one first. */
export function portsOf({ scheme, port }: TypedUrl): [number, ...number[]] {
  if (port !== undefined) return [port];
  if (!scheme) return [WEB_PORTS.https, WEB_PORTS.http];
  return [isWebScheme(scheme) ? WEB_PORTS[scheme] : portOfScheme(scheme)];
}

/** The user named no service, so the question is only whether the host is there. */
export function isBareHost({ scheme, port, path }: TypedUrl): boolean {
  return scheme === undefined && port === undefined && path === undefined;
}

export function serviceOn(typed: TypedUrl, port: number): Service {
  const { scheme, path } = typed;
  const isWeb = scheme ? isWebScheme(scheme) : path !== undefined || USUAL_WEB_PORTS.includes(port);
  if (isWeb) return { protocol: 'http', urls: candidateUrlsOf({ ...typed, port }) };
  const isTls = scheme ? TLS_PORTS.has(scheme) : [...TLS_PORTS.values()].includes(port);
  return { protocol: isTls ? 'tls' : 'unknown' };
}
