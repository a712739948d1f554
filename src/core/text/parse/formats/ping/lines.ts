import { bracketedTarget, canonicalHostName, canonicalIp, type FoundIp, findIp } from '../../common/addresses.js';
import { decimal, MILLISECONDS } from '../../common/numbers.js';

export type EchoLine = {
  seq: number | null;
  from: string;
  bytes: number | null;
  ttl: number | null;
  timeMs: number | null;
};

export type Times = { minMs: number; avgMs: number; maxMs: number };

export type PingLine =
  | { kind: 'header'; target: string; address: string | null; firstSeq?: number; isWindows?: boolean }
  | { kind: 'echo'; echo: EchoLine }
  /** A request without a reply. Windows counts a `notice` from a router as received. */
  | { kind: 'loss'; seq?: number; notice?: string; isCertain: boolean }
  | { kind: 'notice'; notice: string }
  | { kind: 'heading'; target: string; address: string | null }
  | { kind: 'counts'; sent: number; received: number; isWindows?: boolean; times?: Times }
  | { kind: 'times'; times: Times }
  | { kind: 'detail' };

const TIMESTAMP =
  /^(?:\[[\d.,:/ TZ+-]{8,35}\]|(?:[A-Za-z]{3} [A-Za-z]{3} +\d+ |\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T])?\d\d?:\d\d:\d\d(?:[.,]\d+)?(?: [A-Z]{2,5})?(?: \d{4})?(?: ?[:|-])?) +/;
const MEASURE = /([^\s=<:,]{1,20}) ?[=<] ?(\d+(?:[.,]\d*)?)/g;
const UNIT = new RegExp(`^ ?${MILLISECONDS}`, 'i');
const SEQ = /\b(?:icmp_[sr]eq|seq)[= ](\d+)/;
const SPREAD = /\/.*= ?(\d[\d.,]*)\/(\d[\d.,]*)\/(\d+(?:[.,]\d+)?)(?:\/\S+)?(?: \p{L}|$)/u;
const DETAIL =
  /^(?:PATTERN: 0x|WARNING: |pipe \d+$|Vr HL TOS|4 +5 +[\da-f]{2} [\da-f]{4} |\^C$|Control-C$|[!.U]{2,}$|Type escape seq)/;
const SEND_ERROR = /^ping6?: (?:sendto|sendmsg|local error): (\S.*)$/;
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

/** Tells the lines of every ping apart by their shape. */
export function readPingLine(written: string): PingLine | undefined {
  const text = written
    .normalize('NFKC')
    .trim()
    .replace(TIMESTAMP, '')
    .replace(/^\^C(?=.)/, '');
  if (DETAIL.test(text)) return { kind: 'detail' };
  const notice = SEND_ERROR.exec(text)?.[1];
  if (notice) return { kind: 'notice', notice };
  return readUnixFrame(text) ?? readEcho(text) ?? readLoss(text) ?? readStatistics(text) ?? readWindowsFrame(text);
}

