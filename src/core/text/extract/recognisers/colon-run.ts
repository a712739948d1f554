import { characterSet, isAt, matchAt, runEnd, runStart } from '../characters.js';
import type { Page } from '../page.js';
import { ipv6 } from './ipv6.js';
import { colonMacs } from './mac.js';

const HEX_OR_COLON = characterSet('0-9a-fA-F:');
const WORD = characterSet('a-zA-Z0-9_');
const IPV4_TAIL = /(?<=:\d{1,3})(?:\.\d{1,3}){3}(?!\d)/y;
const LABEL = /(?:[\da-f]{5,}|add|ad|db|dead):(?=[\da-f]{2}(?::[\da-f]{2}){5}(?!:[\da-f])|[23f][\da-f]{3}:)|\d{5,}:/iy;
const MAX_RUN = 200;

/** Hex digits and colons: an IPv6 address or a MAC, once the words that touch the run are trimmed away. */
export function colonRun(page: Page, at: number): number {
  const { text } = page;
  let start = runStart(HEX_OR_COLON, text, at, page.floor);
  const runsTo = runEnd(HEX_OR_COLON, text, at);
  let end = runsTo;
  if (end - start > MAX_RUN) return runsTo;
  // In "en0:2001:db8::1" the run begins inside a label. In "Cache::add" nothing that is left is an address.
  if (WORD[text.charCodeAt(start - 1)] || isAt(LABEL, text, start)) start = text.indexOf(':', start) + 1;
  else if (text[start] === ':' && text[start + 1] !== ':') start++;
  if (WORD[text.charCodeAt(end)]) end = text.lastIndexOf(':', end);
  else if (text[end - 1] === ':' && (text[end - 2] !== ':' || (text[end - 3] === ':' && end - start > 3))) end--;
  const tail = matchAt(IPV4_TAIL, text, end)?.[0].length ?? 0;
  const next = end - start < 2 ? 0 : colonMacs(page, start, end) || ipv6(page, start, end + tail);
  if (next > 0) page.floor = next;
  // What follows the last colon may begin a value of another kind.
  return next || text.lastIndexOf(':', runsTo - 1) + 1;
}
