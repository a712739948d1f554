import { quote } from '../words.js';
import { type NameRules, readHostName } from './host-name.js';
import { formatIp, type Ip, readIp } from './ip.js';
import { type Reading, valueOrThrow } from './reading.js';

export const MAX_PORT = 65_535;

export interface Endpoint {
  /** A canonical name or address, without brackets. */
  readonly host: string;
  /** Set when the host is an address. */
  readonly ip?: Ip;
  readonly port?: number;
}

// db1:5432 or [2001:db8::1]:443
const HOST_AND_PORT = /^(?<host>\[.*\]|[^:]*):(?<portText>[^:]*)$/;

/** Reads `host`, `host:port`, an address or `[IPv6]:port`. Unlike the URL parser, it never reinterprets an address. */
export function parseEndpoint(text: string, rules?: NameRules): Endpoint {
  return valueOrThrow(readEndpoint(text, rules), text, 'a host or address');
}

export function readEndpoint(text: string, rules?: NameRules): Reading<Endpoint> {
  const { host = text, portText } = HOST_AND_PORT.exec(text)?.groups ?? {};
  const port = portText === undefined ? undefined : Number(portText);
  if (portText !== undefined && !/^\d+$/.test(portText)) return `the port ${quote(portText)} is not a number`;
  if (port !== undefined && (port < 1 || port > MAX_PORT)) return `the port is ${portText}, outside 1 to 65535`;
  if (looksLikeIp(host)) {
    const ip = readIp(host);
    return typeof ip === 'string' ? ip : { host: formatIp(ip), ip, port };
  }
  const name = readHostName(host, rules);
  return typeof name === 'string' ? name : { host: name.name, port };
}

/** True for text that is meant as an address, valid or not. */
export function looksLikeIp(text: string): boolean {
  return /^[\d.]+$/.test(text) || text.includes(':');
}

export function formatEndpoint({ host, port }: Endpoint): string {
  if (port === undefined) return host;
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}
