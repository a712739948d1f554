import { isAt } from '../../../sticky-patterns.js';
import { characterSet, includes, runStart, unitAt } from '../characters.js';
import type { Lookalike } from '../values.js';
import { followsBgpStatus } from './bgp-status.js';
import { isSocket } from './sockets.js';
import {
  HINT_AFTER,
  HINT_BEFORE,
  NETWORK_WORD_BEFORE,
  PORT_OR_MASK_AFTER,
  PRODUCT_BEFORE,
  STRONG_HINT_AFTER,
  STRONG_HINT_BEFORE,
  SURE_CUE_BEFORE,
} from './version-cues.js';

// Four dotted numbers are an address unless their surroundings say otherwise. A sure cue decides alone. A hint counts
// only if the numbers are also small, as a version's are.

/** What may stand between a sure cue and its numbers, and the last letters of those cues. They are quicker to test. */
const AFTER_CUE = characterSet(' \t"\':：=>[(\\.');
const CUE_ENDS = characterSet('nergosvdNERGOSVD~яЯ本ン');
/** Every hint touches its numbers with one of these. */
const HINT_MARKS = characterSet(' \t"\':=(./\\_~@+§-');

// build10.0.0.1, app.10.0.0.1
const LETTER_OR_DOT_BEFORE = /(?<=[a-z]|(?<!\.)\.)/iy;
const LETTER_AFTER = /[a-z]/iy;
// 2031-03-04-09.41.27.120
const TIME_AFTER_DATE = /(?<=\d{4}-?\d\d-?\d\d[-_T])[0-2]\d\.[0-5]\d\.[0-5]\d\./y;

const LOW_PORTS = new Set([
  21, 22, 23, 25, 53, 67, 68, 69, 80, 88, 110, 111, 123, 135, 137, 138, 139, 143, 161, 162, 179,
]);
/** 1.1.1.1, 1.0.0.1, 8.8.8.8, 8.8.4.4 and 9.9.9.9: public resolvers that are spelt like versions. */
const RESOLVERS = new Set([0x01010101, 0x01000001, 0x08080808, 0x08080404, 0x09090909]);

/** The reason why four dotted numbers are a look-alike, or nothing if they are an address. */
export function judgeAddress(text: string, address: number, start: number, end: number): Lookalike | undefined {
  const mayFollowCue = includes(CUE_ENDS, unitAt(runStart(AFTER_CUE, start, Math.max(0, start - 61)) - 1));
  if (mayFollowCue && isAt(SURE_CUE_BEFORE, text, start)) return 'version';
  if (!hasSmallNumbers(address)) return undefined;
  const isHinted = isCommonAddress(address)
    ? text[start - 1] === '/' && isAt(PRODUCT_BEFORE, text, start)
    : isUnusable(address) || hasHint(text, start, end);
  return isHinted && !isAt(PORT_OR_MASK_AFTER, text, end) && !isAt(NETWORK_WORD_BEFORE, text, start)
    ? 'version'
    : undefined;
}

function hasHint(text: string, start: number, end: number): boolean {
  const mayFollowHint = includes(HINT_MARKS, unitAt(start - 1));
  return (
    (mayFollowHint && isAt(HINT_BEFORE, text, start)) ||
    (includes(HINT_MARKS, unitAt(end)) && isAt(HINT_AFTER, text, end))
  );
}

/** Whether a look-alike is so clearly a version that it is safe to leave in a redacted text. */
export function isEvidentVersion(text: string, start: number, end: number): boolean {
  return (
    isAt(SURE_CUE_BEFORE, text, start) || isAt(STRONG_HINT_BEFORE, text, start) || isAt(STRONG_HINT_AFTER, text, end)
  );
}

/** For four numbers that share their word with something else. */
export function judgeAttachedAddress(text: string, address: number, start: number, end: number): Lookalike | undefined {
  if (followsBgpStatus(text, start)) return undefined;
  if (isAt(TIME_AFTER_DATE, text, start)) return 'time';
  const lookalike = judgeAddress(text, address, start, end);
  if (lookalike || !(isAt(LETTER_OR_DOT_BEFORE, text, start) || isAt(LETTER_AFTER, text, end))) return lookalike;
  return hasSmallNumbers(address) && !isCommonAddress(address) ? 'version' : 'part of a name';
}

/** A fifth number is a port where BSD would print one. `fifth` is such as `.443`. */
export function judgeFifthNumber(text: string, address: number, start: number, fifth: string): Lookalike | undefined {
  const port = Number(fifth.slice(1));
  if (port > 65_535 || /^\.0\d/.test(fifth)) return 'version';
  const isLikelyPort = (port > 255 || LOW_PORTS.has(port)) && (!hasSmallNumbers(address) || isCommonAddress(address));
  return isLikelyPort || isSocket(text, start) ? undefined : 'version';
}

/** As in 6.1.1.0 and 120.0.0.0. */
function hasSmallNumbers(address: number): boolean {
  const major = address >>> 24;
  const minor = (address >>> 16) & 255;
  return major <= 30 ? minor <= 30 : minor === 0 && major < 192;
}

/** So often an address that only a product's name before it makes it a version. */
function isCommonAddress(address: number): boolean {
  return address >>> 24 === 10 || address >>> 24 === 127 || address === 0 || RESOLVERS.has(address);
}

/** No host is called 0.19.8.1 or 4.0.0.0. OSPF's area 0.0.0.1 and the wildcard 0.15.255.255 are not versions. */
function isUnusable(address: number): boolean {
  const major = address >>> 24;
  return major === 0 ? address >>> 16 > 0 && (address & 255) !== 255 : major < 10 && (address & 0xffffff) === 0;
}
