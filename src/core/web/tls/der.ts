/** One element of ASN.1 in its binary form, which certificates and LDAP both use. */
export interface DerElement {
  readonly content: Buffer;
  /** The offset after the element. */
  readonly end: number;
}

const LONG_LENGTH = 0x80;

/** The element at `offset`, or `undefined` if the bytes do not hold all of it. */
export function readDer(bytes: Buffer, offset = 0): DerElement | undefined {
  const first = bytes[offset + 1];
  if (first === undefined) return undefined;
  const start = offset + 2 + (first < LONG_LENGTH ? 0 : first - LONG_LENGTH);
  const length =
    first < LONG_LENGTH ? first : bytes.subarray(offset + 2, start).reduce((sum, byte) => sum * 256 + byte, 0);
  const end = start + length;
  return end <= bytes.length ? { content: bytes.subarray(start, end), end } : undefined;
}

/** The content of a nested element. Each number of `path` picks a child, counted from 0. */
export function derContentAt(bytes: Buffer, path: readonly number[]): Buffer | undefined {
  let element = readDer(bytes);
  for (const index of path) {
    const parent = element?.content;
    if (!parent) return undefined;
    element = readDer(parent);
    for (let skipped = 0; element && skipped < index; skipped++) element = readDer(parent, element.end);
  }
  return element?.content;
}
