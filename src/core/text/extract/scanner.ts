import { colonRun } from './recognisers/colon-run.js';
import { email } from './recognisers/email.js';
import { spacedMac } from './recognisers/mac.js';
import { url } from './recognisers/url.js';
import { dottedWord, hexGroups, word } from './recognisers/word.js';
import type { Recogniser, ScanWindow } from './scan-window.js';
import { TriggerFinder } from './triggers.js';

/** A trigger is a short shape that every value of one kind contains. `triggers.ts` explains the letters of a shape. */
const TRIGGERS: readonly (readonly [shape: string, recogniser: Recogniser])[] = [
  ['9.99?9?.99?9?.9', word], // 192.0.2.1
  ['w.aw', dottedWord], // example.com
  ['a-99?9?-99?9?-99?9?-9', word], // ip-192-0-2-1
  ['|xxxx.xxxx.x', word], // 0000.5e00.5301
  ['|xxxx-xxxx-xxxx|', hexGroups],
  ['|xxxxxx-xxxxxx|', word],
  ['|xx-xx-xx-xx-xx-x', word],
  ['|xxxxxxxxxxxx|', word],
  ['|xx xx xx xx xx xx', spacedMac],
  ['::', colonRun],
  [':xx?x?x?:xx?x?x?:xx?x?x?:xx?x?x?:', colonRun],
  ['w://', url],
  ['@w', email],
];

const finder = new TriggerFinder(TRIGGERS.map(([shape]) => shape));
const recognisers = TRIGGERS.map(([, recogniser]) => recogniser);

/** Passes once over the text that the window has just loaded, and calls a recogniser at each trigger. */
export function scan(window: ScanWindow): void {
  // One past the text, where a line break ends the last token.
  const end = window.text.length + 1;
  for (let at = finder.find(0, end); at < end; ) {
    const next = (recognisers[finder.trigger] as Recogniser)(window, at);
    at = finder.find(Math.max(next, at), end);
  }
}
