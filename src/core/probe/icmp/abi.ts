import { endianness } from 'node:os';
import type { IpVersion } from '../../address/ip.js';

/** A socket option, or the kind of a control message. */
export type Option = readonly [level: number, name: number];

export interface Family {
  readonly domain: number;
  readonly protocol: number;
  readonly sendTtl: Option;
  readonly receiveTtl: Option;
  readonly ttlMessage: Option;
  /** Linux hands ICMP errors over in a queue of their own. Elsewhere they arrive as packets. */
  readonly errorQueue?: Option;
  /** Takes one of `FRAGMENT_MODES`. Only Linux has it. */
  readonly fragmentMode?: Option;
}

/** The numbers and layouts of a system's socket interface. */
export interface Abi {
  readonly families: Readonly<Record<IpVersion, Family>>;
  readonly closeOnExec: number;
  readonly dontWait: number;
  readonly timestamp: Option;
  readonly timestampMessage: Option;
  readonly buffers: readonly Option[];
  /** The C type of the lengths in `msghdr` and `cmsghdr`, which is also what control messages align to. */
  readonly lengthType: 'size_t' | 'uint32_t';
  /** BSD: an address begins with its length, and a datagram socket behaves like a raw one. */
  readonly isBsd: boolean;
}

export const SOCKET_TYPES = { datagram: 2, raw: 3 } as const;
export const MSG_ERRQUEUE = 0x2000;
/** On Linux: SOCK_STREAM with SOCK_NONBLOCK. */
export const NON_BLOCKING_STREAM = 0x801;

/**
 * `allowed` is the system's usual way. `forbidden` is that of `ping -M do`: the system itself refuses a packet above the
 * MTU that it remembers for the host. `measuring` also forbids fragments, but ignores what the system remembers.
 */
export const FRAGMENT_MODES = { allowed: 1, forbidden: 2, measuring: 3 } as const;

export type FragmentMode = keyof typeof FRAGMENT_MODES;

const LINUX: Abi = {
  families: {
    4: {
      domain: 2,
      protocol: 1,
      sendTtl: [0, 2],
      receiveTtl: [0, 12],
      ttlMessage: [0, 2],
      errorQueue: [0, 11],
      fragmentMode: [0, 10],
    },
    6: {
      domain: 10,
      protocol: 58,
      sendTtl: [41, 16],
      receiveTtl: [41, 51],
      ttlMessage: [41, 52],
      errorQueue: [41, 25],
      fragmentMode: [41, 23],
    },
  },
  closeOnExec: 0x80000,
  dontWait: 0x40,
  timestamp: [1, 29],
  timestampMessage: [1, 29],
  buffers: [
    [1, 7],
    [1, 8],
  ],
  lengthType: 'size_t',
  isBsd: false,
};

const MACOS: Abi = {
  families: {
    4: { domain: 2, protocol: 1, sendTtl: [0, 4], receiveTtl: [0, 24], ttlMessage: [0, 24] },
    6: { domain: 30, protocol: 58, sendTtl: [41, 4], receiveTtl: [41, 37], ttlMessage: [41, 47] },
  },
  closeOnExec: 0,
  dontWait: 0x80,
  timestamp: [0xffff, 0x400],
  timestampMessage: [0xffff, 2],
  buffers: [
    [0xffff, 0x1001],
    [0xffff, 0x1002],
  ],
  lengthType: 'uint32_t',
  isBsd: true,
};

/** MIPS and POWER number some things differently, and the readers here assume little-endian words. */
export function abiOfThisSystem(): Abi | undefined {
  if (endianness() !== 'LE' || /^(?:mips|ppc)/.test(process.arch)) return undefined;
  return process.platform === 'linux' ? LINUX : process.platform === 'darwin' ? MACOS : undefined;
}
