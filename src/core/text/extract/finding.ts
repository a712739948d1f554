export const DEFAULT_TYPES = ['ipv4', 'ipv6', 'cidr', 'mac', 'email', 'url', 'host'] as const;
export const ON_REQUEST_TYPES = ['account', 'sid', 'phone', 'path'] as const;
export const VALUE_TYPES = [...DEFAULT_TYPES, ...ON_REQUEST_TYPES] as const;

export type ValueType = (typeof VALUE_TYPES)[number];

/** What a token probably is, though it is spelt like a value. */
export type Lookalike =
  | 'version'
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

/** A value in its canonical form, or for IPv4 its 32 bits: the commonest value needs no string until it is shown. */
export type Key = string | number;

export function textOf(key: Key): string {
  return typeof key === 'string' ? key : `${key >>> 24}.${(key >>> 16) & 255}.${(key >>> 8) & 255}.${key & 255}`;
}

/** Takes each value with its place in the text. Values may nest, as a host does in a URL. */
export type Report = (type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike) => void;

/** A copy, because a substring keeps the whole text that it was cut from alive. */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}
