import { canonicalHostName, canonicalIp } from '../../common/addresses.js';
import { round } from '../../common/numbers.js';
import { readRequestLine, unlessDash } from '../../common/requests.js';
import { addressOfSocket } from '../../common/sockets.js';
import { type AccessEntry, numberUnlessDash, quotedField, unquote } from './entry.js';

/** What AWS logs besides the fields of a web server. */
export const NO_AWS_FIELDS = { host: null, target: null, targetStatus: null, timeMs: null } as const;
export type AwsEntry = AccessEntry &
  Record<'host' | 'target', string | null> &
  Record<'targetStatus' | 'timeMs', number | null>;

const TIME = String.raw`(?<time>\d{4}-\d\d-\d\dT[\d:.]{8,18}Z?)`;
const SECONDS = String.raw`-?\d+(?:\.\d+)?`;
const LAYOUTS = [
  // An Application Load Balancer. A classic one leaves out the first word:
  // https 2025-03-04T10:15:01.120000Z app/web/50dc 198.51.100.7:2817 10.0.0.1:80 0.001 0.048 0.000 200 200 34 366 "GET …" "curl" …
  String.raw`(?:[a-z][a-z\d]{1,5} )?${TIME} \S+ (?<socket>\S+) (?<target>\S+) (?<seconds>${SECONDS} ${SECONDS} ${SECONDS}) ` +
    String.raw`(?<status>\d{3}|-) (?<targetStatus>\d{3}|-) \d+ (?<bytes>\d+) ${quotedField('?<request>')}(?: ${quotedField('?<agent>')}|(?! "))`,
  // A Network Load Balancer's TLS listener:
  // tls 2.0 2025-03-04T10:15:01 net/web/c6e7 g3d4 198.51.100.7:51341 10.0.0.5:443 5 2 98 246 - arn:… - ECDHE-… tlsv12 - example.com …
  String.raw`tls \d\.\d ${TIME} net/\S+ \S+ (?<socket>\S+) \S+ (?<ms>\d+) \S+ \d+ (?<bytes>\d+)(?=(?: \S+){6} (?<host>\S+))`,
  // S3:
  // 79a5…f2be bucket [04/Mar/2025:10:15:01 +0000] 198.51.100.7 - 3E57 REST.GET.OBJECT a.pdf "GET /a.pdf HTTP/1.1" 200 - 113 113 7 6 "-" "curl" …
  String.raw`[\da-f]{64} (?<host>\S+) \[(?<time>[^\]]{20,30})\] (?<ip>\S+) (?<user>\S+) \S+ \S+ \S+ (?:-|${quotedField('?<request>')}) ` +
    String.raw`(?<status>\d{3}|-) \S+ (?<bytes>\d+|-) \S+ (?<ms>\d+|-) \S+ (?:-|${quotedField('?<referer>')}) (?:-|${quotedField('?<agent>')})`,
].map((layout) => new RegExp(String.raw`^\s*${layout}(?: (?<extra>.*))?$`));
// https://www.example.com:443/a?x=1
const FULL_URL = /^[a-z]{2,5}:\/\/(?<host>\[[^\]]*\]|[^/:]*)(?::\d*)?(?<path>.*)/;
/** A load balancer writes dashes where there was no valid request: "- - - ", "- http://lb:80- -". */
const NO_REQUEST = /^-(?: |$)/;

export function readAwsLog(text: string): AwsEntry | undefined {
  for (const layout of LAYOUTS) {
    const groups = layout.exec(text)?.groups;
    if (groups) return entryOf(groups);
  }
  return undefined;
}

function entryOf(groups: Record<string, string | undefined>): AwsEntry | undefined {
  const { time = null, socket, ip: client = '', request = '-', seconds, extra = null } = groups;
  const ip = socket ? addressOfSocket(socket) : client === '-' ? null : canonicalIp(client);
  if (ip === undefined) return undefined;
  const { method = null, path, protocol = null } = NO_REQUEST.test(request) ? {} : readRequestLine(request);
  const url = FULL_URL.exec(path ?? '')?.groups;
  const host = unlessDash(url?.host ?? groups.host);
  return {
    time,
    ip,
    method,
    path: url ? unquote(url.path || '/') : unquote(path),
    status: numberUnlessDash(groups.status),
    bytes: numberUnlessDash(groups.bytes),
    agent: unquote(groups.agent),
    user: unlessDash(groups.user),
    referer: unquote(groups.referer),
    protocol,
    extra,
    host: host && canonicalHostName(host),
    target: unlessDash(groups.target),
    targetStatus: numberUnlessDash(groups.targetStatus),
    timeMs: seconds ? totalMs(seconds) : numberUnlessDash(groups.ms),
  };
}

/** A phase that never ended is -1. */
function totalMs(seconds: string): number | null {
  const phases = seconds.split(' ').map(Number);
  return phases.includes(-1) ? null : round(phases.reduce((sum, phase) => sum + phase) * 1000);
}
