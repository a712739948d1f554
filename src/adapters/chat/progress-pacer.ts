import type { Progress } from '../../core/progress.js';
import { shorten } from '../../core/words.js';
import { progressLine } from '../layout/progress.js';

/** Quick work shows no progress, and edits stay well inside both platforms' rate limits. */
const PROGRESS_PAUSES_MS = { first: 1500, later: 3000 };
const MAX_LINE = 200;

/** Shows the latest progress now and then. */
export class ProgressPacer {
  private latest: Progress | undefined;
  private timer: NodeJS.Timeout | undefined;
  private sending: Promise<void> | undefined;
  private isStopped = false;

  constructor(private readonly show: (line: string) => Promise<void>) {}

  report(progress: Progress): void {
    this.latest = progress;
    if (this.timer || this.isStopped) return;
    const delayMs = this.sending ? PROGRESS_PAUSES_MS.later : PROGRESS_PAUSES_MS.first;
    this.timer = setTimeout(() => {
      this.sending = this.send(this.latest ?? progress);
    }, delayMs);
  }

  /** Waits for an edit that is under way, which would otherwise overwrite the answer. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.sending;
  }

  private async send(progress: Progress): Promise<void> {
    try {
      await this.show(shorten(progressLine(progress), MAX_LINE));
      this.timer = undefined;
    } catch {
      // The answer does not depend on progress. If the reply meets the same failure, that is reported.
      this.isStopped = true;
    }
  }
}
