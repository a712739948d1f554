import { readFileSync } from 'node:fs';

/** In a fixture, «kind:text» marks what must be replaced. The marks are model-labelled, and every secret is made up. */
const MARK = /«(\w+):(.*?)»/g;

export function markedTexts(file: string, separator: string) {
  const whole = readFileSync(new URL(`./fixtures/${file}`, import.meta.url), 'utf8').trimEnd();
  return whole.split(separator).map((marked) => ({
    text: marked.replace(MARK, '$2'),
    /** With placeholders that have no numbers. */
    redacted: marked.replace(MARK, '[$1]'),
    masked: (mask: string) => marked.replace(MARK, (_, kind, text) => (kind === 'secret' ? mask : text)),
  }));
}
