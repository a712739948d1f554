import type { DnsServer } from '../../address/dns-server.js';

/** What a transport needs for one query. The caller aborts `signal` in the end, which closes the sockets. */
export interface Channel {
  readonly server: DnsServer;
  readonly query: Buffer;
  readonly signal: AbortSignal;
  receive(packet: Buffer): void;
  fail(error: Error): void;
}

/** A failure whose message finishes a sentence that begins with the server. */
export class TransportError extends Error {}
