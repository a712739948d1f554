export type Pair = readonly [key: string, value: string];

export interface Pairs {
  readonly pairs: readonly Pair[];
  /** The words around the pairs, such as a syslog prefix. */
  readonly rest: string;
  /** The fields before the pairs of a CEF or LEEF event. */
  readonly header?: readonly Pair[];
}
