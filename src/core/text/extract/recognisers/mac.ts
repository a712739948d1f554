import { isAt, matchAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Lookalike } from '../values.js';

const CUE_WORD = [
  '(?<![a-z])(?:src|dst|source|client|device|ap|sta)?mac(?:s|addr|address|id)?',
  '(?<![a-z])(?:ether|ethernet|bssid|hw)',
  '(?:hw|ll|ch|hardware ?|physical ?|phys)addr(?:ess)?',
  'station[ _-]?id',
  'hex-string',
].join('|');
/** The word, then at most four more words, then any earlier items of a list. */
const CUE_BEFORE = new RegExp(
  String.raw`(?<=(?:${CUE_WORD})(?:[ _-][a-z]{1,9}){0,4}[^\w\n]{1,40}(?:[\da-f]{12}(?:, ?| and | )){0,8})`,
  'iy',
);
const CUE_AFTER = /[ (]{1,2}(?:is (?:the|its|a) )?(?:mac|bssid)\b(?! ?[:=]| \w*\d)/iy;

const DASHED_BYTES = /(?<!(?:^|[^a-z\d])[\da-f]{2}-)[\da-f]{2}(?:-[\da-f]{2}){5}(?!-[\da-f]{2}(?![a-z\d]))/;
/** Cisco's and Huawei's thirds, HP's halves, and bare digits. */
const GROUPS = /[\da-f]{4}([.-])[\da-f]{4}\1[\da-f]{4}|[\da-f]{6}-[\da-f]{6}|(?<!\d\.)[\da-f]{12}/;
/** Cisco's spelling of a DHCP client identifier, in which the MAC follows the hardware type. */
const DOTTED_CLIENT_ID = /(?<=(?<![\w.])01)[\da-f]{2}(?:\.[\da-f]{4}){2}\.[\da-f]{2}(?!\.?\w)/;
/** Never part of a longer run of the same kind. */
const IN_WORD = new RegExp(
  String.raw`(?<![a-z\d])(?:${DASHED_BYTES.source}|(?<![\da-f]{4}[.-])(?:${GROUPS.source})(?![.-][\da-f]{4}|\.\d))(?![a-z\d])|${DOTTED_CLIENT_ID.source}`,
  'gi',
);
/** In canonical form, and no date. */
const CANONICAL = /(?![1-3]\d:[01]\d:)[\da-f]{2}(?::[\da-f]{2}){5}/y;
const SIX_BYTES = /[\da-f]{1,2}(?::[\da-f]{1,2}){5}/iy;
const DATE_AND_TIME = /[1-3]\d\D(?:0[1-9]|1[0-2])\D(?:0[1-9]|[12]\d|3[01])\D(?:[01]\d|2[0-3])\D[0-5]\d\D[0-5]\d/y;
/** Netfilter logs a frame's whole header: the destination, the source and the type. */
const FRAME_HEADER = /(?:[\da-f]{2}:){12}(?:08:0[06]|86:dd|81:00)/iy;
/** DHCP's client identifier is the hardware type, 1, and then the MAC. */
const CLIENT_ID = /01(?::[\da-f]{2}){6}/iy;
const SPACED_RUN = /(?:[\da-f]{2} )*[\da-f]{2}(?!\w)/iy;
const AFTER_SPACED_BYTE = /(?<=(?<![\w:./-])[\da-f]{2} |[\d][:./-])/iy;

export function hasMac(word: string): boolean {
  return word.search(IN_WORD) >= 0;
}

export function macsInWord(window: ScanWindow, start: number, end: number): void {
  for (const { 0: written, index } of window.text.slice(start, end).matchAll(IN_WORD)) {
    const hasLetters = /[a-f]/i.test(written);
    const isSure = written.length === 17 || written.includes('.') || (written.length === 14 && hasLetters);
    const from = start + index;
    if (isSure)
      report(window, from, from + written.length, isAt(DATE_AND_TIME, window.text, from) ? 'time' : undefined);
    else if (hasLetters || written.length === 12 || hasCue(window.text, from, from + written.length)) {
      report(window, from, from + written.length, 'hex id');
    }
  }
}

/** Returns the end of a run of bytes with colons if it is one or two MACs, or 0. */
export function colonMacs(window: ScanWindow, start: number, end: number): number {
  const { text } = window;
  if (end - start === 17 && isAt(CANONICAL, text, start)) {
    window.report('mac', AS_WRITTEN, start, end);
  } else if (end - start <= 17) {
    if (!isAt(SIX_BYTES, text, start) || SIX_BYTES.lastIndex !== end) return 0;
    // BSD drops leading zeros, but so does a row of counters.
    const isTime = end - start === 17 ? isAt(DATE_AND_TIME, text, start) : !/[a-f]|^0:/i.test(text.slice(start, end));
    report(window, start, end, isTime ? 'time' : undefined);
  } else if (end - start === 20 && isAt(CLIENT_ID, text, start)) {
    report(window, start + 3, end, 'hex id');
  } else if (end - start >= 41 && isAt(FRAME_HEADER, text, start)) {
    const lookalike = hasCue(text, start, end) ? undefined : 'hex id';
    report(window, start, start + 17, lookalike);
    report(window, start + 18, start + 35, lookalike);
  } else return 0;
  return end;
}

/** Six bytes with spaces, as SNMP prints them. More of them are a hex dump. */
export function spacedMac(window: ScanWindow, at: number): number {
  const { text } = window;
  const start = at - 16;
  const run = matchAt(SPACED_RUN, text, start)?.[0] ?? '';
  const end = start + run.length;
  if (run.length !== 17 || start < window.doneUpTo || isAt(AFTER_SPACED_BYTE, text, start))
    return Math.max(end - 2, at);
  if (!/[a-f]/i.test(run) && !hasCue(text, start, end)) return end - 2;
  report(window, start, end, 'hex id');
  window.doneUpTo = end;
  return end;
}

function hasCue(text: string, start: number, end: number): boolean {
  return isAt(CUE_BEFORE, text, start) || isAt(CUE_AFTER, text, end);
}

/** A word such as "MAC" near the digits lifts the doubt. */
function report(window: ScanWindow, start: number, end: number, lookalike?: Lookalike): void {
  const value = canonical(window.text.slice(start, end).toLowerCase());
  window.report('mac', value, start, end, lookalike && hasCue(window.text, start, end) ? undefined : lookalike);
}

function canonical(written: string): string {
  if (written.length === 17) return written[2] === ':' ? written : written.replace(/[ -]/g, ':');
  if (written.includes(':')) return written.replace(/\b\w\b/g, '0$&');
  return written.replace(/[.-]/g, '').replace(/..(?!$)/g, '$&:');
}
