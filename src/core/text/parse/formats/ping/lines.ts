import { bracketedTarget, canonicalHostName, canonicalIp, findIp } from '../../common/addresses.js';
import { readEcho, readLoss } from './replies.js';
import { readStatistics } from './statistics.js';
import type { PingLine } from './types.js';

// [1741083301.120], or Tue Mar  4 10:15:01 UTC 2025:
const TIMESTAMP =
  /^(?:\[[\d.,:/ TZ+-]{8,35}\]|(?:[A-Za-z]{3} [A-Za-z]{3} +\d+ |\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T])?\d\d?:\d\d:\d\d(?:[.,]\d+)?(?: [A-Z]{2,5})?(?: \d{4})?(?: ?[:|-])?) +/;
/** The terminal shows Ctrl-C in front of the next line. */
const INTERRUPT = /^\^C(?=.)/;
/** Lines that hold no figure of the run: warnings, the dump of a packet's header, and Cisco's "!!.!!". */
const DETAIL =
  /^(?:PATTERN: 0x|WARNING: |pipe \d+$|Vr HL TOS|4 +5 +[\da-f]{2} [\da-f]{4} |\^C$|Control-C$|[!.UQM]{2,}$|Type escape seq|Packet sent with )/;
// ping: sendto: No route to host
const SEND_ERROR = /^ping6?: (?:sendto|sendmsg|local error): (?<notice>\S.*)$/;
// --- example.com ping statistics ---
const STATISTICS_HEADING = /^-{3,4} ?(?<name>\S+) .*---$/;
// PING6(56=40+8+8 bytes) 2001:db8::2 --> 2001:db8::1
const BSD_IPV6_HEADER = /^PING6?\(.*--> (?<name>\S+)$/;
// Sending 5, 100-byte ICMP Echos to 192.0.2.1, timeout is 2 seconds:
const CISCO_HEADER = /^Sending \d+, \d+-byte ICMP Echos to (?<name>\S+),/;
// PING example.com (192.0.2.1) 56(84) bytes of data.
const UNIX_HEADER = /^PING6? (?<name>[^\s(]+?):?(?<rest>[ (].*\b\d+(?:\(\d+\))? ?\p{L}.*)$/u;
// PING example.com (192.0.2.1): 56 data bytes
const BSD_HEADER_END = /\): \d+ data bytes$/;
// "Pinging 192.0.2.1 with 32 bytes of data:", and "Ping statistics for 192.0.2.1:"
const WINDOWS_HEADING = /:$|^Pinging /;
const DATA_SIZE = /(?<![\w.:])\d{1,5}(?![\d.:])/;
const WORD_OF_HEADER = /\bping|\bbytes?\b|octet|ba[ijy]t|байт|[\p{sc=Han}\p{sc=Hangul}\p{sc=Katakana}]ping/iu;
const WORD_OF_STATISTICS = /(?<![a-z])ping|stat[iíy]s/i;

/** Tells the lines of every ping apart by their shape. */
export function readPingLine(written: string): PingLine | undefined {
  const text = written.normalize('NFKC').trim().replace(TIMESTAMP, '').replace(INTERRUPT, '');
  if (DETAIL.test(text)) return { kind: 'detail' };
  const notice = SEND_ERROR.exec(text)?.groups?.notice;
  if (notice) return { kind: 'notice', notice };
  return readUnixHeading(text) ?? readEcho(text) ?? readLoss(text) ?? readStatistics(text) ?? readWindowsHeading(text);
}

function readUnixHeading(text: string): PingLine | undefined {
  const heading = STATISTICS_HEADING.exec(text)?.groups?.name;
  if (heading && /ping/i.test(text)) return { kind: 'heading', ...targetNamed(heading) };
  const bsd = BSD_IPV6_HEADER.exec(text)?.groups?.name;
  if (bsd) return { kind: 'header', ...targetNamed(bsd), firstSeq: 0 };
  const cisco = CISCO_HEADER.exec(text)?.groups?.name;
  if (cisco) return { kind: 'header', ...targetNamed(cisco) };
  const { name, rest = '' } = UNIX_HEADER.exec(text)?.groups ?? {};
  if (!name) return undefined;
  const { target, address } = targetNamed(name);
  // iputils counts from 1, and the BSDs and BusyBox from 0.
  const firstSeq = BSD_HEADER_END.test(rest) ? 0 : 1;
  return { kind: 'header', target, address: address ?? findIp(rest)?.address ?? null, firstSeq };
}

function targetNamed(name: string): { target: string; address: string | null } {
  const address = canonicalIp(name) ?? null;
  return { target: address ?? canonicalHostName(name), address };
}

/** Both of Windows' headings name the address and end in a colon. The first also gives the size of the data. */
function readWindowsHeading(text: string): PingLine | undefined {
  const found = WINDOWS_HEADING.test(text) && !text.includes('=') ? findIp(text) : undefined;
  if (!found) return undefined;
  const { address, before, after } = found;
  if (DATA_SIZE.test(after) && WORD_OF_HEADER.test(text)) {
    return { kind: 'header', target: bracketedTarget(found), address, isWindows: true };
  }
  return WORD_OF_STATISTICS.test(before + after) ? { kind: 'heading', target: address, address } : undefined;
}
