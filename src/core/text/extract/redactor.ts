import type { Emit, Job } from '../job.js';
import { ScanWindow } from './scan-window.js';
import { scan } from './scanner.js';
import { detachText, type Key, type ValueSink, type ValueType } from './values.js';
import { Windows } from './windows.js';

/** Past this many distinct values, new ones are still hidden, but under a placeholder with no number. */
export const MAX_NUMBERED = 500_000;
/** A placeholder gives its neighbours a new boundary, which can show one of them as a value. */
const MAX_PASSES = 4;

export type RedactionSummary = {
  /** How many stretches of text were replaced. */
  replaced: number;
  /** How many different placeholders stand in for them. */
  distinct: number;
  /** How many of the replacements have no number, because they came after the cap. */
  unnumbered: number;
};

interface Replacement {
  readonly kind: string;
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

/** Replaces values and their look-alikes with placeholders such as `[ipv4-1]`, the same one for the same value. */
export class Redactor implements ValueSink {
  readonly summary: RedactionSummary = { replaced: 0, distinct: 0, unnumbered: 0 };
  private readonly numbers = new Map<string, Map<string, number>>();
  private text = '';
  private spans: Replacement[] = [];
  private readonly window = new ScanWindow(this);

  /** Takes one window, as `Windows` cuts them. */
  redact(window: string, isOneToken: boolean): string {
    this.text = window;
    for (let pass = 0; pass < MAX_PASSES && !isOneToken; pass++) {
      this.spans = [];
      this.window.load(this.text);
      scan(this.window);
      if (this.spans.length === 0) break;
      this.text = this.replaceSpans();
    }
    return this.text;
  }

  take(type: ValueType, key: Key, start: number, end: number): void {
    const text = this.window.textOf(key, start, end);
    // A block keeps its length, and a URL its path.
    if (type === 'cidr') this.hide(text.includes(':') ? 'ipv6' : 'ipv4', text.slice(0, text.indexOf('/')), start, end);
    else if (type !== 'url') this.hide(type, text, start, end);
  }

  takeLogin(start: number, end: number): void {
    this.hide('login', this.window.text.slice(start, end), start, end);
  }

  private hide(kind: string, value: string, start: number, end: number): void {
    const { plain } = this.window;
    this.spans.push({ kind, value, start: plain.writtenStart(start), end: plain.writtenEnd(end) });
  }

  private replaceSpans(): string {
    let [text, done] = ['', 0];
    for (const span of this.spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
      // An e-mail address has taken its domain with it.
      if (span.end <= done) continue;
      text += this.text.slice(done, span.start) + this.placeholderFor(span);
      done = span.end;
    }
    return text + this.text.slice(done);
  }

  private placeholderFor({ kind, value }: Replacement): string {
    const numbers = this.numbers.get(kind) ?? new Map<string, number>();
    this.numbers.set(kind, numbers);
    this.summary.replaced++;
    if (!numbers.has(value) && this.summary.distinct < MAX_NUMBERED) {
      numbers.set(detachText(value), numbers.size + 1);
      this.summary.distinct++;
    }
    const number = numbers.get(value);
    if (number === undefined) this.summary.unnumbered++;
    return number === undefined ? `[${kind}]` : `[${kind}-${number}]`;
  }
}

/** The text with its addresses, hosts and e-mail addresses replaced, and every other character as it was. */
export function redact(text: string): RedactionSummary & { text: string } {
  const redactor = new Redactor();
  let redacted = '';
  const windows = new Windows((window, isOneToken) => {
    redacted += redactor.redact(window, isOneToken);
  });
  windows.writeText(text);
  windows.end();
  return { text: redacted, ...redactor.summary };
}

export const job: Job<null, RedactionSummary> = {
  url: import.meta.url,
  keepsLayout: true,
  async run(text: AsyncIterable<Buffer>, _options: null, emit: Emit): Promise<RedactionSummary> {
    const redactor = new Redactor();
    const ready: string[] = [];
    const windows = new Windows((window, isOneToken) => ready.push(redactor.redact(window, isOneToken)));
    const flush = async (): Promise<void> => {
      if (ready.length > 0) await emit(new TextEncoder().encode(ready.splice(0).join('')));
    };
    for await (const chunk of text) {
      windows.write(chunk);
      await flush();
    }
    windows.end();
    await flush();
    return redactor.summary;
  },
};
