import { isError, partsOf, type Reply } from '../../core/bot/reply.js';
import type { Progress } from '../../core/progress.js';
import type { Services } from '../../core/services.js';
import { paintFor, renderPart, renderReply } from '../layout/plain-text.js';
import { printable } from '../layout/printable.js';
import { progressLine } from '../layout/progress.js';

const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Where one request's output goes: answers to standard output; progress, errors and asides to standard error. */
export class Screen {
  private nextProgressAt = performance.now() + PROGRESS_DELAY_MS;
  private showsProgress = false;
  private isInsideLine = false;
  private readonly decoder = new TextDecoder();

  progress(progress: Progress): void {
    if (performance.now() < this.nextProgressAt || !process.stderr.isTTY) return;
    this.nextProgressAt = performance.now() + PROGRESS_INTERVAL_MS;
    this.showsProgress = true;
    process.stderr.write(CLEAR_LINE + progressLine(progress).slice(-((process.stderr.columns || 80) - 1)));
  }

  /** Bytes go to a file or a pipe as they are. On a terminal they must not act as escape sequences. */
  async write(chunk: Uint8Array): Promise<void> {
    const { stdout } = process;
    this.clearProgress();
    if (chunk.length > 0) this.isInsideLine = chunk.at(-1) !== 0x0a;
    const data = stdout.isTTY ? printable(this.decoder.decode(chunk, { stream: true })) : chunk;
    await new Promise((resolve) => stdout.write(data, resolve));
  }

  async printLine(text: string, to: 'stdout' | 'stderr'): Promise<void> {
    this.clearProgress();
    await new Promise((resolve) => process[to].write(`${printable(text)}\n`, resolve));
  }

  async show(reply: Reply): Promise<void> {
    this.clearProgress();
    if (reply.document) {
      for (const chunk of reply.document.chunks) await this.write(chunk);
      // A document may lack its last line break, and a note must not look like part of it.
      if (this.isInsideLine && process.stderr.isTTY) process.stderr.write('\n');
      for (const part of partsOf(reply)) process.stderr.write(`${renderPart(part, paintFor(process.stderr))}\n`);
      return;
    }
    const stream = isError(reply) ? process.stderr : process.stdout;
    await new Promise((resolve) => stream.write(renderReply(reply, paintFor(stream)), resolve));
  }

  private clearProgress(): void {
    if (this.showsProgress) process.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
  }
}

/** `netdesk … | head` ends quietly, and a full disk says so. */
export function endOnClosedOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.stderr.write(`The output could not be written: ${error.message}.\n`);
    process.exit(error.code === 'EPIPE' ? 0 : 2);
  });
}

/** A terminal has no log, so what would go there goes to standard error. */
export function reportProblems({ events }: Services): void {
  events.on('fault', ({ error }) => console.error(error));
  events.on('warning', (message) => console.error(message));
  events.on('connection', ({ problem }) => problem && console.error(`Redis is not in use (${problem}).`));
}
