import { type Endpoint, parseEndpoint } from '../address/endpoint.js';

export type DnsServer = Endpoint;

export function parseDnsServer(text: string): DnsServer {
  return parseEndpoint(text);
}
