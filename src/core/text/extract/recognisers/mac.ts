import { isAt, matchAt } from '../../../sticky-patterns.js';
import { characterSet, includes, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Lookalike } from '../values.js';
import { hasMacCue, isInMacColumn, isTrafficCounter } from './mac-cues.js';

const WORD = characterSet('a-zA-Z0-9_.-');
const WORD_GOES_ON = /[.-]?\w/y;
const SEPARATORS = /[:. -]/g;
const HEX_LETTER = /[a-f]/i;
// 00-00-5e-00-53-a1
const DASHED_BYTES = /(?<!(?:^|[^a-z\d])[\da-f]{2}-)[\da-f]{2}(?:-[\da-f]{2}){5}(?!-[\da-f]{2}(?![a-z\d]))/;
/** Cisco's and Huawei's thirds, HP's halves, and bare digits. */
const GROUPS = /[\da-f]{4}(?:\.[\da-f]{4}\.|-[\da-f]{4}-)[\da-f]{4}|[\da-f]{6}-[\da-f]{6}|(?<!\d\.)[\da-f]{12}/;
/** Cisco's spelling of a DHCP client identifier, in which the MAC follows the hardware type. */
const DOTTED_CLIENT_ID = /(?<=(?<![\w.])01)[\da-f]{2}(?:\.[\da-f]{4}){2}\.[\da-f]{2}(?!\.?\w)/;
/** Never part of a longer run of the same kind. */
const IN_WORD = new RegExp(
  String.raw`(?<![a-z\d])(?:${DASHED_BYTES.source}|(?<![\da-f]{4}[.-])(?:${GROUPS.source})(?![.-][\da-f]{4}|\.\d|\.[a-f][\da-f](?!\w)))(?![a-z\d])|${DOTTED_CLIENT_ID.source}`,
  'gi',
);
/** In canonical form, and no date. */
const CANONICAL = /(?![1-3]\d:[01]\d:)[\da-f]{2}(?::[\da-f]{2}){5}/y;
// 0:0:5e:0:53:a1
const SIX_BYTES = /[\da-f]{1,2}(?::[\da-f]{1,2}){5}/iy;
// 31:03:04:09:41:27
const DATE_AND_TIME = /[1-3]\d\D(?:0[1-9]|1[0-2])\D(?:0[1-9]|[12]\d|3[01])\D(?:[01]\d|2[0-3])\D[0-5]\d\D[0-5]\d/y;
/** Netfilter logs a frame's whole header: the destination, the source and the type. */
const FRAME_HEADER = /(?:[\da-f]{2}:){12}(?:08:0[06]|86:dd|81:00)/iy;
/** DHCP's client identifier is the hardware type, 1, and then the MAC. */
const CLIENT_ID = /01(?::[\da-f]{2}){6}/iy;
/** A MACsec channel is a MAC and a port: `00:00:5e:00:53:a1::412`. */
const SECURE_CHANNEL = /[\da-f]{2}(?::[\da-f]{2}){5}::\d{1,5}(?![\w:])/iy;
// 00 00 5e 00 53 a1
const SPACED_RUN = /(?:[\da-f]{2} )*[\da-f]{2}(?!\w)/iy;
const AFTER_SPACED_BYTE = /(?<=(?<![\w:./-])[\da-f]{2} |[\d][:./-])/iy;

export function hasMac(word: string): boolean {
  return word.search(IN_WORD) >= 0;
}

export function macsInWord(window: ScanWindow, start: number, end: number): void {
  const { text } = window;
  for (const { 0: written, index } of text.slice(start, end).matchAll(IN_WORD)) {
    const from = start + index;
    const to = from + written.length;
    if (written.length === 17 || written.includes('.')) {
      report(window, from, to, isAt(DATE_AND_TIME, text, from) && !isInMacColumn(text, from, to) ? 'time' : undefined);
    } else if (written.length > 12) reportDashedGroups(window, from, to);
    else if (HEX_LETTER.test(written) || hasMacCue(text, from, to) || !isTrafficCounter(text, from, to)) {
      report(window, from, to, 'hex id');
    }
  }
}

/** HP's `00005e-0053a1` and Huawei's `0000-5e00-53a1`. With no letters, they are also how serial numbers are written. */
function reportDashedGroups(window: ScanWindow, start: number, end: number): void {
  const { text } = window;
  const standsAlone = !includes(WORD, unitAt(start - 1)) && !isAt(WORD_GOES_ON, text, end);
  if (HEX_LETTER.test(text.slice(start, end))) {
    report(window, start, end, standsAlone || end - start === 14 ? undefined : 'hex id');
  } else if (standsAlone || hasMacCue(text, start, end)) {
    report(window, start, end, isInMacColumn(text, start, end) ? undefined : 'hex id');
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
    report(window, start, end, isTime && !isInMacColumn(text, start, end) ? 'time' : undefined);
  } else if (end - start <= 24 && isAt(SECURE_CHANNEL, text, start)) {
    report(window, start, start + 17);
  } else if (end - start === 20 && isAt(CLIENT_ID, text, start)) {
    report(window, start + 3, end, 'hex id');
  } else if (end - start >= 41 && isAt(FRAME_HEADER, text, start)) {
    const lookalike = hasMacCue(text, start, end) ? undefined : 'hex id';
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
  if (!HEX_LETTER.test(run) && !hasMacCue(text, start, end)) return end - 2;
  report(window, start, end, 'hex id');
  window.doneUpTo = end;
  return end;
}

/** A word such as "MAC" near the digits makes a look-alike a MAC. */
function report(window: ScanWindow, start: number, end: number, lookalike?: Lookalike): void {
  const value = formatWrittenMac(window.text.slice(start, end));
  window.report('mac', value, start, end, lookalike && hasMacCue(window.text, start, end) ? undefined : lookalike);
}

/** Six groups may lack their leading zeros. Fewer groups have all twelve digits. */
export function formatWrittenMac(written: string): string {
  const lower = written.toLowerCase();
  if (lower.length === 17) return lower[2] === ':' ? lower : lower.replace(SEPARATORS, ':');
  const groups = lower.split(SEPARATORS);
  const hex = groups.length === 6 ? groups.map((group) => group.padStart(2, '0')).join('') : groups.join('');
  return `${hex.slice(0, 2)}:${hex.slice(2, 4)}:${hex.slice(4, 6)}:${hex.slice(6, 8)}:${hex.slice(8, 10)}:${hex.slice(10)}`;
}
