import { formatIp, tryParseIp } from '../../../address/ip.js';
import { characterSet, LETTERS, matchAt, runStart } from '../characters.js';
import { ENCODED, PlainText } from '../escapes.js';
import type { Lookalike, ValueType } from '../finding.js';
import type { Page } from '../page.js';
import { isPackage, readKnownHost } from './host.js';
import { formatQuad, readQuad } from './ipv4.js';

const SCHEME_RUN = characterSet('a-zA-Z0-9+-');
/** The scheme at the end of a run that may begin with something else, as "see-https" does. */
const SCHEME = /(?:[a-z]+\+)?h(?:tt|xx)ps?$|[a-z][a-z\d+-]*$/i;
const AUTHORITY = new RegExp(
  String.raw`([^\s/?#"<>[\]\\|,]{1,200}@)?(\[[\da-f:.]{2,45}(?:[%${ENCODED}][\w.-]{0,20})?\]|[\w${LETTERS}-]+(?:\.[\w${LETTERS}-]+)*|[^\0-\x7f]{1,63}\.[a-z]{2,20})(?:\.(?=[/:]))?(?::\d{1,5}(?!\w))?`,
  'iy',
);
/** In a script without spaces, a letter belongs to the path only where it begins a segment or a value. */
const PATH = new RegExp(
  String.raw`(?:[/?#]|${ENCODED}|;(?=\w+=))(?:[!#-&(-+\--:=?-[\]_a-{}~'${LETTERS}${ENCODED}]+|[,;](?![a-z]+:\/\/)|(?<=[/=#_+-])[\p{L}\p{N}]+)*`,
  'uy',
);
const CLOSERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
const PUNCTUATION = characterSet(".,;:!?'*");

interface Host {
  readonly type: ValueType;
  readonly value: string;
  readonly doubt?: Lookalike;
}

/** Reports a URL and its host. The search goes on after the host: a path or a query may hold more values. */
export function url(page: Page, at: number): number {
  const { text } = page;
  const colon = at - 2;
  const scheme = page.recall(
    readScheme,
    text.slice(runStart(SCHEME_RUN, text, colon, Math.max(page.floor, colon - 32)), colon),
  );
  const [authority, credentials = '', written = ''] = (scheme && matchAt(AUTHORITY, text, at + 1)) || [];
  const host = authority && page.recall(readHost, written);
  if (!host) return at + 1;
  const hostStart = at + 1 + credentials.length;
  const hostEnd = hostStart + written.length;
  const start = colon - scheme.length;
  // A URL inside a URL is part of it.
  if (start >= page.urlEnd) {
    page.urlEnd = endOfPath(text, start, at + 1 + authority.length);
    const head = `${scheme}://${verbatim(page, at + 1, hostStart)}${written.toLowerCase()}`;
    page.report('url', head + restOf(page, colon, hostEnd), start, page.urlEnd);
  }
  if (credentials) page.reportCredentials(at + 1, hostStart - 1);
  const bracket = host.type === 'ipv6' ? 1 : 0;
  page.report(host.type, host.value, hostStart + bracket, hostEnd - bracket, host.doubt);
  page.floor = hostEnd;
  return hostEnd;
}

/** In lower case and rearmed, which keeps its length. */
function readScheme(run: string): string {
  const scheme = SCHEME.exec(run)?.[0].toLowerCase() ?? '';
  return scheme.length < 2 ? '' : scheme.replace(/^hxxp/, 'http').replace(/^fxp/, 'ftp');
}

function readHost(written: string): Host | null {
  if (written.startsWith('[')) {
    const ip = tryParseIp(/[\da-f:.]+/i.exec(written)?.[0] ?? '');
    return ip?.version === 6 ? { type: 'ipv6', value: formatIp(ip) } : null;
  }
  const address = readQuad(written, 0, written.length);
  if (address >= 0) return { type: 'ipv4', value: formatQuad(address) };
  if (written.length > 253 || /^[\d-]*\.[\d.-]+$/.test(written)) return null;
  const name = readKnownHost(written);
  if (name) return { type: 'host', value: name, doubt: isPackage(name) ? 'package' : undefined };
  return { type: 'host', value: written.toLowerCase(), doubt: 'no known suffix' };
}

/** A path ends before a bracket that it did not open, the quote that the URL opened with, or final punctuation. */
function endOfPath(text: string, urlStart: number, start: number): number {
  const path = matchAt(PATH, text, start)?.[0] ?? '';
  const open: string[] = [];
  let length = path.length;
  for (const { 0: mark, index } of /[()[\]{}']/.test(path) ? path.matchAll(/[()[\]{}']/g) : []) {
    const endsHere = mark === "'" ? text[urlStart - 1] === "'" : mark in CLOSERS && open.pop() !== CLOSERS[mark];
    if (endsHere) {
      length = index;
      break;
    }
    if ('([{'.includes(mark)) open.push(mark);
  }
  return runStart(PUNCTUATION, text, start + length, start);
}

/** What follows the host. A URL that was percent-encoded as a whole is decoded, and ends with its parameter. */
function restOf(page: Page, colon: number, hostEnd: number): string {
  const rest = verbatim(page, hostEnd, page.urlEnd);
  if (!page.written(colon, colon + 1).startsWith('%')) return rest;
  const [parameter = ''] = rest.split('&', 1);
  page.urlEnd = hostEnd + new PlainText(parameter).text.length;
  return parameter.replace(/%(?:2[1345b-f]|26|3[a-f]|40)/gi, decodeURIComponent);
}

/** A URL keeps its own percent escapes. */
function verbatim(page: Page, start: number, end: number): string {
  if (start === end) return '';
  const written = page.written(start, end);
  return written.length === end - start ? written : new PlainText(written, { keepPercents: true }).text;
}
