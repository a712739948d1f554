/** Bytes that are fetched only when a command reads them. */
export interface Source {
  /** For messages: a file name, "the message", "standard input". */
  readonly name: string;
  /** In bytes, where it is known beforehand. */
  readonly size?: number;
  /** What `--encoding` named. */
  readonly encoding?: string;
  /** It was text before it was bytes, so `--encoding` does not apply. */
  readonly isTyped?: boolean;
  open(signal: AbortSignal): AsyncIterable<Uint8Array>;
}

export function textSource(text: string, name = 'the message'): Source {
  const bytes = Buffer.from(text);
  return {
    name,
    size: bytes.length,
    isTyped: true,
    async *open(): AsyncGenerator<Uint8Array> {
      yield bytes;
    },
  };
}
