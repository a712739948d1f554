import { StringDecoder } from 'node:string_decoder';
import { MEGABYTE } from '../words.js';

export const MAX_LINE_LENGTH = MEGABYTE;

/** Strings this short stay in V8's young generation, where they cost far less than in pages of their own. */
const SLICE_BYTES = 32 * 1024;

const ESCAPE = '\x1b';
/** Colours and cursor moves, window titles, and changes of character set. */
const ESCAPE_SEQUENCE = new RegExp(
  `${ESCAPE}(?:\\[[0-?]{0,64}[ -/]?[@-~]|\\][^\x07${ESCAPE}]{0,512}(?:\x07|${ESCAPE}\\\\)|[()][0-B])`,
  'g',
);

/** Lines count from 1. Of a line longer than `MAX_LINE_LENGTH` only the start is given, and `isWhole` is false. */
export type OnLine = (text: string, number: number, isWhole: boolean) => void;

/** Cuts UTF-8 chunks into lines without terminal escape sequences. It never holds much more than one line. */
export class LineSplitter {
  private readonly decoder = new StringDecoder();
  private partial = '';
  private count = 0;

  constructor(private readonly onLine: OnLine) {}

  write(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES)
      this.split(this.decoder.write(chunk.subarray(at, at + SLICE_BYTES)));
  }

  private split(text: string): void {
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.deliver(this.partial + text.slice(start, end));
      start = end + 1;
    }
    if (this.partial.length <= MAX_LINE_LENGTH) this.partial += text.slice(start);
  }

  finish(): void {
    const last = this.partial + this.decoder.end();
    if (last !== '') this.deliver(last);
  }

  private deliver(line: string): void {
    this.partial = '';
    const isWhole = line.length <= MAX_LINE_LENGTH;
    let text = isWhole ? line : line.slice(0, MAX_LINE_LENGTH);
    if (text.endsWith('\r')) text = text.slice(0, -1);
    this.onLine(text.includes(ESCAPE) ? text.replace(ESCAPE_SEQUENCE, '') : text, ++this.count, isWhole);
  }
}
