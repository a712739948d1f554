import { PlainText } from './escapes.js';
import { detach, type Lookalike, type Report, type ValueType } from './finding.js';

/** Looks closely at the sign that ends at `at`, reports what is there, and says where the search goes on. */
export type Recogniser = (page: Page, at: number) => number;

const MAX_REMEMBERED = 20_000;
const MAX_REMEMBERED_LENGTH = 256;

/** What recognisers see: one window of plain text at a time. No rule looks beyond the line that its token is on. */
export class Page {
  text = '';
  /** What lies before this place is dealt with. No value begins there. */
  floor = 0;
  /** Where the last URL ended. */
  urlEnd = 0;
  private plain = new PlainText('');
  private readonly readings = new Map<unknown, Map<string, unknown>>();

  constructor(
    private readonly onValue: Report,
    /** Takes the place of the user name and password in a URL. */
    private readonly onCredentials?: (start: number, end: number) => void,
  ) {}

  turnTo(written: string): void {
    this.plain = new PlainText(written);
    this.text = this.plain.text;
    this.floor = 0;
    this.urlEnd = 0;
  }

  report(type: ValueType, value: string, start: number, end: number, lookalike?: Lookalike): void {
    this.onValue(type, value, this.plain.writtenStart(start), this.plain.writtenEnd(end), lookalike);
  }

  reportCredentials(start: number, end: number): void {
    this.onCredentials?.(this.plain.writtenStart(start), this.plain.writtenEnd(end));
  }

  /** A stretch of the text with its escapes. */
  written(start: number, end: number): string {
    return this.plain.written.slice(this.plain.writtenStart(start), this.plain.writtenEnd(end));
  }

  /** `read(token)`, worked out once: logs repeat themselves. The memory lasts only as long as the scan. */
  recall<T extends object | string | null>(read: (token: string) => T, token: string): T {
    let known = this.readings.get(read) as Map<string, T> | undefined;
    const recalled = known?.get(token);
    if (recalled !== undefined) return recalled;
    if (token.length > MAX_REMEMBERED_LENGTH) return read(token);
    if (!known || known.size === MAX_REMEMBERED) {
      known = new Map();
      this.readings.set(read, known);
    }
    const kept = detach(token);
    const reading = read(kept);
    known.set(kept, reading);
    return reading;
  }
}
