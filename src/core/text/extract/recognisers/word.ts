import { characterSet, isAt, LETTERS, runEnd, runStart } from '../characters.js';
import type { Page } from '../page.js';
import { emailAround } from './email.js';
import { type Name, readName, reportName } from './host.js';
import { addressesInWord, hasAddress, wholeAddress } from './ipv4.js';
import { hasMac, macsInWord } from './mac.js';

const WORD = characterSet(`a-zA-Z0-9${LETTERS}_.-`);
const [DOT, DASH] = [0x2e, 0x2d];
const MAX_WORD = 2048;
/** The rest of the part before an "@". */
const BEFORE_AT = /(?:[+='][\w.+='-]{0,63})?@/y;

/** What a word may hold, as far as can be told without its surroundings. */
interface Contents {
  readonly name: Name | null;
  readonly hasAddress: boolean;
  readonly hasMac: boolean;
}

/** A run of letters, digits, dots and dashes: a host name, an IPv4 address, a MAC, or something with one inside. */
export function word(page: Page, at: number): number {
  const { text } = page;
  // Some signs end on the character after their word.
  const start = runStart(WORD, text, at, page.floor);
  const end = runEnd(WORD, text, at);
  let next = wholeAddress(page, start, end);
  if (next === 0 && isAt(BEFORE_AT, text, end)) next = emailAround(page, BEFORE_AT.lastIndex - 1);
  if (next === 0) next = end - start > MAX_WORD ? addressesInWord(page, start, end) : readParts(page, start, end);
  page.floor = Math.max(next, end);
  return page.floor;
}

/** An ellipsis parts two words, and punctuation around a word is not part of it. */
function readParts(page: Page, start: number, end: number): number {
  const whole = page.text.slice(start, end);
  let next = end;
  for (const { offset, length, contents } of page.recall(partsOf, whole)) {
    const [from, to] = [start + offset, start + offset + length];
    const afterName = contents.name ? reportName(page, contents.name, from) : from;
    if (afterName === to) continue;
    if (contents.hasAddress) next = Math.max(next, addressesInWord(page, afterName, to));
    if (contents.hasMac) macsInWord(page, afterName, to);
  }
  return next;
}

function partsOf(whole: string): { offset: number; length: number; contents: Contents }[] {
  const parts = [];
  let offset = 0;
  for (const piece of whole.split('..')) {
    let [from, to] = [0, piece.length];
    while (isPunctuation(piece.charCodeAt(from))) from++;
    while (to > from && isPunctuation(piece.charCodeAt(to - 1))) to--;
    const part = piece.slice(from, to);
    const contents = { name: readName(part), hasAddress: hasAddress(part), hasMac: hasMac(part) };
    if (contents.name || contents.hasAddress || contents.hasMac) {
      parts.push({ offset: offset + from, length: part.length, contents });
    }
    offset += piece.length + 2;
  }
  return parts;
}

function isPunctuation(code: number): boolean {
  return code === DOT || code === DASH;
}
