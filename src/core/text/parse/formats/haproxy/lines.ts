import { readRequestLine } from '../../common/requests.js';
import { addressOfSocket } from '../../common/sockets.js';
import { findTimeStamp } from '../../common/time-stamps.js';

export type HaproxyRow = Record<'time' | 'ip' | 'frontend' | 'backend' | 'server' | 'method' | 'path', string | null> &
  Record<'status' | 'bytes' | 'timeMs', number | null> &
  Record<'termination' | 'error', string | null>;

const EMPTY_ROW: HaproxyRow = {
  time: null,
  ip: null,
  frontend: null,
  backend: null,
  server: null,
  method: null,
  path: null,
  status: null,
  bytes: null,
  timeMs: null,
  termination: null,
  error: null,
};
export const HAPROXY_FIELDS = Object.keys(EMPTY_ROW);

// 198.51.100.7:50122 [04/Mar/2025:10:15:01.120]
const CLIENT =
  /(?<![\w.:[])(?<client>[\w.:[\]]{1,47}:\d{1,5}) \[(?<time>\d\d\/\w{3}\/\d{4}:\d\d:\d\d:\d\d(?:\.\d+)?)\] /;
// web~ app/node1 0/0/1/20/21 200 512 - - ---- 2/2/0/0/0 0/0, or for TCP: db pg/pg1 1/0/2 127 -- 1/1/0/0/0 0/0
const SESSION = new RegExp(
  String.raw`(?<frontend>[^\s~]+)~? (?<backend>[^\s/]+)/(?<server>\S+) (?:-?\d+/){2,4}\+?(?<timeMs>\d+) ` +
    String.raw`(?:(?<status>-1|\d{1,3}) )?\+?(?<bytes>\d+) (?:\S+ \S+ )?(?<termination>[\w-]{2}|[\w-]{4}) (?:\d+/){4}\+?\d+ \d+/\d+`,
  'y',
);
/** HAProxy escapes quotes in captured headers, and cuts a long line before the closing quote: ` {a|b} "GET / HTTP/1.1"`. */
const REQUEST = /[^"]*"(?<request>[^"]*)/y;
// tls/1: SSL handshake failure
const CONNECTION_ERROR = /(?<frontend>[^\s/]+)\/\S+: (?<error>[A-Z].*)/y;
// Connect from 198.51.100.7:50122 to 192.0.2.10:80 (web/HTTP)
const CONNECT = /Connect from (?<client>\S+) to \S+ \((?<frontend>[^\s/]+)\/(?:TCP|HTTP)\)$/;

// Server app/node1 is DOWN, reason: Layer4 connection problem, info: "Connection refused"
const SERVER_STATE =
  /\bServer (?<name>[^\s/]+\/\S+) (?:is|was) (?:going )?(?<state>UP|DOWN)\b(?:(?:, reason: | for )(?<reason>[^,.(]{1,80}))?/;
// backend app has no server available!
const NO_SERVER = /\b(?:backend|proxy) '?(?<name>[^\s']+)'? has no server available!/;
// Proxy web started.
const ROUTINE =
  /\b(?:Proxy \S+ (?:started|stopped)\b|(?:Stopping|Pausing) (?:frontend|backend|proxy) \S|Health check for (?:backup )?server |New worker |Loading success)/;

export interface StateChange {
  /** A backend, or `backend/server`. */
  readonly name: string;
  /** Why it is down, or `null` if it is up. */
  readonly problem: string | null;
}

/** A line of `option httplog`, `httpslog` or `tcplog`, of the default format, or about a failed handshake. */
export function readHaproxyRow(text: string): HaproxyRow | undefined {
  const start = CLIENT.exec(text);
  if (!start?.groups) return readConnect(text);
  const { client = '', time = null } = start.groups;
  const ip = client.startsWith('unix:') ? null : addressOfSocket(client);
  if (ip === undefined) return undefined;
  SESSION.lastIndex = CONNECTION_ERROR.lastIndex = start.index + start[0].length;
  const session = SESSION.exec(text)?.groups;
  if (!session) {
    const failure = CONNECTION_ERROR.exec(text)?.groups;
    return failure && { ...EMPTY_ROW, time, ip, ...failure };
  }
  const { frontend = null, backend = null, server = null, status, bytes, timeMs, termination = null } = session;
  REQUEST.lastIndex = SESSION.lastIndex;
  const request = status === undefined ? undefined : REQUEST.exec(text)?.groups?.request;
  const { method = null, path = null } = request && request !== '<BADREQ>' ? readRequestLine(request) : {};
  return {
    time,
    ip,
    frontend,
    backend,
    server: server === '<NOSRV>' ? null : server,
    method,
    path,
    status: Number(status) > 0 ? Number(status) : null,
    bytes: Number(bytes),
    timeMs: Number(timeMs),
    termination,
    error: null,
  };
}

function readConnect(text: string): HaproxyRow | undefined {
  const connect = CONNECT.exec(text);
  const { client = '', frontend = null } = connect?.groups ?? {};
  const ip = addressOfSocket(client);
  if (!connect || !ip) return undefined;
  return { ...EMPTY_ROW, time: findTimeStamp(text.slice(0, connect.index))?.text ?? null, ip, frontend };
}

export function readStateChange(text: string): StateChange | undefined {
  const { name, state, reason = 'no reason given' } = SERVER_STATE.exec(text)?.groups ?? {};
  if (name) return { name, problem: state === 'DOWN' ? reason.trim() : null };
  const backend = NO_SERVER.exec(text)?.groups?.name;
  return backend ? { name: backend, problem: 'no server available' } : undefined;
}

export function isRoutine(text: string): boolean {
  return ROUTINE.test(text);
}
