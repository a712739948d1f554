import { note } from '../../../table/parts.js';
import { formatCount, plural } from '../../../words.js';
import { canonicalIp } from '../common/addresses.js';
import { readLogEntry } from '../common/syslog.js';
import { TopValues } from '../common/top-values.js';
import type { Finding, Format, FormatReader, RowSink } from '../format.js';

const PROGRAM = /^(?:sshd|opensshd?)/i;
const ATTEMPT = /^(Accepted|Failed) (\S+) for (invalid user |illegal user )?/;
const ORIGIN = / from (\S+) port (\d{1,5})(?= ssh2?$| ssh2: |$)/g;
const REPEATED = /^message repeated (\d{1,6}) times: \[ ?(.*)\]$/;
const LAST_REPEATED = /^(?:\S+ )?(?:--- )?last message repeated (\d{1,6}) times?(?: ---)?$/;
const GAVE_UP = /^(?:Connection (?:closed|reset) by|Disconnected from) (?:authenticating|invalid) user /;
const UNKNOWN_USER = /^(?:Invalid|Illegal) user .* from \S+(?: port \d+)?$/;
/** What sshd says around a login. Its warnings and errors are not here, so that `--unparsed` brings them out. */
const ROUTINE = new RegExp(
  `^(?:error: )?(?:${[
    '(?:Invalid|Illegal) user |input_userauth_request: |Postponed |Partial |Accepted (?:key|certificate) ',
    String.raw`pam_\w+\(sshd:\w+\): |PAM (?:\d+ more authentication|service\(sshd\) ignoring)`,
    'Connection (?:from|closed by|reset by) |Received disconnect from |Disconnect(?:ed from|ing)[ :]',
    'maximum authentication attempts exceeded |Did not receive identification |(?:kex|ssh)_exchange_identification: ',
    'reverse mapping checking |Starting session: |Close session: |User child is on |Transferred: |Server listening on ',
  ].join('|')})`,
);

const SHOWN_ROWS = 20;

type Login = {
  result: 'accepted' | 'failed';
  user: string;
  invalidUser: boolean;
  ip: string;
  port: number;
  method: string;
};

export const sshd: Format = {
  name: 'sshd',
  maxLineLength: 4096,
  open: (sink) => new SshdReader(sink),
  // Most of sshd's lines are not logins, and they speak for the format all the same.
  fit({ lines, share, finding }): number {
    const own = lines.filter((line) => line.includes('sshd') && PROGRAM.test(readLogEntry(line).program ?? ''));
    return finding.isCertain ? Math.max(share, own.length / lines.length) : 0;
  },
};

class SshdReader implements FormatReader {
  readonly fields = ['time', 'result', 'user', 'invalidUser', 'ip', 'port', 'method'];
  private readonly addresses = new TopValues('address');
  private readonly users = new TopValues('user');
  private readonly admitted = new TopValues('login');
  private gaveUp = 0;
  private unknownUsers = 0;
  private routineLines = 0;
  private previous: Login | undefined;

  constructor(private readonly sink: RowSink) {}

  read(text: string): boolean {
    const { time, program, message } = readLogEntry(text);
    const again = LAST_REPEATED.exec(message)?.[1];
    const [, count = again ?? 1, event = message] = REPEATED.exec(message) ?? [];
    const isOwn = program === null || PROGRAM.test(program);
    const login = again ? this.previous : isOwn ? readLogin(event.trimEnd().replace(/ \[preauth\]$/, '')) : undefined;
    this.previous = login;
    if (!login) return isOwn && this.readRoutine(event, Number(count));
    if (login.result === 'accepted') this.admitted.add(`${login.user} from ${login.ip}`, Number(count));
    else {
      this.addresses.add(login.ip, Number(count));
      this.users.add(login.user, Number(count));
    }
    this.sink.row({ time, ...login }, Number(count));
    return true;
  }

  private readRoutine(event: string, times: number): boolean {
    if (!ROUTINE.test(event)) return false;
    if (GAVE_UP.test(event)) this.gaveUp += times;
    if (UNKNOWN_USER.test(event)) this.unknownUsers += times;
    this.routineLines++;
    return true;
  }

  finish(): Finding {
    const { addresses, users, admitted, gaveUp, unknownUsers, routineLines } = this;
    const [failed, accepted] = [addresses.total, admitted.total];
    // A server that takes only keys logs no failure, however hard it is tried.
    const turnedAway = failed === 0 ? Math.max(gaveUp, unknownUsers) : 0;
    const failures =
      turnedAway > 0
        ? `${plural(turnedAway, 'client')} left without logging in`
        : `${plural(failed, 'failed login')}${addresses.origins()}`;
    return {
      title: `${failures}, ${formatCount(accepted)} accepted`,
      summary: {
        failed,
        accepted,
        routineLines,
        addresses: addresses.distinct,
        topAddresses: addresses.top(),
        topUsers: users.top(),
      },
      columns: ['result', 'user', 'ip'],
      parts: [
        ...addresses.parts('failed'),
        ...users.parts('failed'),
        ...(accepted > 0 && failed + accepted > SHOWN_ROWS ? [admitted.table('accepted')] : []),
        turnedAway > 0 && note('sshd logs a refused key as failed only at LogLevel VERBOSE.'),
        routineLines > 0 &&
          note(`No row for ${plural(routineLines, 'routine line')}, such as connections and sessions.`),
      ],
      shownRows: SHOWN_ROWS,
      isCertain: failed + accepted + turnedAway > 0,
    };
  }
}

function readLogin(message: string): Login | undefined {
  const [opening, verb, method = '', invalid] = ATTEMPT.exec(message) ?? [];
  if (!opening) return undefined;
  // The client chooses the user name, so only the last "from … port …" is sshd's own. But the client also chooses
  // the ID of a certificate and the names in a host-based login, which follow it: then there is no telling.
  const origins = [...message.matchAll(ORIGIN)];
  const origin = origins.at(-1);
  if (!origin || (origins.length > 1 && /-CERT |, client user /.test(message) && !message.endsWith(' ssh2'))) {
    return undefined;
  }
  // Without the protocol after it, the port may have been cut.
  const ip = message.startsWith(' ssh', origin.index + origin[0].length) && canonicalIp(origin[1] ?? '');
  if (!ip) return undefined;
  return {
    result: verb === 'Accepted' ? 'accepted' : 'failed',
    user: message.slice(opening.length, origin.index),
    invalidUser: invalid !== undefined,
    ip,
    port: Number(origin[2]),
    method,
  };
}
