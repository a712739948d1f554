import { loadUnits } from './characters.js';
import { PlainText } from './escapes.js';
import { TokenCache } from './token-cache.js';
import { formatIpv4Bits, type Key, type Lookalike, type ValueSink, type ValueType } from './values.js';

/** Looks closely at the sign that ends at `at`, reports what is there, and says where the search goes on. */
export type Recogniser = (window: ScanWindow, at: number) => number;

/** What recognisers see: one window of plain text at a time. No rule looks beyond the line that its token is on. */
export class ScanWindow {
  plain = new PlainText('');
  text = '';
  /** What lies before this place is dealt with. No value begins there. */
  floor = 0;
  /** Where the last URL ended. */
  urlEnd = 0;
  private readonly tokenCache = new TokenCache();

  /** Places are offsets in `text`; `plain` can tell where they were written. */
  constructor(readonly sink: ValueSink) {}

  report(type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike): void {
    this.sink.take(type, key, start, end, lookalike);
  }

  turnTo(written: string): void {
    this.plain = new PlainText(written);
    this.text = this.plain.text;
    this.floor = 0;
    this.urlEnd = 0;
    loadUnits(this.text);
  }

  /** The canonical text of what was reported. */
  textOf(key: Key, start: number, end: number): string {
    return typeof key === 'number' ? formatIpv4Bits(key) : (key ?? this.text.slice(start, end));
  }

  /** `read` of a stretch of the text, worked out once. The memory lasts only as long as the scan. */
  recall<T>(read: (token: string) => T, start: number, end: number): T {
    return this.tokenCache.recall(read, this.text, start, end);
  }
}
