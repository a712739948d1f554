import { canonicalHostName, type FoundIp, findIp } from '../../common/addresses.js';
import { decimal, MILLISECONDS } from '../../common/numbers.js';
import type { PingLine } from './types.js';

// ttl=57, time<1ms
const MEASURE = /(?<label>[^\s=<:,]{1,20}) ?[=<] ?(?<value>\d+(?:[.,]\d*)?)/g;
const TTL_LABEL = /^(?:ttl|hlim)$/i;
const TIME_UNIT = new RegExp(`^ ?${MILLISECONDS}`, 'i');
/** What follows the time in a language whose unit is not listed. */
const ANY_UNIT = /^ ?[^\s\d.,]\S| TTL=/;
// The "64" of "64 bytes from"
const LEADING_SIZE = /^(?<size>\d+) ?[^\d.:]/;
/** A colon or a comma stands between the source and the first figure. */
const END_OF_SOURCE = /^[^=]{0,40}[:,]/;
// 64 bytes from example.com: icmp_seq=1 ttl=57 time=12.3 ms
const NAMED_SOURCE = /^(?<before>\d+ bytes from )(?<name>[a-z][\w.-]*)(?<after>: .*)$/i;
// icmp_seq=3, icmp_seq 3 or seq=3. A plain "seq 3" is a line of a prefix list.
const SEQ = /\b(?:icmp_[sr]eq[= ]|seq=)(?<seq>\d+)/;
// Destination Host Unreachable, or Frag needed and DF set (mtu = 1400)
const UNIX_NOTICE = /^\p{L}{2}[^=]*(?:\(.*\))?$/u;
// Redirect Host(New nexthop: 192.0.2.9)
const REDIRECT = /redirect|: [\d.]+\)$/i;
// What follows the address in "Reply from 192.0.2.1: Destination host unreachable."
const NOTICE_AFTER_SOURCE = /^[^:=\d]{0,20}: ?(?<notice>[^=:]*[^=:\d])$/;
const FULL_STOP = /[.。]$/;
/** With no summary to count them, only their words tell Windows' lost requests from any other sentence. */
const NO_REPLY = new RegExp(
  [
    'request timed out|general failure|transmit failed|destination (?:host|net) unreachable|needs to be fragmented',
    'zeitüberschreitung der|allgemeiner fehler|d.lai d.attente de la demande|tiempo de espera agotado|richiesta scaduta',
    'esgotado o tempo|time-out bij opdracht|upłynął limit czasu|vypršel časový limit|stek zaman aşımına',
    'превышен интервал ожидания|请求超时|要求等候逾時|要求がタイムアウト|요청 시간이 만료',
  ].join('|'),
  'i',
);
const UNREACHABLE =
  /unreachable|TTL|nicht erreichbar|joindre|inaccesible|inacessível|raggiungibile|недоступ|无法访问|無法連線|到達できません|연결할 수 없/i;

/** Unix: "64 bytes from ADDRESS: seq ttl time". Windows: "Reply from ADDRESS: bytes time TTL", or the time alone. */
export function readEcho(text: string): PingLine | undefined {
  const source = text.includes('=') || text.includes('<') ? (findIp(text) ?? namedSource(text)) : undefined;
  if (!source || /["=]/.test(source.before)) return undefined;
  const { address: from, before } = source;
  const after = source.after.replace(/ ident=\d+/, '');
  const measures = [...after.matchAll(MEASURE)].map(({ 0: all, groups, index }) => ({
    isTtl: TTL_LABEL.test(groups?.label ?? ''),
    value: decimal(groups?.value ?? ''),
    rest: after.slice(index + all.length),
  }));
  const ttl = measures.find(({ isTtl }) => isTtl);
  const [first, second, extra] = measures.filter(({ isTtl }) => !isTtl);
  // The time has a unit. In a line that has all three figures, any word will do for one.
  const time = second ?? first;
  const isTimed = time && (TIME_UNIT.test(time.rest) || (second && ttl && ANY_UNIT.test(time.rest)));
  const size = LEADING_SIZE.exec(before)?.groups?.size;
  if (!first || extra || !END_OF_SOURCE.test(after)) return undefined;
  const echo = { seq: null, from, bytes: null, ttl: ttl?.value ?? null, timeMs: isTimed ? time.value : null };
  if (size) {
    // A reply too short to hold a timestamp has no time.
    const isUntimed = ttl && !second && (Number(size) < 24 || text.endsWith(')'));
    const isWhole = Number(size) >= 8 && ((isTimed && second) || isUntimed);
    return isWhole ? { kind: 'echo', echo: { ...echo, seq: first.value, bytes: Number(size) } } : undefined;
  }
  const isWhole = isTimed && !SEQ.test(after) && (from.includes(':') || (second && ttl?.rest === ''));
  return isWhole ? { kind: 'echo', echo: { ...echo, bytes: second ? first.value : null } } : undefined;
}

/** Some systems give the name in place of the address. */
function namedSource(text: string): FoundIp | undefined {
  const { before = '', name, after = '' } = NAMED_SOURCE.exec(text)?.groups ?? {};
  return name ? { address: canonicalHostName(name), before, after } : undefined;
}

/** A timeout, or a router's notice in place of a reply. */
export function readLoss(text: string): PingLine | undefined {
  const numbered = SEQ.exec(text);
  const source = findIp(text);
  if (numbered) return readNumberedLoss(text, numbered, source);
  if (!source) {
    const isTimeout = text.length < 70 && NO_REPLY.test(text) && FULL_STOP.test(text);
    return isTimeout ? { kind: 'loss', isCertain: true } : undefined;
  }
  const notice = NOTICE_AFTER_SOURCE.exec(source.after)?.groups?.notice;
  if (!notice) return undefined;
  // The BSDs quote a router's notice without the number of the request, and report the timeout as well.
  if (/^\d+ bytes from /.test(text)) return notice.includes(' ') ? { kind: 'notice', notice } : undefined;
  const isCertain = UNREACHABLE.test(notice);
  const isNotice = (isCertain || FULL_STOP.test(notice)) && source.before.length < 20;
  return isNotice ? { kind: 'loss', notice: notice.replace(FULL_STOP, ''), isCertain } : undefined;
}

function readNumberedLoss(text: string, numbered: RegExpExecArray, source: FoundIp | undefined): PingLine | undefined {
  const seq = Number(numbered.groups?.seq);
  const notice = text.slice(numbered.index + numbered[0].length).trim();
  // "No answer yet" names no router, and in some languages begins with the number.
  if (!source) {
    const isTimeout = notice === '' || notice === '.' || (numbered.index === 0 && !notice.includes('='));
    return isTimeout && numbered[0].startsWith('icmp') ? { kind: 'loss', seq, isCertain: true } : undefined;
  }
  // What begins with a size is a reply that was cut.
  if (/^\d/.test(source.before) || !UNIX_NOTICE.test(notice)) return undefined;
  return REDIRECT.test(notice) ? { kind: 'detail' } : { kind: 'loss', seq, notice, isCertain: true };
}
