import type { CollectOptions } from '../table/row-collector.js';

/** What a job that makes rows must know of the request. */
export interface RowJobOptions extends CollectOptions {
  readonly masksSecrets: boolean;
}

/** Sends output on while the job runs. Await it: that is what keeps memory flat behind a slow reader. */
export type Emit = (chunk: Uint8Array) => Promise<void>;

/**
 * Work on a text that may be large. It runs in a worker thread when it is, so its options and result are plain data,
 * and its module exports it as `job`. Byte arrays in the result are moved between threads, not copied.
 */
export interface Job<Options, Result> {
  /** The module's `import.meta.url`. */
  readonly url: string;
  /** Inputs up to this size run on the calling thread. The default is 64 KiB in chat, and no limit in a terminal. */
  readonly inlineBytes?: number;
  /** Leaves line ends and no-break spaces as they were written, for a job that gives the text back. */
  readonly keepsLayout?: boolean;
  /** `text` is UTF-8 with `\n` line ends, cut into chunks anywhere. Several files are joined by a line break. */
  run(text: AsyncIterable<Buffer>, options: Options, emit: Emit): Promise<Result>;
}
