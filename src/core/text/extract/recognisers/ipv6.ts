import { formatIp, tryParseIp } from '../../../address/ip.js';
import { isAt, matchAt } from '../characters.js';
import type { Lookalike } from '../finding.js';
import type { Page } from '../page.js';

const PREFIX = /(?:%[\w.-]{1,20})?\/(12[0-8]|1[01]\d|\d\d?)(?![\w/]|\.\w)/y;
/** How the addresses that are in use begin. */
const IN_USE = /^(?:[23][\da-f]{3}:|f[c-f][\da-f][\d]:|fd[\da-f]{2}:|64:ff9b:|100::|0+:|::(?:1$|ffff:|\d+\.))/i;
const BYTES = /^[\da-f]{2}(?::[\da-f]{2})+$/i;
const TIME = /^(?:(?:19|20)\d\d:[01]\d:[0-3]\d:[0-2]\d:[0-5]\d:|[0-2]?\d:[0-5]\d:)[\d:]*$/;
/** Two colons alone are mostly punctuation. */
const MEANS_UNSPECIFIED =
  /(?<=\[)::\]|(?<![^\s="'(,])::(?:\/\d|:[\d*]| port | > |#\d|\.[\d*])|(?<=\b(?:on|from|to|via|address|addr|bind|listen|src|dst|host)[ \t=:"]{1,4})::(?!:)/iy;

interface Address {
  readonly value: string;
  /** Without a port that follows. */
  readonly length: number;
  readonly doubt?: Lookalike;
}

/** Gives where the address or block ends, or 0. */
export function ipv6(page: Page, start: number, runEnd: number): number {
  const { text } = page;
  const address = page.recall(readAddress, text.slice(start, runEnd));
  if (!address || (address.length === 2 && !isAt(MEANS_UNSPECIFIED, text, start))) return 0;
  const end = start + address.length;
  const block = matchAt(PREFIX, text, end);
  if (block) page.report('cidr', `${address.value}/${Number(block[1])}`, start, end, address.doubt);
  else page.report('ipv6', address.value, start, end, address.doubt);
  return block ? end + block[0].length : runEnd;
}

function readAddress(run: string): Address | null {
  // Java and netstat put a port after an address with no brackets. It shows only where the whole is no address.
  const withoutPort = BYTES.test(run) ? run : run.replace(/:\d{0,5}$/, '');
  for (const written of [run, withoutPort]) {
    const ip = tryParseIp(written.replace(/(?<=\.)0+(?=\d)|(?<=:)0+(?=\d+\.)/g, ''));
    if (ip?.version === 6) return { value: formatIp(ip), length: written.length, doubt: doubtAbout(written) };
  }
  return null;
}

function doubtAbout(written: string): Lookalike | undefined {
  if (BYTES.test(written)) return 'hex id';
  if (TIME.test(written)) return 'time';
  if (written === '::' || IN_USE.test(written)) return undefined;
  const groups = written.split(':').filter(Boolean).length;
  const isNumbered = /^[\da-f]{4}::\d/i.test(written);
  return (groups > 2 && /\d|\w:\w/.test(written)) || isNumbered ? undefined : 'code';
}
