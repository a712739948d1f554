import { endianness } from 'node:os';
import type { Page, Recogniser } from './page.js';
import { colonRun } from './recognisers/colon-run.js';
import { email } from './recognisers/email.js';
import { spacedMac } from './recognisers/mac.js';
import { url } from './recognisers/url.js';
import { word } from './recognisers/word.js';
import { SignFinder } from './signs.js';

/** The least that each kind of value shows of itself. `9` is a digit, `x` a hex digit, `a` a letter, `w` either, `|` neither. */
const SIGNS: readonly (readonly [shape: string, recogniser: Recogniser])[] = [
  ['9.99?9?.99?9?.9', word], // 192.0.2.1
  ['w.aw', word], // example.com
  ['a-99?9?-99?9?-99?9?-9', word], // ip-192-0-2-1
  ['|xxxx.xxxx.x', word], // 0000.5e00.5301
  ['|xxxx-xxxx-xxxx|', word],
  ['|xxxxxx-xxxxxx|', word],
  ['|xx-xx-xx-xx-xx-x', word],
  ['|xxxxxxxxxxxx|', word],
  ['|xx xx xx xx xx xx', spacedMac],
  ['::', colonRun],
  [':xx?x?x?:xx?x?x?:xx?x?x?:xx?x?x?:', colonRun],
  ['w://', url],
  ['@w', email],
];

const finder = new SignFinder(SIGNS.map(([shape]) => shape));
const recognisers = SIGNS.map(([, recogniser]) => recogniser);
const isBigEndian = endianness() === 'BE';
let units = new Uint16Array(0);

/** Passes once over a window of whole lines, and has a recogniser look closely wherever a sign shows. */
export function scan(page: Page, written: string): void {
  page.turnTo(written);
  const { length } = page.text;
  // A typed array is read several times faster than a string.
  if (units.length <= length) units = new Uint16Array(2 * length + 1);
  const bytes = Buffer.from(units.buffer, 0, 2 * length);
  bytes.write(page.text, 'utf16le');
  if (isBigEndian) bytes.swap16();
  // The end of the text ends a token too.
  units[length] = 0x0a;
  for (let at = finder.find(units, 0, length + 1); at <= length; ) {
    const next = (recognisers[finder.sign] as Recogniser)(page, at);
    at = finder.find(units, Math.max(next, at), length + 1);
  }
  units.fill(0, 0, length);
}
