import { readMask } from '../../../address/mask.js';
import { matchAt } from '../../../sticky-patterns.js';
import { unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { formatIpv4Bits, type Lookalike } from '../values.js';
import { addressAt } from './ipv4-digits.js';
import { mayBeMask, reportHexMask, reportMask } from './masks.js';
import { isPortAfterSlash } from './sockets.js';
import { judgeAddress, judgeAttachedAddress, judgeFifthNumber } from './versions.js';

const SPACE = 0x20;
const LETTER_N = 0x6e;
const DASH = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;

// The groups here have no names, because names cost an object for each match. They are named where they are read.

/** Four numbers, or five with BSD's port, that are not part of a longer dotted run. */
const DOTTED = /(?<!\d|(?:^|[^a-z\d])\d+\.)(\d{1,3}(?:\.\d{1,3}){3})(\.\d{1,5})?(?!\.?\d)/;
/** As in ip-10-0-1-5. */
const DASHED = /(?<=[a-z]\d?-)\d{1,3}(?:-\d{1,3}){3}(?![a-z\d]|-\d)/;
const IN_WORD = new RegExp(`${DOTTED.source}|${DASHED.source}`, 'gi');
// /24, /255.255.255.0
const PREFIX = /\/(?:(\d\d?)|(255(?:\.\d{1,3}){3}))(?![\w/]|\.\w)/y;

/** The commonest case: a word that is one address and nothing else. Returns its end, or 0. */
export function wholeAddress(window: ScanWindow, start: number, end: number): number {
  const address = addressAt(start, end, DOT);
  return address < 0
    ? 0
    : reportAddress(window, address | 0, start, end, judgeAddress(window.text, address | 0, start, end));
}

export function hasAddress(word: string): boolean {
  return word.search(IN_WORD) >= 0;
}

/** Addresses with something attached: `10.0.0.1-10.0.0.9`, `10.0.0.1.ssh`, `BP-1-10.0.0.1-2`. Returns the end of the last. */
export function addressesInWord(window: ScanWindow, start: number, end: number): number {
  const { text } = window;
  let next = end;
  for (const { 0: written, 1: dotted, 2: port, index } of text.slice(start, end).matchAll(IN_WORD)) {
    const from = start + index;
    const to = from + (dotted ?? written).length;
    const address = addressAt(from, to, dotted ? DOT : DASH);
    if (address < 0) continue;
    const lookalike = dotted
      ? (judgeAttachedAddress(text, address, from, to) ??
        (port ? judgeFifthNumber(text, address, from, port) : undefined))
      : 'part of a name';
    next = Math.max(next, reportAddress(window, address | 0, from, to, lookalike));
  }
  return next;
}

/** `address` is a signed 32-bit number, which the engine passes without allocating. */
function reportAddress(window: ScanWindow, address: number, start: number, end: number, lookalike?: Lookalike): number {
  if (mayBeMask(address) && reportMask(window, address >>> 0, start, end)) return end;
  const block = unitAt(end) === SLASH ? readPrefix(window.text, address >>> 0, end) : undefined;
  if (block) window.report('cidr', `${formatIpv4Bits(address)}/${block.prefix}`, start, end, lookalike);
  else window.report('ipv4', address, start, end, lookalike);
  if (unitAt(end + 1) === LETTER_N && unitAt(end) === SPACE) reportHexMask(window, address, start, end);
  return block?.end ?? end;
}

function readPrefix(text: string, address: number, slash: number): { prefix: number; end: number } | undefined {
  const [written = '', length, netmask] = matchAt(PREFIX, text, slash) ?? [];
  const mask = written && readMask(length ?? netmask ?? '', 4);
  if (typeof mask === 'string') return undefined;
  const hasHostBits = address % 2 ** (32 - mask.prefix) !== 0;
  const isPort = length && ((hasHostBits && mask.prefix === 0) || isPortAfterSlash(text, slash, !hasHostBits));
  return isPort ? undefined : { prefix: mask.prefix, end: slash + written.length };
}
