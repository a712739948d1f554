import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import type { EncodingDoubt } from '../text/decode/encodings.js';
import { ByteBudget } from '../text/decode.js';
import type { Emit, Job } from '../text/job.js';
import { decodeFeed, type Pull } from './feed.js';
import type { Source } from './source.js';

const INLINE_BYTES = 64 * 1024;

export interface JobRun<Options, Result> {
  readonly job: Job<Options, Result>;
  readonly options: Options;
  readonly sources: readonly Source[];
  readonly maxBytes: number;
  readonly sharesProcess: boolean;
  readonly services: Services;
  readonly signal: AbortSignal;
  readonly progress: (progress: Progress) => void;
  readonly emit: Emit;
  readonly onDoubt: (doubt: EncodingDoubt) => void;
}

type FileChunks = AsyncGenerator<Uint8Array | null, void>;

export async function runJob<Options, Result>(run: JobRun<Options, Result>): Promise<Result> {
  const { job, options, sources, maxBytes, services, signal, emit, onDoubt } = run;
  const files = sources.map(({ name, encoding }) => ({ name, encoding }));
  const feed = { files, maxBytes, keepsLayout: job.keepsLayout };
  // A file of known size is refused before it is fetched. Decoding never shrinks what counts toward the limit.
  new ByteBudget(maxBytes).spend(sizeOf(sources));
  const finished = new AbortController();
  const stop = (): void => finished.abort(signal.reason);
  signal.addEventListener('abort', stop, { once: true });
  try {
    const chunks = rawChunks(run, finished.signal);
    // With nobody else to answer meanwhile, a worker would only add its start and a copy of each chunk.
    const inlineBytes = job.inlineBytes ?? (run.sharesProcess ? INLINE_BYTES : Number.POSITIVE_INFINITY);
    const { head, isSmall } = await peek(chunks, sizeOf(sources) > inlineBytes ? 0 : inlineBytes);
    const pull: Pull = async () => (head.length > 0 ? head.shift() : (await chunks.next()).value) ?? null;
    if (isSmall) return await job.run(decodeFeed(pull, feed, onDoubt), options, emit);
    const { workersOf } = await import('./workers.js');
    return await services.use(workersOf).run({ url: job.url, options, feed }, { pull, emit, onDoubt, signal });
  } finally {
    // Ends a download or closes a file that the job did not read to its end.
    finished.abort();
    signal.removeEventListener('abort', stop);
  }
}

function sizeOf(sources: readonly Source[]): number {
  return sources.reduce((sum, { size = 0 }) => sum + size, 0);
}

async function* rawChunks(
  { sources, progress }: Pick<JobRun<never, never>, 'sources' | 'progress'>,
  signal: AbortSignal,
): FileChunks {
  const total = sources.every(({ size }) => size !== undefined) ? sizeOf(sources) : undefined;
  let done = 0;
  for (const source of sources) {
    for await (const chunk of source.open(signal)) {
      signal.throwIfAborted();
      done += chunk.length;
      progress({ label: `Reading ${source.name}`, done, total });
      yield chunk;
    }
    yield null;
  }
}

/** Reads until the input proves small or large. Gzip always counts as large: its size says nothing. */
async function peek(chunks: FileChunks, limit: number): Promise<{ head: (Uint8Array | null)[]; isSmall: boolean }> {
  const head: (Uint8Array | null)[] = [];
  if (limit === Number.POSITIVE_INFINITY) return { head, isSmall: true };
  for (let size = 0; size < limit; ) {
    const { done, value } = await chunks.next();
    if (done) return { head, isSmall: true };
    const startsFile = !head.at(-1);
    head.push(value);
    if (startsFile && value?.[0] === 0x1f) break;
    size += value?.length ?? 0;
  }
  return { head, isSmall: false };
}
