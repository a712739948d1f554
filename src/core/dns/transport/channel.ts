import type { DnsServer } from '../../address/dns-server.js';

/** One query's way out and back. Whoever opens a transport with it aborts `signal` in the end, which closes all. */
export interface Channel {
  readonly server: DnsServer;
  readonly query: Buffer;
  readonly signal: AbortSignal;
  receive(packet: Buffer): void;
  fail(error: Error): void;
}

/** A failure whose message finishes a sentence that begins with the server. */
export class TransportError extends Error {}
