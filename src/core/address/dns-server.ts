import { type Endpoint, formatEndpoint, readEndpoint } from './endpoint.js';
import { type Reading, valueOrThrow } from './reading.js';
import { looksLikeUrl, readUrl } from './url.js';

const PORTS = { udp: 53, tcp: 53, tls: 853, https: 443 } as const;

export type Transport = keyof typeof PORTS;

/** Where `ip` is set, packets go to it, and `host` is only the name that a certificate must carry. */
export interface DnsServer extends Endpoint {
  readonly transport: Transport;
  readonly port: number;
  /** For HTTPS. */
  readonly path?: string;
}

/** Reads `host[:port]`, with an optional `udp://`, `tcp://` or `tls://` before it, or an `https://` URL. */
export function parseDnsServer(text: string): DnsServer {
  return valueOrThrow(readDnsServer(text), text.replace(/\/\/[^/]*@/, '//'), 'a DNS server');
}

function readDnsServer(text: string): Reading<DnsServer> {
  if (!looksLikeUrl(text)) {
    const endpoint = readEndpoint(text);
    return typeof endpoint === 'string' ? endpoint : plainServer(endpoint);
  }
  const url = readUrl(text);
  if (typeof url === 'string') return url;
  if (!Object.hasOwn(PORTS, url.scheme)) return 'it must begin with udp://, tcp://, tls:// or https://';
  if (url.user !== undefined) return 'it has a user name';
  const transport = url.scheme as Transport;
  const server = { transport, host: url.host, ip: url.ip, port: url.port ?? PORTS[transport] };
  const path = url.path.replace(/^\/$/, '');
  if (transport !== 'https') return path || url.query || url.fragment ? 'only https:// takes a path' : server;
  const target = `${path || '/dns-query'}${url.query ? `?${url.query}` : ''}`;
  return /^[!-~]+$/.test(target) ? { ...server, path: target } : 'its path is not ASCII';
}

export function plainServer(endpoint: Endpoint): DnsServer {
  return { ...endpoint, transport: 'udp', port: endpoint.port ?? PORTS.udp };
}

/** TLS and HTTPS run over TCP as they are. */
export function overTcp(server: DnsServer): DnsServer {
  return server.transport === 'udp' ? { ...server, transport: 'tcp' } : server;
}

/** `192.0.2.53`, `[2001:db8::53]:5353`, `tls://dns.example`, `https://dns.example/dns-query`. */
export function formatDnsServer(server: DnsServer): string {
  const { transport, host, port, path = '' } = server;
  if (transport === 'tls' || transport === 'https') return `${transport}://${authorityOf(server)}${path}`;
  return formatEndpoint({ host, port: port === PORTS.udp ? undefined : port });
}

/** The host and port as a URL writes them. */
export function authorityOf({ transport, host, port }: DnsServer): string {
  return `${host.includes(':') ? `[${host}]` : host}${port === PORTS[transport] ? '' : `:${port}`}`;
}
