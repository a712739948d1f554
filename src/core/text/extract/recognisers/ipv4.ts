import { readMask } from '../../../address/mask.js';
import { isAt, matchAt, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { formatIpv4Bits, type Lookalike } from '../values.js';
import { judgeAddress, judgeAttachedAddress, judgeFifthNumber } from './versions.js';

const ZERO = 0x30;
const NINE = 0x39;
const DASH = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;

/** Four numbers, or five with BSD's port, that are not part of a longer dotted run. */
const DOTTED = /(?<!\d|(?:^|[^a-z\d])\d+\.)(\d{1,3}(?:\.\d{1,3}){3})(\.\d{1,5})?(?!\.?\d)/;
/** As in ip-10-0-1-5. */
const DASHED = /(?<=[a-z]\d?-)\d{1,3}(?:-\d{1,3}){3}(?![a-z\d]|-\d)/;
const IN_WORD = new RegExp(`${DOTTED.source}|${DASHED.source}`, 'gi');
const PREFIX = /\/(?:(\d\d?)|(255(?:\.\d{1,3}){3}))(?![\w/]|\.\w)/y;
/** Cisco's firewalls write address/port. */
const ON_FIREWALL_LINE = /(?<=%(?:ASA|PIX|FTD|FWSM)-.{0,400})/y;

/** The commonest case: a word that is one address and nothing else. Returns its end, or 0. */
export function wholeAddress(window: ScanWindow, start: number, end: number): number {
  const address = addressAt(start, end, DOT);
  return address < 0 ? 0 : reportAddress(window, address, start, end, judgeAddress(window.text, address, start, end));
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
    next = Math.max(next, reportAddress(window, address, from, to, lookalike));
  }
  return next;
}

/** The address that fills a stretch of the text, as a number, or -1. Zero-padded octets are decimal. */
export function addressAt(start: number, end: number, separator = DOT): number {
  let address = 0;
  let octet = 0;
  let digits = 0;
  let separators = 0;
  for (let at = start; at < end; at++) {
    const unit = unitAt(at);
    if (unit >= ZERO && unit <= NINE) {
      octet = octet * 10 + unit - ZERO;
      if (++digits > 3 || octet > 255) return -1;
    } else if (unit === separator && digits > 0 && ++separators < 4) {
      address = (address << 8) | octet;
      octet = digits = 0;
    } else return -1;
  }
  return separators === 3 && digits > 0 ? address * 256 + octet : -1;
}

function reportAddress(window: ScanWindow, address: number, start: number, end: number, lookalike?: Lookalike): number {
  const block = unitAt(end) === SLASH ? readPrefix(window.text, address, end) : undefined;
  if (block) window.report('cidr', `${formatIpv4Bits(address)}/${block.prefix}`, start, end, lookalike);
  else window.report('ipv4', address | 0, start, end, lookalike);
  return block?.end ?? end;
}

function readPrefix(text: string, address: number, slash: number): { prefix: number; end: number } | undefined {
  const [written = '', length, netmask] = matchAt(PREFIX, text, slash) ?? [];
  const mask = written && readMask(length ?? netmask ?? '', 4);
  if (typeof mask === 'string') return undefined;
  const hasHostBits = address % 2 ** (32 - mask.prefix) !== 0;
  const isPort = length && hasHostBits && (mask.prefix === 0 || isAt(ON_FIREWALL_LINE, text, slash));
  return isPort ? undefined : { prefix: mask.prefix, end: slash + written.length };
}
