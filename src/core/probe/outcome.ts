/** What became of one probe. */
export type Outcome =
  | { readonly kind: 'reply'; readonly timeMs: number; readonly bytes: number | null; readonly ttl: number | null }
  /** The host reset a TCP connection: it is there, and the port is closed. */
  | { readonly kind: 'refused'; readonly timeMs: number }
  /** A router or the host reported that the probe goes no further. `from` is `null` where TCP does not learn who. */
  | {
      readonly kind: 'notice';
      readonly reason: string;
      readonly from: string | null;
      readonly timeMs: number;
      /** For a packet that is too big. With no `from`, it is the limit of the bot's own machine. */
      readonly mtu?: number;
    }
  | { readonly kind: 'timeout' }
  /** It never left the bot's machine, so it says nothing about the target. */
  | { readonly kind: 'unsent'; readonly reason: string }
  | { readonly kind: 'stopped' };

export const TTL_EXCEEDED = 'TTL exceeded';
export const TOO_BIG = 'packet too big';
export const PORT_UNREACHABLE = 'port unreachable';

const NO_ROUTE = "the bot's machine has no route to it";
const SEND_FAILURES: Readonly<Record<string, string>> = {
  ENETUNREACH: NO_ROUTE,
  EHOSTUNREACH: NO_ROUTE,
  EINVAL: "the bot's machine has no usable route to it",
  EADDRNOTAVAIL: "the bot's machine has no address to send from",
  EAFNOSUPPORT: "the bot's machine does not have that version of IP",
  EPERM: "the bot's own firewall forbids it",
  EACCES: "it is a broadcast address, or a route on the bot's machine forbids it",
  EMSGSIZE: "the packet is too big for the bot's machine",
  ENOPROTOOPT: 'only Linux can send this kind of probe',
  EMFILE: 'the bot has too many files open',
  ENOBUFS: "the send buffer or neighbour table of the bot's machine is full",
  EAGAIN: "the send buffer of the bot's machine is full",
};

export function unsent(code: string): Outcome {
  return { kind: 'unsent', reason: SEND_FAILURES[code] ?? `the bot's system failed with ${code}` };
}

/** To the microsecond. */
export function roundMs(ms: number): number {
  return Math.round(ms * 1000) / 1000;
}
