import { isAt } from '../../../sticky-patterns.js';
import { characterSet, includes, runEnd, runStart, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { followsBgpStatus } from './bgp-status.js';
import { ipv6 } from './ipv6.js';
import { colonMacs } from './mac.js';

const HEX_OR_COLON = characterSet('0-9a-fA-F:');
const WORD = characterSet('a-zA-Z0-9_');
const DOT = 0x2e;
const COLON = 0x3a;
const MAX_RUN = 200;

/** The `.0.2.1` of `::ffff:192.0.2.1`, where the run of hex digits and colons has stopped. */
const IPV4_TAIL = /(?<=:\d{1,3})(?:\.\d{1,3}){3}(?!\d)/y;

const WHOLE_MAC = String.raw`[\da-f]{2}(?::[\da-f]{2}){5}(?!:[\da-f])`;
const FIRST_IPV6_GROUP = String.raw`[23f][\da-f]{3}:`;
/** A label or a number that happens to be all hex digits: `add:00:00:5e:00:53:01`, `12345:2001:db8::1`. */
const HEX_LABEL = new RegExp(String.raw`(?:[\da-f]{5,}|add):(?=${WHOLE_MAC}|${FIRST_IPV6_GROUP})`, 'iy');

/** Hex digits and colons: an IPv6 address or a MAC, once the words that touch the run are trimmed away. */
export function colonRun(window: ScanWindow, at: number): number {
  const { text } = window;
  const wholeStart = runStart(HEX_OR_COLON, at, window.doneUpTo);
  const wholeEnd = runEnd(HEX_OR_COLON, at);
  if (wholeEnd - wholeStart > MAX_RUN) return wholeEnd;
  const start = trimStart(text, wholeStart);
  const valueEnd = reportRun(window, start, trimEnd(text, start, wholeEnd));
  // What follows the last colon may begin a value of another kind.
  if (valueEnd === 0) return text.lastIndexOf(':', wholeEnd - 1) + 1;
  window.doneUpTo = valueEnd;
  return valueEnd;
}

/** Returns the end of the value, or 0 if the run holds none. */
function reportRun(window: ScanWindow, start: number, end: number): number {
  if (end - start < 2) return 0;
  return (beginsWithByte(start) && colonMacs(window, start, end)) || ipv6(window, start, end);
}

/** In `en0:2001:db8::1` the run begins inside a label, and in ` :2001:db8::1` with a colon of the sentence. */
function trimStart(text: string, start: number): number {
  if (includes(WORD, unitAt(start - 1))) return followsBgpStatus(text, start) ? start : text.indexOf(':', start) + 1;
  // The status letters "e", "a" and "c" are hex digits, and give the first group a fifth digit.
  if (
    !beginsWithByte(start) &&
    unitAt(start + 5) === COLON &&
    unitAt(start + 4) !== COLON &&
    followsBgpStatus(text, start + 1)
  )
    return start + 1;
  if (hasHexLabel(text, start)) return text.indexOf(':', start) + 1;
  return unitAt(start) === COLON && unitAt(start + 1) !== COLON ? start + 1 : start;
}

/** In `2001:db8::1:error` the run ends inside a word. */
function trimEnd(text: string, start: number, end: number): number {
  if (includes(WORD, unitAt(end))) return text.lastIndexOf(':', end);
  if (endsInPunctuation(start, end)) return end - 1;
  return unitAt(end) === DOT && isAt(IPV4_TAIL, text, end) ? IPV4_TAIL.lastIndex : end;
}

function beginsWithByte(start: number): boolean {
  return unitAt(start + 1) === COLON || unitAt(start + 2) === COLON;
}

function hasHexLabel(text: string, start: number): boolean {
  return !beginsWithByte(start) && unitAt(start + 4) !== COLON && isAt(HEX_LABEL, text, start);
}

/** `2001:db8::1:` and `2001:db8:::` end in a colon of the sentence. */
function endsInPunctuation(start: number, end: number): boolean {
  return unitAt(end - 1) === COLON && (unitAt(end - 2) !== COLON || (unitAt(end - 3) === COLON && end - start > 3));
}
