import { formatIp, tryParseIp } from '../../../address/ip.js';
import { after, anyOf, isAt, matchAt } from '../../../sticky-patterns.js';
import { characterSet, includes, unitAt } from '../characters.js';
import type { ScanWindow } from '../scan-window.js';
import { AS_WRITTEN, type Lookalike } from '../values.js';
import { followsBgpStatus } from './bgp-status.js';
import { endBeforeColonPort, isPortAfterSlash } from './sockets.js';

const MAY_LEAD_TO_PREFIX = characterSet('/%');
// /64, %eth0/64
const PREFIX = /(?:%[\w.-]{1,20})?\/(?<length>12[0-8]|1[01]\d|\d\d?)(?![\w/]|\.\w)/y;
/** How the addresses that are in use begin. */
const IN_USE = /^(?:[23][\da-f]{3}:|f[c-f][\da-f]\d:|fd[\da-f]{2}:|64:ff9b:|100::|0+:|::(?:1$|ffff:|\d+\.))/i;
// 20:f7:54:7f:ee:64:66:bf
const BYTES = /^[\da-f]{2}(?::[\da-f]{2})+$/i;
// 2031:03:04:09:41:27:120:5, 9:41::27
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
  /(?<=\w {0,30}: {1,4})::(?=\s|$)(?! \S)/, // Neighbour : ::
);
// IPv6 Address : 2::1
const ADDRESS_WORD_BEFORE = after(/(?:ipv6|inet6|address|nexthop|neighbou?r)[ \t.:=]{1,40}/);
// cafe::1
const NUMBERED = /^[\da-f]{4}::\d/i;
const PORT_AT_END = /:\d{0,5}$/;
const OCTET_PADDING = /(?<=\.)0+(?=\d)|(?<=:)0+(?=\d+\.)/g;

interface Address {
  readonly text: string;
  /** Without a port that follows. */
  readonly length: number;
  readonly lookalike?: Lookalike;
}

/** Reports the address or block that a run of hex digits and colons holds. Returns where it ends, or 0. */
export function ipv6(window: ScanWindow, start: number, wholeEnd: number): number {
  const { text } = window;
  const runEnd = endBeforeColonPort(text, start) || wholeEnd;
  if (isAt(CANONICAL, text, start) && CANONICAL.lastIndex === runEnd && !includes(MAY_LEAD_TO_PREFIX, unitAt(runEnd))) {
    window.report('ipv6', AS_WRITTEN, start, runEnd);
    return wholeEnd;
  }
  const address = window.readCached(readRun, start, runEnd);
  if (!address || (address.length === 2 && !meansUnspecified(text, start))) return 0;
  const end = start + address.length;
  const isNamed = address.lookalike === 'code' && isAt(ADDRESS_WORD_BEFORE, text, start);
  const lookalike = isNamed ? undefined : address.lookalike;
  const prefix = includes(MAY_LEAD_TO_PREFIX, unitAt(end)) && matchAt(PREFIX, text, end);
  if (prefix && !isPortAfterSlash(text, end, address.text.endsWith('::'))) {
    window.report('cidr', `${address.text}/${Number(prefix.groups?.length)}`, start, end, lookalike);
    return end + prefix[0].length;
  }
  window.report('ipv6', address.text, start, end, lookalike);
  return wholeEnd;
}

function meansUnspecified(text: string, start: number): boolean {
  return isAt(MEANS_UNSPECIFIED, text, start) || (followsBgpStatus(text, start) && text[start + 2] === '/');
}

function readRun(run: string): Address | null {
  // Java puts a port after an address with no brackets. It shows only where the whole is no address.
  return readWhole(run) ?? (BYTES.test(run) ? null : readWhole(run.replace(PORT_AT_END, '')));
}

function readWhole(written: string): Address | null {
  const text = canonicalIpv6(written);
  return text ? { text, length: written.length, lookalike: judgeSpelling(written) } : null;
}

/** In an IPv4 part, zero-padded octets are decimal. */
export function canonicalIpv6(written: string): string | undefined {
  const ip = tryParseIp(written.replace(OCTET_PADDING, ''));
  return ip?.version === 6 ? formatIp(ip) : undefined;
}

function judgeSpelling(written: string): Lookalike | undefined {
  if (BYTES.test(written)) return 'hex id';
  if (TIME.test(written)) return 'time';
  if (written === '::' || IN_USE.test(written)) return undefined;
  const groups = written.split(':').filter(Boolean).length;
  return groups > 2 || NUMBERED.test(written) ? undefined : 'code';
}
