import { readRequestLine, unlessDash } from '../../common/requests.js';
import { addressOrName } from '../../common/sockets.js';
import { findTimeStamp } from '../../common/time-stamps.js';
import { type AccessEntry, numberUnlessDash, quotedField, unquote } from './entry.js';

const QUOTED = quotedField();
// 198.51.100.7, 10.0.0.5 - ann [04/Mar/2025:10:15:01 +0000] "GET /a HTTP/1.1" 200 512 "-" "curl/8.5.0" and any more
// The groups are numbered, because this runs on every line of the largest logs. `readFrom` names them.
const ENTRY = new RegExp(
  String.raw`([^\s,]+)(?:, ?[\da-f.:]{2,45}){0,9} \S+ (?:([^\s[]+(?: [^\s[]+){0,3}?) )?\[(\d[^\]]{15,40})\] ${QUOTED} (\d{3}|-) (\d+|-)` +
    `(?: ${QUOTED} ${QUOTED}|(?! "))(?: (.*))?$`,
  'y',
);
/** What may come before the client. */
const PREFIX = new RegExp(
  `^(?:${[
    // Mar  4 10:15:01 web1 nginx: , or web-1  |
    String.raw`.{0,200}?(?:: | \| +)`,
    // www.example.com:443
    String.raw`[\w.-]{1,253}(?::\d+)? (?=\S+ - \S+ \[)`,
    // /var/log/nginx/access.log.1:, from grep
    String.raw`[\w./-]{1,200}log[\w.-]{0,20}:`,
  ].join('|')})`,
);
/** The words between a collector's time and the client: ` web1 site-acc `, or from Kubernetes ` stdout F `. */
const AFTER_TIME = /(?: +\S{1,100}){0,6}? +(?=[^\s,]+(?:, ?[\da-f.:]{2,45}){0,9} - \S+ \[)/y;

/** A line in the common or the combined log format. */
export function readCommonLog(text: string): AccessEntry | undefined {
  return readFrom(text, 0) ?? readFrom(text, PREFIX.exec(text)?.[0].length ?? text.search(/\S/)) ?? readAfterTime(text);
}

function readAfterTime(text: string): AccessEntry | undefined {
  const stamp = text.includes('] "') ? findTimeStamp(text) : undefined;
  AFTER_TIME.lastIndex = stamp?.end ?? 0;
  return stamp && AFTER_TIME.test(text) ? readFrom(text, AFTER_TIME.lastIndex) : undefined;
}

function readFrom(text: string, start: number): AccessEntry | undefined {
  ENTRY.lastIndex = start;
  const entry = ENTRY.exec(text);
  if (!entry) return undefined;
  const [, client = '', user, time = '', request = '', status, bytes, referer, agent, extra = null] = entry;
  // A dash in the user's place means that the columns have slipped: the first word was not the client.
  const ip = user?.startsWith('- ') ? undefined : addressOrName(client);
  if (!ip) return undefined;
  const { method, path, protocol } = readRequestLine(request);
  return {
    time,
    ip,
    method,
    path: unquote(path),
    status: numberUnlessDash(status),
    bytes: numberUnlessDash(bytes),
    agent: unquote(agent),
    // Apache writes two quotes for a user name that was sent empty.
    user: user === '""' ? null : unlessDash(user),
    referer: unquote(referer),
    protocol,
    extra,
  };
}
