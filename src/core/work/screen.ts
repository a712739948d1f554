import { NetdeskError } from '../errors.js';
import { ByteBudget, decodeText } from '../text/decode.js';
import { formatMegabytes, MEGABYTE, quote } from '../words.js';
import type { Source } from './source.js';

/** How much of a file is decoded at most, on the main thread, to see whether it is text. */
const SAMPLE_BYTES = MEGABYTE;

export interface SkippedSource {
  readonly name: string;
  readonly error: NetdeskError;
}

export interface ScreenedSources {
  readonly readable: readonly Source[];
  readonly skipped: readonly SkippedSource[];
}

/** Tries the start of each source. The readable ones stay open until they are read or `signal` aborts. */
export async function screenSources(
  sources: readonly Source[],
  maxBytes: number,
  signal: AbortSignal,
): Promise<ScreenedSources> {
  const results = await Promise.all(
    sources.map((source) =>
      startReading(source, maxBytes, signal).catch((error): SkippedSource => {
        signal.throwIfAborted();
        if (!(error instanceof NetdeskError)) throw error;
        return { name: source.name, error };
      }),
    ),
  );
  return {
    readable: results.filter((result) => 'open' in result),
    skipped: results.filter((result) => 'error' in result),
  };
}

/** The error for a request of which nothing can be read. */
export function unreadableError(skipped: readonly SkippedSource[]): NetdeskError {
  return new NetdeskError(skipped[0]?.error.code ?? 'input', skipped.map(({ error }) => error.message).join(' '));
}

/** Throws if the source is not text. What it returns gives every byte again, without a second download. */
async function startReading(source: Source, maxBytes: number, signal: AbortSignal): Promise<Source> {
  const { name, size = 0, encoding } = source;
  if (size > maxBytes) {
    const limit = formatMegabytes(maxBytes);
    throw new NetdeskError('limit', `${quote(name)} is larger than the limit of ${limit} (NETDESK_MAX_INPUT_MB).`);
  }
  const rest = source.open(signal)[Symbol.asyncIterator]();
  // Promises are kept, because the decoder may have asked for a chunk that has not come when it stops.
  const start: Promise<IteratorResult<Uint8Array>>[] = [];
  let isSampling = true;
  async function* sample(): AsyncGenerator<Uint8Array> {
    while (isSampling) {
      const next = rest.next();
      start.push(next);
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  }
  try {
    for await (const _ of decodeText(sample(), name, new ByteBudget(SAMPLE_BYTES), { encoding }));
  } catch (error) {
    const isSampleUsedUp = error instanceof NetdeskError && error.code === 'limit';
    if (!isSampleUsedUp) throw error;
  } finally {
    isSampling = false;
  }
  return {
    ...source,
    async *open(): AsyncGenerator<Uint8Array> {
      for await (const { done, value } of start) if (!done) yield value;
      yield* { [Symbol.asyncIterator]: () => rest };
    },
  };
}
