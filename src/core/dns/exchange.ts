import { randomInt } from 'node:crypto';
import { type DnsServer, overTcp, type Transport } from '../address/dns-server.js';
import { tryKnownZone } from '../local-network.js';
import { type Channel, TransportError } from './transport/channel.js';
import { sendOverTcp } from './transport/stream.js';
import { sendOverUdp } from './transport/udp.js';
import {
  type DnsMessage,
  type DnsQuestion,
  decodeReply,
  encodeQuery,
  type Query,
  type QueryFlags,
} from './wire/message.js';
import { MalformedError } from './wire/reader.js';

export interface ExchangeOptions {
  readonly recursive: boolean;
  readonly flags?: QueryFlags;
  readonly timeoutMs: number;
  /** Called when the query is handed to its socket, and when a packet arrives. */
  readonly onTraffic?: () => void;
  readonly signal: AbortSignal;
}

/** `problem` finishes a sentence that begins with the server. Only silence is worth another try. */
type AttemptResult = { readonly message: DnsMessage } | { readonly problem: string; readonly silent: boolean };

export type Exchange = AttemptResult & {
  readonly server: DnsServer;
  readonly timeMs: number;
  /** Whether the query asked for recursion. */
  readonly recursive: boolean;
};

export const STOPPED = 'had not answered when the lookup was stopped';

const NO_ROUTE = 'cannot be reached: the bot has no route to it';
const FORBIDDEN = "cannot be reached: the bot's own firewall forbids it";
const UNKNOWN_NAME = "cannot be reached: the bot's system cannot resolve that name";
const SOCKET_PROBLEMS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'is not listening: the port is closed',
  ECONNRESET: 'closed the connection without an answer',
  EHOSTUNREACH: 'is unreachable',
  ENETUNREACH: NO_ROUTE,
  EADDRNOTAVAIL: NO_ROUTE,
  EAFNOSUPPORT: NO_ROUTE,
  EPERM: FORBIDDEN,
  EACCES: FORBIDDEN,
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
};

/** Asks one server once: again without EDNS if it knows none, and over TCP if the answer does not fit. Never rejects. */
export async function exchange(
  server: DnsServer,
  question: DnsQuestion,
  options: ExchangeOptions,
  edns = true,
): Promise<Exchange> {
  const send = await senderFor(server.transport);
  // HTTP pairs a reply with its request, and RFC 8484 asks for an id of zero.
  const id = server.transport === 'https' ? 0 : randomInt(0x10000);
  const started = performance.now();
  const query = { ...question, ...options.flags, id, edns, recursive: options.recursive };
  const result = await roundTrip(send, server, query, options);
  const about = { server, recursive: options.recursive, timeMs: Number((performance.now() - started).toFixed(1)) };
  if (!('message' in result)) return { ...result, ...about };
  if (result.message.status === 'FORMERR' && edns) return exchange(server, question, options, false);
  if (!result.message.truncated) return { ...result, ...about };
  if (server.transport !== 'udp') return { problem: 'cut its answer short', silent: false, ...about };
  const again = await exchange(overTcp(server), question, options, edns);
  return 'message' in again
    ? again
    : { ...again, problem: `has an answer too long for UDP, and over TCP ${again.problem}` };
}

async function senderFor(transport: Transport): Promise<(channel: Channel) => void> {
  if (transport === 'udp') return sendOverUdp;
  if (transport === 'tcp') return sendOverTcp;
  const { sendOverHttps, sendOverTls } = await import('./transport/secure.js');
  return transport === 'tls' ? sendOverTls : sendOverHttps;
}

async function roundTrip(
  send: (channel: Channel) => void,
  server: DnsServer,
  query: Query,
  { timeoutMs, signal, onTraffic }: ExchangeOptions,
): Promise<AttemptResult> {
  if (signal.aborted) return { problem: STOPPED, silent: false };
  const ip = server.ip && tryKnownZone(server.ip);
  if (server.ip && !ip) return { problem: "cannot be reached: the bot's machine has no such interface", silent: false };
  const finished = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<AttemptResult>((resolve, reject) => {
      // A bad packet does not end the wait, or anyone who can send one could silence the real answer.
      let problem = 'did not answer';
      const receive = (packet: Buffer): void => {
        onTraffic?.();
        try {
          const message = decodeReply(packet, query);
          if (message) resolve({ message });
          else problem = 'sent a reply that does not match the question';
        } catch (error) {
          if (error instanceof MalformedError) problem = `sent a broken reply (${error.message})`;
          else reject(error);
        }
      };
      const fail = (error: Error): void => resolve({ problem: describe(error), silent: false });
      timer = setTimeout(() => resolve({ problem, silent: true }), timeoutMs);
      signal.addEventListener('abort', () => resolve({ problem: STOPPED, silent: false }), { signal: finished.signal });
      send({ server: { ...server, ip }, query: encodeQuery(query), signal: finished.signal, receive, fail });
      onTraffic?.();
    });
  } finally {
    clearTimeout(timer);
    finished.abort();
  }
}

function describe(error: NodeJS.ErrnoException): string {
  if (error instanceof TransportError) return error.message;
  return SOCKET_PROBLEMS[error.code ?? ''] ?? `could not be asked (${error.code ?? error.message})`;
}
