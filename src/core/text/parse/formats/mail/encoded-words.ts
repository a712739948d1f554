// =?UTF-8?Q?Gr=C3=BC=C3=9Fe?=, and the space before another such word, which is no part of the text
const ENCODED_WORD = /=\?(?<charset>[\w-]{1,40})\?(?<encoding>[BQ])\?(?<text>[^?\s]*)\?=(?: (?==\?))?/gi;
// =C3
const ESCAPED_BYTE = /=(?<hex>[\da-f]{2})/gi;

/** Decodes the words of RFC 2047. One in an unknown character set stays as it is. */
export function decodeWords(value: string): string {
  return value.replace(ENCODED_WORD, (word, charset: string, encoding: string, text: string) => {
    const bytes = encoding.toUpperCase() === 'B' ? Buffer.from(text, 'base64') : unescapeBytes(text);
    try {
      return new TextDecoder(charset).decode(bytes);
    } catch {
      return word;
    }
  });
}

function unescapeBytes(text: string): Buffer {
  const latin1 = text
    .replaceAll('_', ' ')
    .replace(ESCAPED_BYTE, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(latin1, 'latin1');
}
