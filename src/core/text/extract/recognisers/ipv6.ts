import { formatIp, tryParseIp } from '../../../address/ip.js';
import { anyOf, characterSet, includes, isAt, matchAt, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Lookalike } from '../values.js';

const MAY_LEAD_TO_PREFIX = characterSet('/%');
const PREFIX = /(?:%[\w.-]{1,20})?\/(12[0-8]|1[01]\d|\d\d?)(?![\w/]|\.\w)/y;
/** How the addresses that are in use begin. */
const IN_USE = /^(?:[23][\da-f]{3}:|f[c-f][\da-f]\d:|fd[\da-f]{2}:|64:ff9b:|100::|0+:|::(?:1$|ffff:|\d+\.))/i;
const BYTES = /^[\da-f]{2}(?::[\da-f]{2})+$/i;
const TIME = /^(?:(?:19|20)\d\d:[01]\d:[0-3]\d:[0-2]\d:[0-5]\d:|[0-2]?\d:[0-5]\d:)[\d:]*$/;
const GROUP = String.raw`(?::[1-9a-f][\da-f]{0,3})`;
/** In use, and in canonical form already, as most are: no zeros that could go, and a "::" for two groups or more. */
const CANONICAL = new RegExp(
  String.raw`(?!20\d\d:[01]\d:)(?:[23][\da-f]{3}|fe80|fd[\da-f]{2})(?:${GROUP}{7}|(?!(?:\w*:){7})${GROUP}*:(?:${GROUP}+|:))`,
  'y',
);
/** Two colons alone are mostly punctuation. */
const MEANS_UNSPECIFIED = anyOf(
  /(?<=\[)::\]/,
  /(?<![^\s="'(,])::(?:\/\d|:[\d*]| port | > |#\d|\.[\d*])/,
  /(?<=\b(?:on|from|to|via|address|addr|bind|listen|src|dst|host)[ \t=:"]{1,4})::(?!:)/,
);

interface Address {
  readonly text: string;
  /** Without a port that follows. */
  readonly length: number;
  readonly lookalike?: Lookalike;
}

/** Reports the address or block that a run of hex digits and colons holds. Returns where it ends, or 0. */
export function ipv6(window: ScanWindow, start: number, runEnd: number): number {
  const { text } = window;
  if (isAt(CANONICAL, text, start) && CANONICAL.lastIndex === runEnd && !includes(MAY_LEAD_TO_PREFIX, unitAt(runEnd))) {
    window.report('ipv6', AS_WRITTEN, start, runEnd);
    return runEnd;
  }
  const address = window.readCached(readRun, start, runEnd);
  if (!address || (address.length === 2 && !isAt(MEANS_UNSPECIFIED, text, start))) return 0;
  const end = start + address.length;
  const block = includes(MAY_LEAD_TO_PREFIX, unitAt(end)) && matchAt(PREFIX, text, end);
  if (block) window.report('cidr', `${address.text}/${Number(block[1])}`, start, end, address.lookalike);
  else window.report('ipv6', address.text, start, end, address.lookalike);
  return block ? end + block[0].length : runEnd;
}

function readRun(run: string): Address | null {
  // Java and netstat put a port after an address with no brackets. It shows only where the whole is no address.
  return readWhole(run) ?? (BYTES.test(run) ? null : readWhole(run.replace(/:\d{0,5}$/, '')));
}

function readWhole(written: string): Address | null {
  const text = canonicalIpv6(written);
  return text ? { text, length: written.length, lookalike: judgeSpelling(written) } : null;
}

/** In an IPv4 part, zero-padded octets are decimal. */
export function canonicalIpv6(written: string): string | undefined {
  const ip = tryParseIp(written.replace(/(?<=\.)0+(?=\d)|(?<=:)0+(?=\d+\.)/g, ''));
  return ip?.version === 6 ? formatIp(ip) : undefined;
}

function judgeSpelling(written: string): Lookalike | undefined {
  if (BYTES.test(written)) return 'hex id';
  if (TIME.test(written)) return 'time';
  if (written === '::' || IN_USE.test(written)) return undefined;
  const groups = written.split(':').filter(Boolean).length;
  const isNumbered = /^[\da-f]{4}::\d/i.test(written);
  return groups > 2 || isNumbered ? undefined : 'code';
}
