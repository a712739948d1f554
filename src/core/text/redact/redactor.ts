import { MEGABYTE } from '../../words.js';
import { PlainText } from '../extract/escapes.js';
import { Windows } from '../extract/windows.js';
import type { Emit, Job } from '../job.js';
import { AddressShuffler } from './address-shuffler.js';
import { KnownWords } from './known-words.js';
import { LineReader } from './line-reader.js';
import { type PlaceholderCounts, Placeholders } from './placeholders.js';
import { atWrittenPlace, type Sensitive, withoutOverlaps } from './sensitive.js';
import { ValueFinder } from './value-finder.js';

/** So much of a stream is held back, so that a name is also replaced before the place that declares it. */
export const MAX_READ_TWICE = 16 * MEGABYTE;

export interface RedactOptions {
  /** Replace each address by another valid one, and keep the leading bits that any two share. */
  readonly keepSubnets?: boolean;
}

export type RedactionSummary = PlaceholderCounts & {
  /** False if the text was too large, so that a name was replaced only from the place that declares it. */
  readTwice: boolean;
  /** True if there were too many names to look for each in the rest of the text. */
  tooManyNames: boolean;
};

interface ReadWindow {
  readonly written: string;
  /** The same characters at the same places, but with `\n` for every line end and with ordinary spaces. */
  readonly text: string;
  /** Its secrets and declared names. There are none for a piece of a token that is longer than a window. */
  readonly declared: Sensitive[] | undefined;
}

/** Replaces what is sensitive in a text with placeholders such as `[ipv4-1]`, the same one for the same value. */
export class Redactor {
  /** Takes the text. */
  readonly windows = new Windows((written, isOneToken) => this.read(written, isOneToken));
  private readonly lines = new LineReader();
  private readonly values = new ValueFinder();
  private readonly knownWords = new KnownWords();
  private readonly shuffler: AddressShuffler | undefined;
  private readonly placeholders: Placeholders;
  private readonly waiting: ReadWindow[] = [];
  private length = 0;

  constructor(
    { keepSubnets }: RedactOptions,
    private readonly maxReadTwice = MAX_READ_TWICE,
  ) {
    this.shuffler = keepSubnets ? new AddressShuffler() : undefined;
    this.placeholders = new Placeholders(this.shuffler);
  }

  get summary(): RedactionSummary {
    return { ...this.placeholders.counts, readTwice: this.isHoldingBack, tooManyNames: this.knownWords.isFull };
  }

  /** The redacted text of the windows that need no longer be held back. */
  *ready(): Generator<string> {
    if (!this.isHoldingBack) yield* this.replaceWaiting();
  }

  /** The rest of the redacted text. */
  *finish(): Generator<string> {
    this.windows.end();
    yield* this.replaceWaiting();
  }

  private get isHoldingBack(): boolean {
    return this.length <= this.maxReadTwice;
  }

  /** The first reading learns the names, the secrets and the subnets. */
  private read(written: string, isOneToken: boolean): void {
    const text = written.replaceAll('\r', '\n').replaceAll('\xa0', ' ');
    const declared = isOneToken ? undefined : this.lines.read(text);
    for (const found of declared ?? []) this.knownWords.learn(found);
    if (declared && this.shuffler && this.isHoldingBack) {
      for (const subnet of this.values.subnetsIn(text)) this.shuffler.addSubnet(subnet);
    }
    this.length += written.length;
    this.waiting.push({ written, text, declared });
  }

  private *replaceWaiting(): Generator<string> {
    for (let window = this.waiting.shift(); window; window = this.waiting.shift()) yield this.replace(window);
  }

  private replace({ written, text, declared }: ReadWindow): string {
    if (!declared) return written;
    const words = declared.concat(this.knownWordsIn(text));
    let [result, done] = ['', 0];
    for (const found of withoutOverlaps(words.concat(this.values.find(text, words)))) {
      const { start, end } = found;
      result += written.slice(done, start) + this.placeholders.replacementFor(found, text.slice(start, end));
      done = end;
    }
    return result + written.slice(done);
  }

  /** An escape may hide where a word begins, as in `\nweb1`, or only seem to, as in `CORP\tom`. */
  private knownWordsIn(text: string): Sensitive[] {
    const asWritten = this.knownWords.findIn(text);
    const plain = new PlainText(text);
    if (!plain.hasEscapes) return asWritten;
    return asWritten.concat(this.knownWords.findIn(plain.text).map((found) => atWrittenPlace(found, plain)));
  }
}

/** The text with its secrets, names and addresses replaced, and every other character as it was. */
export function redact(text: string, options: RedactOptions = {}): RedactionSummary & { text: string } {
  const redactor = new Redactor(options, Number.POSITIVE_INFINITY);
  redactor.windows.writeText(text);
  return { text: [...redactor.finish()].join(''), ...redactor.summary };
}

export const job: Job<RedactOptions, RedactionSummary> = {
  url: import.meta.url,
  keepsLayout: true,
  async run(text: AsyncIterable<Buffer>, options: RedactOptions, emit: Emit): Promise<RedactionSummary> {
    const redactor = new Redactor(options);
    const encoder = new TextEncoder();
    for await (const chunk of text) {
      redactor.windows.write(chunk);
      for (const piece of redactor.ready()) await emit(encoder.encode(piece));
    }
    for (const piece of redactor.finish()) await emit(encoder.encode(piece));
    return redactor.summary;
  },
};
