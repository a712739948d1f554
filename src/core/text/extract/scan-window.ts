import { loadUnits } from './characters.js';
import { PlainText } from './escapes.js';
import { TokenCache } from './token-cache.js';
import { formatIpv4Bits, type Key, type Lookalike, type ValueSink, type ValueType } from './values.js';

/** Examines the token around the trigger that ends at `at`, reports its values, and returns where the search continues. */
export type Recogniser = (window: ScanWindow, at: number) => number;

/** What recognisers see: one window of plain text at a time. No rule looks beyond the line that its token is on. */
export class ScanWindow {
  plain = new PlainText('');
  text = '';
  /** The text before this place has been examined, so no further value may begin there. */
  doneUpTo = 0;
  /** Where the last URL ended. */
  urlEnd = 0;
  /** Where the last netmask or wildcard ended. */
  maskEnd = 0;
  private readonly tokenCache = new TokenCache();

  /** Places are offsets in `text`; `plain` can tell where they were written. */
  constructor(readonly sink: ValueSink) {}

  report(type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike): void {
    this.sink.take(type, key, start, end, lookalike);
  }

  load(written: string): void {
    this.plain = new PlainText(written);
    this.text = this.plain.text;
    this.doneUpTo = 0;
    this.urlEnd = 0;
    this.maskEnd = 0;
    loadUnits(this.text);
  }

  /** The canonical text of what was reported. */
  textOf(key: Key, start: number, end: number): string {
    return typeof key === 'number' ? formatIpv4Bits(key) : (key ?? this.text.slice(start, end));
  }

  /** Calls `read` on a stretch of the text, or returns its earlier result for the same characters. */
  readCached<T>(read: (token: string) => T, start: number, end: number): T {
    return this.tokenCache.readCached(read, this.text, start, end);
  }
}
