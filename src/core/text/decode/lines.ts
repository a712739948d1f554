import { isAscii, isUtf8 } from 'node:buffer';
import type { LegacyDecoder } from './legacy.js';

const [LF, CR] = [0x0a, 0x0d];
const NOTHING = Buffer.alloc(0);
/** A longer line is decoded in pieces. */
const MAX_HELD_BYTES = 64 * 1024;

/** In UTF-8 read as Latin-1: the no-break space in its three widths, and the byte-order mark. */
const NO_BREAK_SPACES = ['\xc2\xa0', '\xe2\x80\xaf', '\xe2\x80\x87'];
const MARK = '\xef\xbb\xbf';
/** What Windows PowerShell's `>>` appends to a file that was not UTF-16. */
const APPENDED_UTF16 = /(?:^\0|\xff\xfe)?(?:[^\0]\0){2,}/g;

/**
 * Makes clean UTF-8 of any encoding that agrees with ASCII. Each line is judged alone, because one log may have
 * several writers, and a legacy byte may first appear after megabytes of ASCII.
 */
export class LineDecoder {
  /** Set once a line was not UTF-8. */
  legacy?: LegacyDecoder;
  private held: Buffer = NOTHING;

  constructor(private readonly keepsLayout = false) {}

  write(chunk: Buffer): Promise<Buffer> {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const cut = safeEnd(bytes);
    this.held = Buffer.from(bytes.subarray(cut));
    return this.decode(bytes.subarray(0, cut));
  }

  end(): Promise<Buffer> {
    return this.decode(this.held);
  }

  private async decode(raw: Buffer): Promise<Buffer> {
    let bytes = raw.includes(0) ? edited(raw, (text) => text.replace(APPENDED_UTF16, narrow)) : raw;
    if (!isAscii(bytes)) {
      if (!isUtf8(bytes)) {
        this.legacy ??= new (await import('./legacy.js')).LegacyDecoder();
        bytes = this.legacy.decode(bytes);
      }
      bytes = replaced(bytes, MARK, '');
      if (!this.keepsLayout) for (const space of NO_BREAK_SPACES) bytes = replaced(bytes, space, ' ');
    }
    return !this.keepsLayout && bytes.includes(CR) ? withPlainLineEnds(bytes) : bytes;
  }
}

function narrow(wide: string): string {
  return wide.replace(/^\xff\xfe|\0/g, '');
}

/** Searching the bytes first spares most chunks the conversion to a string. */
function replaced(bytes: Buffer, sequence: string, replacement: string): Buffer {
  return bytes.includes(sequence, 0, 'latin1')
    ? edited(bytes, (text) => text.replaceAll(sequence, replacement))
    : bytes;
}

function edited(bytes: Buffer, edit: (latin1: string) => string): Buffer {
  const after = edit(bytes.toString('latin1'));
  return after.length === bytes.length ? bytes : Buffer.from(after, 'latin1');
}

/** How much can be decoded without seeing what comes next. */
function safeEnd(bytes: Buffer): number {
  let end = bytes.length;
  while (bytes[end - 1] === CR && bytes.length - end < 3) end--;
  const afterBreak = end === 0 ? 0 : bytes.lastIndexOf(LF, end - 1) + 1;
  // In appended UTF-16, a zero byte is the second half of the line break.
  const lineStart = afterBreak > 0 && bytes[afterBreak] === 0 ? afterBreak + 1 : afterBreak;
  const line = bytes.subarray(lineStart, end);
  if (line.length > MAX_HELD_BYTES) return lineStart + characterBoundary(line);
  return isAscii(line) && !line.includes(0) ? end : lineStart;
}

/** No encoding uses a byte below "0" inside a character. Without one near, the start of a UTF-8 character will do. */
function characterBoundary(line: Buffer): number {
  const near = line.length - 1024;
  const afterPlain = line.subarray(near).findLastIndex((byte) => byte < 0x30 && byte !== CR) + 1;
  const lastStart = line.subarray(near).findLastIndex((byte) => (byte & 0xc0) !== 0x80);
  return near + (afterPlain > 0 ? afterPlain : Math.max(0, lastStart));
}

/** CRLF and CR become LF. So does CR CR LF, which is a CRLF that Windows has translated a second time. */
function withPlainLineEnds(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(/\r(?:\r?\n)?/g, '\n'), 'latin1');
}
