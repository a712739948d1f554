export const DEFAULT_TYPES = ['ipv4', 'ipv6', 'cidr', 'mac', 'email', 'url', 'host'] as const;
export const ON_REQUEST_TYPES = ['account', 'sid', 'phone', 'path'] as const;
export const VALUE_TYPES = [...DEFAULT_TYPES, ...ON_REQUEST_TYPES] as const;

export type ValueType = (typeof VALUE_TYPES)[number];

/** What a token probably is, though it is spelt like a value. */
export type Lookalike =
  | 'version'
  | 'mask'
  | 'time'
  | 'code'
  | 'package'
  | 'file name'
  | 'hex id'
  | 'part of a name'
  | 'reverse name'
  | 'no known suffix'
  | 'message id'
  | 'login';

export type Counted = { value: string; count: number; firstLine: number; lookalike?: Lookalike };

/** The key of a value that stands in the text in its canonical form. */
export const AS_WRITTEN = null;

/** A value's canonical text, or for IPv4 its 32 bits. Most values need no string until they are shown. */
export type Key = string | number | typeof AS_WRITTEN;

const OCTETS = Array.from({ length: 256 }, (_, octet) => `${octet}.`);

export function formatIpv4Bits(bits: number): string {
  return `${OCTETS[bits >>> 24]}${OCTETS[(bits >>> 16) & 255]}${OCTETS[(bits >>> 8) & 255]}${bits & 255}`;
}

/** Takes what is found, with its place in the text. */
export interface ValueSink {
  /** Values may nest, as a host does in a URL. */
  take(type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike): void;
  /** The user name and password in a URL. */
  takeLogin?(start: number, end: number): void;
}

/** A copy, because a substring keeps the whole text that it was cut from alive. */
export function detachText(text: string): string {
  return ` ${text}`.slice(1);
}
