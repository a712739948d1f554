import { characterSet, includes, isAt, runEnd, runStart, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { ipv6 } from './ipv6.js';
import { colonMacs } from './mac.js';

const HEX_OR_COLON = characterSet('0-9a-fA-F:');
const WORD = characterSet('a-zA-Z0-9_');
const DOT = 0x2e;
const COLON = 0x3a;
const IPV4_TAIL = /(?<=:\d{1,3})(?:\.\d{1,3}){3}(?!\d)/y;
/** A label or a number that happens to be all hex digits, before a MAC or an address. */
const HEX_LABEL = /(?:[\da-f]{5,}|add):(?=[\da-f]{2}(?::[\da-f]{2}){5}(?!:[\da-f])|[23f][\da-f]{3}:)/iy;
const MAX_RUN = 200;

/** Hex digits and colons: an IPv6 address or a MAC, once the words that touch the run are trimmed away. */
export function colonRun(window: ScanWindow, at: number): number {
  const { text } = window;
  const runsTo = runEnd(HEX_OR_COLON, at);
  let start = runStart(HEX_OR_COLON, at, window.floor);
  let end = runsTo;
  if (end - start > MAX_RUN) return runsTo;
  // In "en0:2001:db8::1" the run begins inside a label. In "Cache::add" nothing that is left is an address.
  if (includes(WORD, unitAt(start - 1)) || hasHexLabel(text, start)) start = text.indexOf(':', start) + 1;
  else if (unitAt(start) === COLON && unitAt(start + 1) !== COLON) start++;
  if (includes(WORD, unitAt(end))) end = text.lastIndexOf(':', end);
  else if (endsInPunctuation(start, end)) end--;
  else if (unitAt(end) === DOT && isAt(IPV4_TAIL, text, end)) end = IPV4_TAIL.lastIndex;
  const next =
    end - start < 2 ? 0 : (beginsWithByte(start) && colonMacs(window, start, end)) || ipv6(window, start, end);
  if (next > 0) window.floor = next;
  // What follows the last colon may begin a value of another kind.
  return next || text.lastIndexOf(':', runsTo - 1) + 1;
}

function beginsWithByte(start: number): boolean {
  return unitAt(start + 1) === COLON || unitAt(start + 2) === COLON;
}

function hasHexLabel(text: string, start: number): boolean {
  return !beginsWithByte(start) && unitAt(start + 4) !== COLON && isAt(HEX_LABEL, text, start);
}

/** "2001:db8::1:" and "2001:db8:::" end in a colon of the sentence. */
function endsInPunctuation(start: number, end: number): boolean {
  return unitAt(end - 1) === COLON && (unitAt(end - 2) !== COLON || (unitAt(end - 3) === COLON && end - start > 3));
}
