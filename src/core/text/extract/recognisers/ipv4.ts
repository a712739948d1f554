import { readMask } from '../../../address/mask.js';
import { isAt, matchAt } from '../characters.js';
import type { Lookalike } from '../finding.js';
import type { Page } from '../page.js';
import { doubtAboutAddress, doubtAboutPort } from './versions.js';

const [ZERO, NINE, DOT, SLASH] = [0x30, 0x39, 0x2e, 0x2f];

/** Four numbers, or five with BSD's port, that are not part of a longer dotted run; or four with dashes after a word. */
const IN_WORD =
  /(?<!\d|(?:^|[^a-z\d])\d+\.)(\d{1,3}(?:\.\d{1,3}){3})(\.\d{1,5})?(?!\.?\d)|(?<=[a-z]\d?-)(\d{1,3}(?:-\d{1,3}){3})(?![a-z\d]|-\d)/gi;
const PREFIX = /\/(?:(\d\d?)|(255(?:\.\d{1,3}){3}))(?![\w/]|\.\w)/y;
/** Cisco's firewalls write address/port. */
const ON_FIREWALL_LINE = /(?<=%(?:ASA|PIX|FTD|FWSM)-.{0,400})/y;

/** The commonest case, without a pattern: a word that is one address and nothing else. Gives its end, or 0. */
export function wholeAddress(page: Page, start: number, end: number): number {
  const address = end - start <= 15 ? readQuad(page.text, start, end) : -1;
  return address < 0 ? 0 : reportAddress(page, address, start, end, doubtAboutAddress(page.text, address, start, end));
}

export function hasAddress(word: string): boolean {
  return word.search(IN_WORD) >= 0;
}

/** Addresses with something attached: `10.0.0.1-10.0.0.9`, `10.0.0.1.ssh`, `BP-1-10.0.0.1-2`. Gives the end of the last. */
export function addressesInWord(page: Page, start: number, end: number): number {
  const { text } = page;
  let next = end;
  for (const { 1: dotted, 2: port, 3: dashed = '', index } of text.slice(start, end).matchAll(IN_WORD)) {
    const quad = dotted ?? dashed.replaceAll('-', '.');
    const address = readQuad(quad, 0, quad.length);
    if (address < 0) continue;
    const [from, to] = [start + index, start + index + quad.length];
    const doubt = dotted
      ? (doubtAboutAddress(text, address, from, to) ?? (port ? doubtAboutPort(text, address, from, port) : undefined))
      : 'part of a name';
    next = Math.max(next, reportAddress(page, address, from, to, doubt));
  }
  return next;
}

/** The address as a number, or -1. Zero-padded octets are decimal. */
export function readQuad(text: string, start: number, end: number): number {
  let [address, octet, digits, dots] = [0, 0, 0, 0];
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      octet = octet * 10 + code - ZERO;
      if (++digits > 3 || octet > 255) return -1;
    } else if (code === DOT && digits > 0 && ++dots < 4) {
      address = address * 256 + octet;
      octet = digits = 0;
    } else return -1;
  }
  return dots === 3 && digits > 0 ? address * 256 + octet : -1;
}

export function formatQuad(address: number): string {
  return `${address >>> 24}.${(address >>> 16) & 255}.${(address >>> 8) & 255}.${address & 255}`;
}

function reportAddress(page: Page, address: number, start: number, end: number, doubt?: Lookalike): number {
  const { text } = page;
  const value = isPadded(text, start, end) ? formatQuad(address) : text.slice(start, end);
  const block = text.charCodeAt(end) === SLASH ? readPrefix(text, address, end) : undefined;
  if (block) page.report('cidr', `${value}/${block.prefix}`, start, end, doubt);
  else page.report('ipv4', value, start, end, doubt);
  return block?.end ?? end;
}

/** Whether the address is written otherwise than in its canonical form. */
function isPadded(text: string, start: number, end: number): boolean {
  for (let at = start, first = true; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < DOT || (first && code === ZERO && at + 1 < end && text.charCodeAt(at + 1) !== DOT)) return true;
    first = code === DOT;
  }
  return false;
}

function readPrefix(text: string, address: number, slash: number): { prefix: number; end: number } | undefined {
  const [written, length, netmask = ''] = matchAt(PREFIX, text, slash) ?? [];
  const mask = written && readMask(length ?? netmask, 4);
  if (typeof mask !== 'object') return undefined;
  const hasHostBits = address % 2 ** (32 - mask.prefix) !== 0;
  const isPort = hasHostBits && (mask.prefix === 0 || isAt(ON_FIREWALL_LINE, text, slash));
  return isPort && length ? undefined : { prefix: mask.prefix, end: slash + (written?.length ?? 0) };
}
