import { isAt } from '../../../sticky-patterns.js';
import { characterSet, includes, LETTERS, runEnd, runStart, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN } from '../values.js';
import { emailAround } from './email.js';
import { reportName } from './host.js';
import { isCommonName, type Name, readName } from './host-spelling.js';
import { addressesInWord, hasAddress, wholeAddress } from './ipv4.js';
import { hasMac, macsInWord } from './mac.js';
import { isSuffix } from './suffixes.js';

const WORD = characterSet(`a-zA-Z0-9${LETTERS}_.-`);
const LABEL = characterSet(`a-zA-Z0-9${LETTERS}`);
const PUNCTUATION = characterSet('.-');
const MAY_LEAD_TO_AT = characterSet("@+='");
/** The rest of the part before an "@": `+news@` in `dana.page+news@example.com`. */
const BEFORE_AT = /(?:[+='][\w.+='-]{0,63})?@/y;
/** The last group of 123e4567-e89b-12d3-a456-426614174000. */
const UUID_END = /-[\da-f]{12}(?![\w.@-])/iy;
const NINE = 0x39;
const MAX_WORD = 2048;

/** A stretch of a word, and what it may hold as far as can be told without its surroundings. */
interface WordPart {
  readonly offset: number;
  readonly length: number;
  readonly name: Name | null;
  /** How much of it the name takes. The rest may hold addresses and MACs. */
  readonly taken: number;
  readonly hasAddress: boolean;
  readonly hasMac: boolean;
}

/** A run of letters, digits, dots and dashes: a host name, an IPv4 address, a MAC, or something with one inside. */
export function word(window: ScanWindow, at: number): number {
  // Some triggers end on the character after their word, which both runs allow for.
  const start = runStart(WORD, at, window.doneUpTo);
  const end = runEnd(WORD, at);
  let next = unitAt(start) <= NINE ? wholeAddress(window, start, end) : 0;
  if (next === 0 && includes(MAY_LEAD_TO_AT, unitAt(end)) && isAt(BEFORE_AT, window.text, end)) {
    next = emailAround(window, BEFORE_AT.lastIndex - 1);
  }
  if (next === 0) next = end - start > MAX_WORD ? addressesInWord(window, start, end) : reportParts(window, start, end);
  window.doneUpTo = Math.max(next, end);
  return window.doneUpTo;
}

/** A word whose first trigger is a dot and a label. Most are file names, which the last label is enough to rule out. */
export function dottedWord(window: ScanWindow, at: number): number {
  const end = runEnd(LABEL, at);
  return includes(WORD, unitAt(end)) || window.readCached(isSuffix, at - 1, end) ? word(window, at) : end - 1;
}

/** A word with groups of hex digits. Most are UUIDs, which never repeat and so are not worth a closer look. */
export function hexGroups(window: ScanWindow, at: number): number {
  return isAt(UUID_END, window.text, at) ? UUID_END.lastIndex : word(window, at);
}

function reportParts(window: ScanWindow, start: number, end: number): number {
  if (isCommonName(window.text, start, end)) {
    window.report('host', AS_WRITTEN, start, end);
    return end;
  }
  let next = end;
  for (const part of window.readCached(partsOf, start, end)) {
    const from = start + part.offset;
    const to = from + part.length;
    if (part.name) reportName(window, part.name, from);
    if (part.hasAddress) next = Math.max(next, addressesInWord(window, from + part.taken, to));
    if (part.hasMac) macsInWord(window, from + part.taken, to);
  }
  return next;
}

/** An ellipsis separates two words. Punctuation around a word is not part of it, nor are the underscores of italics. */
function partsOf(whole: string): WordPart[] {
  const parts: WordPart[] = [];
  let offset = 0;
  for (const piece of whole.split('..')) {
    let from = 0;
    let to = piece.length;
    while (from < to && includes(PUNCTUATION, piece.charCodeAt(from))) from++;
    while (to > from && includes(PUNCTUATION, piece.charCodeAt(to - 1))) to--;
    const margin = piece[from] === '_' && piece[to - 1] === '_' ? 1 : 0;
    const text = piece.slice(from + margin, to - margin);
    const name = readName(text);
    // The name of a file, such as dump-10.0.0.1.zip, may hold an address. The name of a host is one value.
    const taken = name && name.lookalike !== 'file name' ? name.length : 0;
    const part = {
      offset: offset + from + margin,
      length: text.length,
      name,
      taken,
      hasAddress: hasAddress(text.slice(taken)),
      hasMac: hasMac(text.slice(taken)),
    };
    if (name || part.hasAddress || part.hasMac) parts.push(part);
    offset += piece.length + 2;
  }
  return parts;
}
