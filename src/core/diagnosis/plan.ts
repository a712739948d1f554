import { isWebScheme, type TypedUrl, WEB_PORTS, type WebUrl, webUrlOf } from '../web/http/url.js';
import { portOfScheme, TLS_PORTS } from '../web/tls/ports.js';

const OTHER_WEB_PORTS = { https: 8443, http: 8080 } as const;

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
  const [secure, plain] = [webUrlOf({ ...typed, port }, 'https'), webUrlOf({ ...typed, port }, 'http')];
  if (isWebScheme(scheme)) return { protocol: 'http', urls: [scheme === 'https' ? secure : plain] };
  if (scheme) return { protocol: TLS_PORTS.has(scheme) ? 'tls' : 'unknown' };
  if (port === WEB_PORTS.https) return { protocol: 'http', urls: [secure] };
  if (port === WEB_PORTS.http) return { protocol: 'http', urls: [plain] };
  if (path !== undefined || port === OTHER_WEB_PORTS.https || port === OTHER_WEB_PORTS.http)
    return { protocol: 'http', urls: [secure, plain] };
  return { protocol: [...TLS_PORTS.values()].includes(port) ? 'tls' : 'unknown' };
}
