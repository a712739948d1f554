/** A terminal in bracketed-paste mode puts these around what is pasted. */
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];
const INTERRUPT = '\x03';
const LINE_BREAK = /[\r\n]/;
/** Nobody types a line break and more text in one instant. Arrow keys are no text. */
const TEXT_AFTER_BREAK = /[\r\n][^\S\r\n]*[^\s\p{Cc}]/u;
/** A fast typist's last keys may arrive together with Enter. */
const MAX_TYPED_AT_ONCE = 3;
/** How long the input must be silent before what has arrived is judged. */
const QUIET_MS = { keys: 8, wholeLine: 150, paste: 300, openBracket: 3000 };

export interface PasteListener {
  onKeys(keys: string): void;
  /** The text has `\n` line ends. */
  onPaste(text: string): void;
}

/**
 * Tells pasted text from typed keys, before readline can take each pasted line for a command.
 * Where the terminal does not mark a paste, it is known by several lines arriving with no pause.
 */
export class PasteSplitter {
  private held = '';
  private state: 'keys' | 'unmarked paste' | 'marked paste' = 'keys';
  /** The end of `held`, in which a mark may have begun. */
  private tail = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly listener: PasteListener) {}

  write(chunk: string): void {
    this.stop();
    if (chunk === INTERRUPT) {
      // Ctrl-C gives up a paste that is still arriving.
      this.reset();
      this.listener.onKeys(chunk);
      return;
    }
    let recent = this.tail + chunk;
    this.held += chunk;
    for (let mark = this.findMark(recent); mark; mark = this.findMark(recent)) {
      const rest = recent.slice(recent.indexOf(mark) + mark.length);
      this.held = this.held.slice(0, -(mark.length + rest.length));
      if (mark === PASTE_END) this.state = 'marked paste';
      this.flush();
      this.state = mark === PASTE_START ? 'marked paste' : 'keys';
      [this.held, recent] = [rest, rest];
    }
    if (this.state === 'keys' && TEXT_AFTER_BREAK.test(this.held)) this.state = 'unmarked paste';
    this.tail = recent.slice(1 - PASTE_END.length);
    if (this.held !== '' || this.state !== 'keys') this.flushWhenQuiet();
  }

  private flush(): void {
    const { held, state } = this;
    this.reset();
    if (held === '') return;
    if (state === 'keys') this.listener.onKeys(held);
    else this.listener.onPaste(held.replace(/\r\n?/g, '\n'));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private reset(): void {
    [this.held, this.tail, this.state] = ['', '', 'keys'];
  }

  /** An end with no start is the rest of a paste that stalled. */
  private findMark(text: string): string | undefined {
    const [start, end] = [text.indexOf(PASTE_START), text.indexOf(PASTE_END)];
    if (start >= 0 && this.state !== 'marked paste' && (end < 0 || start < end)) return PASTE_START;
    return end >= 0 ? PASTE_END : undefined;
  }

  private flushWhenQuiet(): void {
    // After a busy spell, timers run before the input that arrived meanwhile is read. The second wait lets it in.
    const timer = setTimeout(() => setImmediate(() => this.timer === timer && this.flush()), this.quietMs());
    this.timer = timer;
  }

  private quietMs(): number {
    if (this.state !== 'keys') return this.state === 'marked paste' ? QUIET_MS.openBracket : QUIET_MS.paste;
    const mayBeFirstLine = this.held.length > MAX_TYPED_AT_ONCE && LINE_BREAK.test(this.held);
    return mayBeFirstLine ? QUIET_MS.wholeLine : QUIET_MS.keys;
  }
}
