import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { countOf, DEFAULT_CODE_PAGE, guessCodePage } from './code-pages.js';

const SAMPLE_BYTES = 8192;

/** Decodes the lines that are not UTF-8, in the code page that those seen so far fit best. */
export class LegacyDecoder {
  /** The code pages that were used. There are several if later lines changed the guess. */
  readonly guessed: string[] = [];
  /** A line was read as UTF-8 although some of its bytes are not. */
  hasBrokenUtf8 = false;
  private sample = '';
  private encoding = DEFAULT_CODE_PAGE;

  decode(bytes: Buffer): Buffer {
    const lines = bytes
      .toString('latin1')
      .split(/(?<=\n)/)
      .map((line) => Buffer.from(line, 'latin1'));
    const invalid = lines.filter((line) => !isUtf8(line));
    const legacy = new Set(invalid.filter((line) => !isMostlyUtf8(line)));
    this.hasBrokenUtf8 ||= legacy.size < invalid.length;
    this.learn(legacy);
    if (legacy.size > 0 && !this.guessed.includes(this.encoding)) this.guessed.push(this.encoding);
    const decoder = iconv.getDecoder(this.encoding);
    const text = lines.map((line) => (legacy.has(line) ? decoder.write(line) : line.toString())).join('');
    return Buffer.from(text + (decoder.end() ?? ''));
  }

  private learn(lines: Iterable<Buffer>): void {
    const known = this.sample.length;
    for (const line of lines) {
      if (this.sample.length >= SAMPLE_BYTES) break;
      const words = line.toString('latin1').split(/[\t\n\r ]+/);
      this.sample += `${words.filter((word) => /[\x80-\xff]/.test(word)).join(' ')} `.slice(0, SAMPLE_BYTES);
    }
    if (this.sample.length > known) this.encoding = guessCodePage(Buffer.from(this.sample, 'latin1'));
  }
}

/** True for UTF-8 that a logger has cut in the middle of a character. */
function isMostlyUtf8(line: Buffer): boolean {
  const text = line.toString();
  return countOf(text, /[^\0-~\ufffd]/g) >= 2 * countOf(text, /\ufffd/g);
}
