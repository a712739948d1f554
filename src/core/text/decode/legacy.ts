import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const SAMPLE_BYTES = 8192;
const EAST_ASIAN = new Set(['Shift_JIS', 'EUC-JP', 'EUC-KR', 'GB18030', 'Big5']);

// A common letter of the script, where such a letter would stand: accented ones among ASCII, the others in runs.
const ACCENTED = /(?<![^\0-~]{2})[àáâãäåæçèéêëíîïñóôõöøùúûüßÄÖÜÉ\xa0°µ«»](?![^\0-~]{2})/;
const TYPOGRAPHIC = /(?<![a-z])[“‘„–—]|[”’…€](?![a-z]{3})/;
const WESTERN = new RegExp(`${ACCENTED.source}|${TYPOGRAPHIC.source}`, 'g');
const CENTRAL = /(?<=[a-zA-Z])[áäéíóöúüýąćčďęěłńňőřśšťůűźżž]|[áéíóúčřśšźżž](?=[a-z])/g;
const CYRILLIC = /(?<=[А-я])[абвгдеиклмнопрстуыья]|[А-я](?=[а-я]{2})/g;
const JAPANESE = /[ぁ-んァ-ヶー]/g;

/** chardet knows none of the code pages of Windows consoles, and needs more text than a log's few words. */
const CODE_PAGES: readonly (readonly [encoding: string, likely: RegExp, bytesPerCharacter: number])[] = [
  ['windows-1252', WESTERN, 1],
  ['cp850', WESTERN, 1],
  ['windows-1250', CENTRAL, 1],
  ['cp852', CENTRAL, 1],
  ['windows-1251', CYRILLIC, 1],
  ['cp866', CYRILLIC, 1],
  ['koi8-r', CYRILLIC, 1],
  ['Shift_JIS', JAPANESE, 2],
];

/** Decodes the lines that are not UTF-8, in the code page that those seen so far fit best. */
export class LegacyDecoder {
  private sample = '';
  private encoding = 'windows-1252';

  decode(bytes: Buffer): Buffer {
    const lines = bytes
      .toString('latin1')
      .split(/(?<=\n)/)
      .map((line) => Buffer.from(line, 'latin1'));
    const legacy = new Set(lines.filter((line) => !isMeantAsUtf8(line)));
    this.learn(legacy);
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
    if (this.sample.length > known) this.encoding = guessEncoding(Buffer.from(this.sample, 'latin1'));
  }
}

/** Also true for UTF-8 that a logger has cut in the middle of a character. */
function isMeantAsUtf8(line: Buffer): boolean {
  if (isUtf8(line)) return true;
  const text = line.toString();
  return countOf(text, /[^\0-~\ufffd]/g) >= 2 * countOf(text, /\ufffd/g);
}

/** Windows-1252, unless another code page makes better sense of the bytes. */
function guessEncoding(sample: Buffer): string {
  const [likeliest] = analyse(sample);
  if (likeliest && EAST_ASIAN.has(likeliest.name) && likeliest.confidence >= 50) return likeliest.name;
  const scores = CODE_PAGES.map(([encoding, likely, width]) => countOf(iconv.decode(sample, encoding), likely) * width);
  return CODE_PAGES[scores.indexOf(Math.max(...scores))]?.[0] ?? 'windows-1252';
}

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
