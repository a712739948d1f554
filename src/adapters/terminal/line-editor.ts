import { createInterface, type Interface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { HISTORY_SIZE, loadHistory } from './history.js';
import { PasteSplitter } from './paste-splitter.js';

const BRACKETED_PASTE = { on: '\x1b[?2004h', off: '\x1b[?2004l' };
const CONTROLS_BUT_TAB = /[^\P{Cc}\t]/gu;

/** A line that was ended with Enter, or a paste of whole lines. */
export type PromptEntry =
  | {
      readonly kind: 'line';
      readonly text: string;
      /** Which part of the line was pasted. */
      readonly pasted: 'nothing' | 'start' | 'later';
    }
  | {
      readonly kind: 'paste';
      readonly text: string;
      /** What stood on the line when the paste came. */
      readonly typed: string;
    };

/** Readline, with pastes kept apart from what is typed. */
export class LineEditor {
  /** Set while something runs. Ctrl-C drops what was typed, and on an empty line with nothing running it leaves. */
  onInterrupt: (() => void) | undefined;
  isOpen = true;
  private readonly readline: Interface;
  private readonly entries: PromptEntry[] = [];
  private wake: (() => void) | undefined;
  /** The pieces that were pasted into lines. They are kept, because Up can bring such a line back. */
  private readonly pastedPieces: string[] = [];
  private firstNewPiece = 0;

  constructor(completer: (line: string) => [string[], string]) {
    const { stdin, stdout } = process;
    const keys = Object.assign(new PassThrough(), { setRawMode: (isRaw: boolean) => stdin.setRawMode(isRaw) });
    const splitter = new PasteSplitter({
      // Each waits for its own turn, so that keys have reached readline before the paste that followed them.
      onKeys: (typed) => setImmediate(() => this.isOpen && keys.write(typed)),
      onPaste: (text) => setImmediate(() => this.isOpen && this.takePaste(text)),
    });
    this.readline = createInterface({
      input: keys,
      output: stdout,
      completer,
      history: loadHistory(),
      historySize: HISTORY_SIZE,
    });
    this.readline.on('line', (text) => this.takeLine(text));
    this.readline.on('SIGINT', () => this.interrupt());
    this.readline.on('SIGCONT', () => {
      markPastes('on');
      setImmediate(() => this.readline.resume());
    });
    this.readline.on('close', () => {
      this.isOpen = false;
      splitter.stop();
      stdin.pause();
      this.wake?.();
    });
    stdin.setEncoding('utf8').on('data', (chunk: string) => splitter.write(chunk));
    stdin.on('end', () => this.close());
    markPastes('on');
    process.once('exit', () => markPastes('off'));
  }

  /** `undefined` once the editor is closed, or `signal` aborts. */
  async next(prompt: string, signal?: AbortSignal): Promise<PromptEntry | undefined> {
    if (this.isOpen) {
      this.readline.setPrompt(prompt);
      this.readline.prompt(true);
    }
    const wake = (): void => this.wake?.();
    signal?.addEventListener('abort', wake);
    while (this.entries.length === 0 && this.isOpen && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    signal?.removeEventListener('abort', wake);
    return signal?.aborted ? undefined : this.entries.shift();
  }

  close(): void {
    if (this.isOpen) this.readline.close();
  }

  private add(entry: PromptEntry): void {
    this.entries.push(entry);
    this.wake?.();
  }

  private takeLine(text: string): void {
    const firstWord = (words: string): string | undefined => words.trim().split(/\s/, 1)[0];
    const fresh = this.pastedPieces.slice(this.firstNewPiece);
    const hasPasted = fresh.length > 0 || this.pastedPieces.some((piece) => text.includes(piece));
    const beginsPasted = fresh.some((piece) => firstWord(piece) === firstWord(text));
    this.pastedPieces.splice(0, this.pastedPieces.length - HISTORY_SIZE);
    this.firstNewPiece = this.pastedPieces.length;
    this.add({ kind: 'line', text, pasted: beginsPasted ? 'start' : hasPasted ? 'later' : 'nothing' });
  }

  /** A part of a line, such as a name after `dns`, goes into the line, and the person ends it. */
  private takePaste(text: string): void {
    const typed = this.readline.line;
    const piece = text.trim();
    if (piece === '') return;
    if (!piece.includes('\n') && (typed.trim() !== '' || !text.includes('\n'))) {
      this.pastedPieces.push(piece);
      this.readline.write(text.replace(CONTROLS_BUT_TAB, ''));
      return;
    }
    this.clearLine();
    process.stdout.write(`${typed}\n`);
    this.add({ kind: 'paste', text, typed });
  }

  private interrupt(): void {
    if (this.readline.line !== '') this.clearLine();
    else if (!this.onInterrupt) this.close();
    this.onInterrupt?.();
  }

  private clearLine(): void {
    for (const name of ['e', 'u']) this.readline.write(null, { ctrl: true, name });
    this.firstNewPiece = this.pastedPieces.length;
  }
}

function markPastes(mode: keyof typeof BRACKETED_PASTE): void {
  if (process.env.TERM !== 'dumb') process.stdout.write(BRACKETED_PASTE[mode]);
}
