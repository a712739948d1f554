import { isAt, matchAt } from '../../../sticky-patterns.js';
import { characterSet, LETTERS, runStart } from '../characters.js';
import { ENCODED, PlainText } from '../escapes.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Key, type Lookalike, type ValueType } from '../values.js';
import { isPackage, readKnownHost } from './host-spelling.js';
import { addressAt } from './ipv4-digits.js';
import { canonicalIpv6 } from './ipv6.js';

const SCHEME_RUN = characterSet('a-zA-Z0-9+.-');
/** The scheme at the end of a run that may begin with something else, as "see-https" does. */
const SCHEME = /(?:[a-z]+\+)?h(?:tt|xx)ps?$|[a-z]+\.tcp$|[a-z][a-z\d+-]*$/i;
const LOGIN = String.raw`[^\s/?#"<>[\]\\|,]{1,200}@`;
const HOST = [
  String.raw`\[[\da-f:.]{2,45}(?:[%${ENCODED}][\w.-]{0,20})?\]`,
  String.raw`[\w${LETTERS}-]+(?:\.[\w${LETTERS}-]+)*`,
  String.raw`[^\0-\x7f]{1,63}\.[a-z]{2,20}`,
].join('|');
// lee:pw@db1.example.com:8443. The groups are the login and the host; names for them would cost an object for each URL.
const AUTHORITY = new RegExp(String.raw`(${LOGIN})?(${HOST})(?:\.(?=[/:]))?(?::\d{1,5}(?!\w))?`, 'iy');
const IN_PATH = [
  String.raw`[\w!#$%&'()*+./:=?@[\]{}~${LETTERS}${ENCODED}-]+`,
  String.raw`[,;](?![a-z]{2,9}:\/\/)`, // not where it separates two URLs
  String.raw`(?<=[/=#_+-])[\p{L}\p{N}]+`, // a script without spaces, only where it begins a segment or a value
].join('|');
const PATH = new RegExp(String.raw`(?:[/?#${ENCODED}]|;(?=\w+=))(?:${IN_PATH})*`, 'uy');
const LOWER_CASE_HEAD = /https?:\/\/[a-z\d.-]+/y;
// 999.1.1.1
const ONLY_NUMBERS = /^[\d-]*\.[\d.-]+$/;
// %2F, %3F, %40
const ENCODED_PUNCTUATION = /%(?:2[13-6b-f]|3[abdf]|40)/gi;
const CLOSERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
const PUNCTUATION = characterSet(".,;:!?'*");

interface Host {
  readonly type: ValueType;
  readonly key: Key;
  readonly lookalike?: Lookalike;
}

/** Reports a URL and its host. The search goes on after the host: a path or a query may hold more values. */
export function url(window: ScanWindow, at: number): number {
  const colon = at - 2;
  const scheme = window.readCached(
    readScheme,
    runStart(SCHEME_RUN, colon, Math.max(window.doneUpTo, colon - 32)),
    colon,
  );
  const authority = scheme ? matchAt(AUTHORITY, window.text, at + 1) : null;
  if (!authority) return at + 1;
  const [, login = '', writtenHost = ''] = authority;
  const hostStart = at + 1 + login.length;
  const hostEnd = hostStart + writtenHost.length;
  const host = hostBetween(window, hostStart, hostEnd);
  if (!host) return at + 1;
  const start = colon - scheme.length;
  // A URL inside a URL is part of it.
  if (start >= window.urlEnd) {
    window.urlEnd = endOfPath(window.text, start, at + 1 + authority[0].length);
    const key = isCanonical(window, start, hostEnd)
      ? AS_WRITTEN
      : `${scheme}://${verbatim(window, at + 1, hostStart)}${writtenHost.toLowerCase()}${restOf(window, colon, hostEnd)}`;
    window.report('url', key, start, window.urlEnd);
  }
  if (hostStart > at + 1) window.sink.takeLogin?.(at + 1, hostStart - 1);
  const bracket = host.type === 'ipv6' ? 1 : 0;
  window.report(host.type, host.key, hostStart + bracket, hostEnd - bracket, host.lookalike);
  window.doneUpTo = hostEnd;
  return hostEnd;
}

/** In lower case and with defanging undone, which keeps its length. */
function readScheme(run: string): string {
  const scheme = SCHEME.exec(run)?.[0].toLowerCase() ?? '';
  return scheme.length < 2 ? '' : scheme.replace(/^hxxp/, 'http').replace(/^fxp/, 'ftp');
}

function hostBetween(window: ScanWindow, start: number, end: number): Host | null {
  const address = addressAt(start, end);
  return address < 0 ? window.readCached(readHost, start, end) : { type: 'ipv4', key: address | 0 };
}

function readHost(written: string): Host | null {
  if (written.startsWith('[')) {
    const address = canonicalIpv6(/[\da-f:.]+/i.exec(written)?.[0] ?? '');
    return address ? { type: 'ipv6', key: address } : null;
  }
  if (written.length > 253 || ONLY_NUMBERS.test(written)) return null;
  const name = readKnownHost(written);
  if (name)
    return {
      type: 'host',
      key: name === written ? AS_WRITTEN : name,
      lookalike: isPackage(name) ? 'package' : undefined,
    };
  return { type: 'host', key: written.toLowerCase(), lookalike: 'no known suffix' };
}

/** A path ends before a bracket that it did not open, the quote that the URL opened with, or final punctuation. */
function endOfPath(text: string, urlStart: number, start: number): number {
  const path = isAt(PATH, text, start) ? text.slice(start, PATH.lastIndex) : '';
  const length = /[)\]}']/.test(path) ? lengthBeforeCloser(path, text[urlStart - 1] === "'") : path.length;
  return runStart(PUNCTUATION, start + length, start);
}

function lengthBeforeCloser(path: string, isQuoted: boolean): number {
  const open: string[] = [];
  for (const { 0: mark, index } of path.matchAll(/[()[\]{}']/g)) {
    if ('([{'.includes(mark)) open.push(mark);
    else if (mark === "'" ? isQuoted : open.pop() !== CLOSERS[mark]) return index;
  }
  return path.length;
}

function isCanonical({ text, plain, urlEnd }: ScanWindow, start: number, hostEnd: number): boolean {
  const hasEscapes = plain.writtenEnd(urlEnd) - plain.writtenStart(start) !== urlEnd - start;
  return !hasEscapes && isAt(LOWER_CASE_HEAD, text, start) && LOWER_CASE_HEAD.lastIndex === hostEnd;
}

/** What follows the host. A URL that was percent-encoded as a whole is decoded, and ends with its parameter. */
function restOf(window: ScanWindow, colon: number, hostEnd: number): string {
  const rest = verbatim(window, hostEnd, window.urlEnd);
  const { plain } = window;
  if (plain.written[plain.writtenStart(colon)] !== '%') return rest;
  const [parameter = ''] = rest.split('&', 1);
  window.urlEnd = hostEnd + new PlainText(parameter).text.length;
  return parameter.replace(ENCODED_PUNCTUATION, decodeURIComponent);
}

/** A URL keeps its own percent escapes. */
function verbatim({ plain }: ScanWindow, start: number, end: number): string {
  if (start === end) return '';
  const written = plain.writtenBetween(start, end);
  return written.length === end - start ? written : new PlainText(written, { keepPercents: true }).text;
}
