import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { WINDOW_LENGTH } from './characters.js';

/** Where a line that is longer than a window may be cut. The first is least likely to separate a value from its cue. */
const CUT_MARKS = ['",', '><', ', ', ' ', '\t', '"', '<', '|', ','];
const SHORT_PIECE_BYTES = 2048;
const OUTSIDE_TOKEN = /[^\w.:@-]/;
const UP_TO_LAST_TOKEN = /^.*[^\w.:@-]/s;
const HIGH_SURROGATE = /[\ud800-\udbff]/;

/** `isOneToken` marks a piece of a token that is longer than a window, and so is no value. */
export type TakeWindow = (text: string, isOneToken: boolean) => void;

/** Regroups a stream into windows of whole lines. Where a long line is cut depends on the line alone, not on the chunks. */
export class Windows {
  private readonly decoder = new StringDecoder();
  private decoderIsClear = true;
  private pending = '';
  private inLongToken = false;

  constructor(private readonly take: TakeWindow) {}

  write(chunk: Buffer): void {
    // A piece ends with a line, which avoids a copy.
    for (let at = 0; at < chunk.length; ) {
      const most = nextPiece(chunk, at);
      const piece = most.subarray(0, most.lastIndexOf(0x0a) + 1 || most.length);
      at += piece.length;
      const isPlain: boolean = this.decoderIsClear && isAscii(piece);
      this.decoderIsClear = (piece.at(-1) ?? 0) < 0x80;
      this.writeText(isPlain ? piece.toString('latin1') : this.decoder.write(piece));
    }
  }

  writeText(text: string): void {
    this.pending += text;
    if (this.inLongToken) this.skipLongToken();
    while (this.pending.length >= WINDOW_LENGTH) {
      const cut = bestCut(this.pending.slice(0, WINDOW_LENGTH));
      if (cut > 0) this.release(cut, false);
      else this.skipLongToken();
    }
    if (text.includes('\n')) this.release(this.pending.lastIndexOf('\n') + 1, false);
  }

  end(): void {
    this.writeText(this.decoder.end());
    this.release(this.pending.length, false);
  }

  private skipLongToken(): void {
    const end = this.pending.search(OUTSIDE_TOKEN);
    this.release(end < 0 ? this.pending.length : end, true);
    this.inLongToken = this.pending === '';
  }

  private release(length: number, isOneToken: boolean): void {
    if (length === 0) return;
    const text = this.pending.slice(0, length);
    this.pending = this.pending.slice(length);
    this.take(text, isOneToken);
  }
}

/** ASCII is decoded and scanned much faster than other text, so the piece with another character is kept short. */
function nextPiece(chunk: Buffer, at: number): Buffer {
  let piece = chunk.subarray(at, at + WINDOW_LENGTH / 2);
  while (piece.length > SHORT_PIECE_BYTES && !isAscii(piece)) piece = piece.subarray(0, piece.length >> 1);
  return piece;
}

function bestCut(text: string): number {
  const lineEnd = text.lastIndexOf('\n');
  if (lineEnd >= 0) return lineEnd + 1;
  for (const mark of CUT_MARKS) {
    const at = text.lastIndexOf(mark);
    if (at >= 0) return at + 1;
  }
  const cut = UP_TO_LAST_TOKEN.exec(text)?.[0].length ?? 0;
  return HIGH_SURROGATE.test(text.charAt(cut - 1)) ? Math.max(1, cut - 1) : cut;
}
