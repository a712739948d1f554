import type { Socket } from 'node:net';
import { formatEndpoint } from '../address/endpoint.js';
import { formatIp, type Ip } from '../address/ip.js';
import type { Outcome } from '../probe/outcome.js';
import { pacerOf } from '../probe/pacer.js';
import { openTcp } from '../probe/tcp.js';
import type { Services } from '../services.js';
import { type FailureKind, WebError } from './failure.js';
import { formatWait, startStopwatch } from './time-limit.js';

const MAX_CONNECT_ATTEMPTS = 4;
/** The time for an address while there is another to try, and the time for the last one. */
const CONNECT_TIMEOUT_MS = { early: 2000, last: 5000 } as const;

export interface Connection {
  /** The caller must destroy it. */
  readonly socket: Socket;
  readonly ip: Ip;
  readonly tcpMs: number;
  /** "example.com:443", for sentences. */
  readonly server: string;
  /** A sentence for each address that was tried first and failed. */
  readonly failedFirst: readonly string[];
}

export interface ConnectTo {
  readonly host: string;
  /** They must have passed the target policy. */
  readonly ips: readonly Ip[];
  readonly port: number;
}

/** Connects to the first address that accepts, as a client does. No proxy is used. */
export async function openConnection(services: Services, to: ConnectTo, signal: AbortSignal): Promise<Connection> {
  const { host, port } = to;
  const server = formatEndpoint({ host, port });
  const candidates = alternateFamilies(to.ips).slice(0, MAX_CONNECT_ATTEMPTS);
  const errors: WebError[] = [];
  for (const ip of candidates) {
    if (!(await services.use(pacerOf).turn(signal))) break;
    const elapsedMs = startStopwatch();
    const timeoutMs = CONNECT_TIMEOUT_MS[ip === candidates.at(-1) ? 'last' : 'early'];
    const { outcome, socket } = await openTcp(ip, port, timeoutMs, signal);
    if (outcome.kind === 'reply') {
      const failedFirst = errors.map(({ message }) => message);
      return { socket: socket.setNoDelay(), ip, tcpMs: outcome.timeMs, server, failedFirst };
    }
    const address = formatIp(ip);
    const [kind, message] = describeAttempt(outcome, address === host ? server : `${server} (${address})`, elapsedMs());
    errors.push(new WebError(kind, message, { attempt: { ip, port, outcome } }));
  }
  // An address that the bot could not send to says nothing about the server.
  const telling = errors.find(({ kind }) => kind !== 'unsent') ?? errors[0];
  throw telling ?? new WebError('connect-timeout', `The time ran out before ${server} was tried.`);
}

/** IPv4, IPv6, IPv4 and so on, so that a broken family does not use up the attempts. */
export function alternateFamilies(ips: readonly Ip[]): Ip[] {
  const families = [4, 6].map((version) => ips.filter((ip) => ip.version === version));
  return ips.flatMap((_, index) => families.flatMap((family) => family[index] ?? []));
}

function describeAttempt(outcome: Outcome, server: string, waitedMs: number): [FailureKind, string] {
  switch (outcome.kind) {
    case 'refused':
      return ['port-closed', `${server} refused the connection: the port is closed.`];
    case 'notice':
      return ['unreachable', `${server} cannot be reached: ${outcome.reason}.`];
    case 'unsent':
      return ['unsent', `Nothing was sent to ${server}: ${outcome.reason}.`];
    default:
      return ['connect-timeout', `${server} did not accept a connection within ${formatWait(waitedMs)}.`];
  }
}