function readUnixFrame(text: string): PingLine | undefined {
  const heading = /^-{3,4} ?(\S+) .*---$/.exec(text)?.[1];
  if (heading && /ping/i.test(text)) return { kind: 'heading', ...named(heading) };
  const arrow = /^PING6?\(.*--> (\S+)$/.exec(text)?.[1];
  if (arrow) return { kind: 'header', ...named(arrow), firstSeq: 0 };
  const cisco = /^Sending \d+, \d+-byte ICMP Echos to (\S+),/.exec(text)?.[1];
  if (cisco) return { kind: 'header', ...named(cisco) };
  const [, name, rest = ''] = /^PING6? ([^\s(]+?):?([ (].*\b\d+(?:\(\d+\))? ?\p{L}.*)$/u.exec(text) ?? [];
  if (!name) return undefined;
  const { target, address } = named(name);
  // iputils gives two sizes and counts from 1; the BSDs and BusyBox count from 0, and put a colon before the size.
  const firstSeq = /\): \d+ data bytes$/.test(rest) ? 0 : 1;
  return { kind: 'header', target, address: address ?? findIp(rest)?.address ?? null, firstSeq };
}

function named(name: string): { target: string; address: string | null } {
  const address = canonicalIp(name) ?? null;
  return { target: address ?? canonicalHostName(name), address };
}

/** Unix: "64 bytes from ADDRESS: seq ttl time". Windows: "Reply from ADDRESS: bytes time TTL", or the time alone. */
function readEcho(text: string): PingLine | undefined {
  const source = text.includes('=') || text.includes('<') ? (findIp(text) ?? namedSource(text)) : undefined;
  if (!source || /["=]/.test(source.before)) return undefined;
  const { address: from, before } = source;
  const after = source.after.replace(/ ident=\d+/, '');
  const measures = [...after.matchAll(MEASURE)].map(({ 0: all, 1: label = '', 2: value = '', index }) => ({
    isTtl: /^(?:ttl|hlim)$/i.test(label),
    value: decimal(value),
    rest: after.slice(index + all.length),
  }));
  const ttl = measures.find(({ isTtl }) => isTtl);
  const [first, second, extra] = measures.filter(({ isTtl }) => !isTtl);
  // The time has a unit. In a line that has all three figures, any word will do for one.
  const time = second ?? first;
  const isTimed = time && (UNIT.test(time.rest) || (second && ttl && /^ ?[^\s\d.,]\S| TTL=/.test(time.rest)));
  const size = /^(\d+) ?[^\d.:]/.exec(before)?.[1];
  if (!first || extra || !/^[^=]{0,40}[:,]/.test(after)) return undefined;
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
  const [, before = '', name, after = ''] = /^(\d+ bytes from )([a-z][\w.-]*)(: .*)$/i.exec(text) ?? [];
  return name ? { address: canonicalHostName(name), before, after } : undefined;
}

function readLoss(text: string): PingLine | undefined {
  const seq = SEQ.exec(text);
  const source = findIp(text);
  if (seq) {
    const notice = text.slice(seq.index + seq[0].length).trim();
    // "No answer yet" names no router, and in some languages begins with the number.
    if (!source)
      return notice === '' || (seq.index === 0 && !notice.includes('='))
        ? { kind: 'loss', seq: Number(seq[1]), isCertain: true }
        : undefined;
    // What begins with a size is a reply that was cut.
    if (/^\d/.test(source.before) || !/^\p{L}{2}[^=]*(?:\(.*\))?$/u.test(notice)) return undefined;
    return /redirect|: [\d.]+\)$/i.test(notice)
      ? { kind: 'detail' }
      : { kind: 'loss', seq: Number(seq[1]), notice, isCertain: true };
  }
  if (!source)
    return text.length < 70 && NO_REPLY.test(text) && /[.。]$/.test(text)
      ? { kind: 'loss', isCertain: true }
      : undefined;
  const notice = /^[^:=\d]{0,20}: ?([^=:]*[^=:\d])$/.exec(source.after)?.[1];
  if (!notice) return undefined;
  // The BSDs quote a router's notice without the number of the request, and report the timeout as well.
  if (/^\d+ bytes from /.test(text)) return notice.includes(' ') ? { kind: 'notice', notice } : undefined;
  const isCertain = UNREACHABLE.test(notice);
  const isNotice = (isCertain || /[.。]$/.test(notice)) && source.before.length < 20;
  return isNotice ? { kind: 'loss', notice: notice.replace(/[.。]$/, ''), isCertain } : undefined;
}

function readStatistics(text: string): PingLine | undefined {
  const [, min = '', avg = '', max] = SPREAD.exec(text) ?? [];
  const spread = max === undefined ? undefined : { minMs: decimal(min), avgMs: decimal(avg), maxMs: decimal(max) };
  const [, got, of] = /^Success rate is \d+ percent \((\d+)\/(\d+)\)/.exec(text) ?? [];
  if (of) return { kind: 'counts', sent: Number(of), received: Number(got), times: spread };
  if (spread) return /\bms\b|毫秒|ミリ秒|мс/.test(text) ? { kind: 'times', times: spread } : undefined;

  const figures = [...text.matchAll(/= *(\d+)( ?\p{L})?/gu)];
  const [a = 0, b = 0, c = 0] = figures.map((figure) => Number(figure[1]));
  // In Italian, the third figure is on the next line.
  const isWrapped = figures.length === 2 && b <= a && /^\D+:\D+= \d+,\D+= \d+,$/.test(text);
  if (isWrapped) return { kind: 'counts', sent: a, received: b, isWindows: true };
  if (figures.length === 3) {
    if (figures.every((figure) => figure[2])) return { kind: 'times', times: { minMs: a, maxMs: b, avgMs: c } };
    return a === b + c && text.includes(':') ? { kind: 'counts', sent: a, received: b, isWindows: true } : undefined;
  }
  const [, sent, received, loss = ''] =
    /^\D{0,30}(\d+)\D{2,40}(\d+)\D.*?(?<![\d.,])(\d+(?:[.,]\d+)?) ?%/.exec(text) ?? [];
  const addsUp = Math.abs(100 - (100 * Number(received)) / Number(sent) - decimal(loss)) < 1;
  return addsUp ? { kind: 'counts', sent: Number(sent), received: Number(received) } : undefined;
}

/** Both name the address and end in a colon. The header also gives the size of the data. */
function readWindowsFrame(text: string): PingLine | undefined {
  const found = findIp(text);
  if (!found || !/:$|^Pinging /.test(text) || text.includes('=')) return undefined;
  const { address, before, after } = found;
  if (/(?<![\w.:])\d{1,5}(?![\d.:])/.test(after) && /ping|by|octet|ba[ijy]t|байт/i.test(text)) {
    return { kind: 'header', target: bracketedTarget(found), address, isWindows: true };
  }
  return /ping|stat/i.test(before + after) ? { kind: 'heading', target: address, address } : undefined;
}
