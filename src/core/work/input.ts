import { NetdeskError } from '../errors.js';
import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import type { Emit, Job } from '../text/job.js';
import { MEGABYTE } from '../words.js';
import type { Source } from './source.js';

export interface InputOptions {
  readonly sources: readonly Source[];
  readonly fallback?: () => Promise<readonly Source[]>;
  readonly services: Services;
  readonly signal: AbortSignal;
  readonly progress: (progress: Progress) => void;
}

/** A request's text, wherever it comes from. It can be read once. */
export class Input {
  constructor(private readonly options: InputOptions) {}

  /** Whether the request itself carries text, so that nothing would be read from the fallback. */
  get isGiven(): boolean {
    return this.options.sources.length > 0;
  }

  /** Runs a job over the decoded text: on this thread if it is small, and otherwise in a worker. */
  async run<Options, Result>(job: Job<Options, Result>, options: Options, emit?: Emit): Promise<Result> {
    const { services, signal, progress, fallback } = this.options;
    const sources = this.isGiven ? this.options.sources : ((await fallback?.()) ?? []);
    if (sources.length === 0) {
      throw new NetdeskError('usage', 'There is nothing to read. Paste it after the command, or give a file.');
    }
    const { runJob } = await import('./run-job.js');
    const maxBytes = Math.floor(services.settings.NETDESK_MAX_INPUT_MB * MEGABYTE);
    return runJob({ job, options, sources, maxBytes, services, signal, progress, emit: emit ?? (async () => {}) });
  }

  /** The whole text as a string, for commands whose input is small by nature. */
  async text(maxBytes: number): Promise<string> {
    const { job } = await import('./whole-text.js');
    return this.run(job, { maxBytes });
  }
}
