import { colonRun } from './recognisers/colon-run.js';
import { email } from './recognisers/email.js';
import { spacedMac } from './recognisers/mac.js';
import { url } from './recognisers/url.js';
import { hexWord, namedWord, word } from './recognisers/word.js';
import type { Recogniser, ScanWindow } from './scan-window.js';
import { TriggerFinder } from './triggers.js';

/** The least that each kind of value shows of itself. `signs.ts` explains the letters of a shape. */
const SIGNS: readonly (readonly [shape: string, recogniser: Recogniser])[] = [
  ['9.99?9?.99?9?.9', word], // 192.0.2.1
  ['w.aw', namedWord], // example.com
  ['a-99?9?-99?9?-99?9?-9', word], // ip-192-0-2-1
  ['|xxxx.xxxx.x', word], // 0000.5e00.5301
  ['|xxxx-xxxx-xxxx|', hexWord],
  ['|xxxxxx-xxxxxx|', word],
  ['|xx-xx-xx-xx-xx-x', word],
  ['|xxxxxxxxxxxx|', word],
  ['|xx xx xx xx xx xx', spacedMac],
  ['::', colonRun],
  [':xx?x?x?:xx?x?x?:xx?x?x?:xx?x?x?:', colonRun],
  ['w://', url],
  ['@w', email],
];

const finder = new TriggerFinder(SIGNS.map(([shape]) => shape));
const recognisers = SIGNS.map(([, recogniser]) => recogniser);

/** Passes once over the text that the page has just turned to, and has a recogniser look closely wherever a sign shows. */
export function scan(window: ScanWindow): void {
  // One past the text, where a line break ends the last token.
  const end = window.text.length + 1;
  for (let at = finder.find(0, end); at < end; ) {
    const next = (recognisers[finder.sign] as Recogniser)(window, at);
    at = finder.find(Math.max(next, at), end);
  }
}
