import { NetdeskError } from '../errors.js';
import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import type { EncodingDoubt } from '../text/decode/encodings.js';
import type { Emit, Job } from '../text/job.js';
import { MEGABYTE } from '../words.js';
import type { SkippedSource } from './screen.js';
import type { Source } from './source.js';

export interface InputOptions {
  readonly sources: readonly Source[];
  readonly fallback?: () => Promise<readonly Source[]>;
  /** True in chat. Large inputs then go to a worker, and a source that cannot be read is left out if others can be. */
  readonly sharesProcess?: boolean;
  /** The code page of the files, in place of a guess. */
  readonly encoding?: string;
  readonly services: Services;
  readonly signal: AbortSignal;
  readonly progress: (progress: Progress) => void;
}

interface JobCall<Options, Result> {
  readonly job: Job<Options, Result>;
  readonly options: Options;
  readonly emit?: Emit;
  /** The result when no source can be read. Without it, that is an error. */
  readonly ifAllSkipped?: Result;
}

/** A request's text, wherever it comes from. It can be read once. */
export class Input {
  readonly skipped: SkippedSource[] = [];
  readonly doubts: EncodingDoubt[] = [];

  constructor(private readonly options: InputOptions) {}

  /** Whether the request itself carries text, so that nothing would be read from the fallback. */
  get isGiven(): boolean {
    return this.options.sources.length > 0;
  }

  /** Runs a job over the decoded text: in a worker if it is large and other requests need this thread. */
  async run<Options, Result>(job: Job<Options, Result>, options: Options, emit?: Emit): Promise<Result> {
    return this.read({ job, options, emit });
  }

  /**
   * The whole text as a string, for commands whose input is small by nature.
   * With `isOptional`, the command can answer without it, so even a single source may be skipped.
   */
  async text(maxBytes: number, isOptional = false): Promise<string> {
    const { job } = await import('./whole-text.js');
    return this.read({ job, options: { maxBytes }, ifAllSkipped: isOptional ? '' : undefined });
  }

  private async sources(): Promise<readonly Source[]> {
    const { fallback, encoding } = this.options;
    if (encoding !== undefined) await (await import('../text/decode/encodings.js')).requireEncoding(encoding);
    const sources = this.isGiven ? this.options.sources : ((await fallback?.()) ?? []);
    if (sources.length === 0) {
      throw new NetdeskError('usage', 'There is nothing to read. Paste it after the command, or give a file.');
    }
    return encoding === undefined ? sources : sources.map((one) => (one.isTyped ? one : { ...one, encoding }));
  }

  private async read<Options, Result>(call: JobCall<Options, Result>): Promise<Result> {
    const { job, options, emit = async (): Promise<void> => {}, ifAllSkipped } = call;
    const { services, signal, progress, sharesProcess = false } = this.options;
    const sources = await this.sources();
    const { runJob } = await import('./run-job.js');
    const maxBytes = Math.floor(services.settings.NETDESK_MAX_INPUT_MB * MEGABYTE);
    const onDoubt = (doubt: EncodingDoubt): void => void this.doubts.push(doubt);
    const run = { job, options, sources, maxBytes, sharesProcess, services, signal, progress, emit, onDoubt };
    if (!sharesProcess || (sources.length === 1 && ifAllSkipped === undefined)) return runJob(run);

    const { screenSources, unreadableError } = await import('./screen.js');
    const finished = new AbortController();
    try {
      const { readable, skipped } = await screenSources(sources, maxBytes, AbortSignal.any([signal, finished.signal]));
      this.skipped.push(...skipped);
      if (readable.length > 0) return await runJob({ ...run, sources: readable });
      if (ifAllSkipped === undefined) throw unreadableError(skipped);
      return ifAllSkipped;
    } finally {
      // Ends the downloads that were skipped, or not read to their end.
      finished.abort();
    }
  }
}
