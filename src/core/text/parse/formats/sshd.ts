import { note } from '../../../table/parts.js';
import { detach } from '../../../table/table.js';
import { formatCount, plural } from '../../../words.js';
import { isPrompt } from '../common/prompt.js';
import { readSyslogLine } from '../common/syslog.js';
import { TopValues } from '../common/top-values.js';
import type { Finding, Format, FormatReader, RowSink, Trial } from '../format.js';
import { type LoggedLogin, LoginQueue } from './sshd/login-queue.js';
import { type LoginReport, readLoginReport } from './sshd/logins.js';
import { RefusedClients } from './sshd/refused-clients.js';

const PROGRAM = /^(?:sshd|opensshd?)/i;
/** The programs that share `auth.log` and `secure` with sshd. */
const AUTH_PROGRAM = /^(?:CRON|crond?|sudo|su|login|systemd-logind|polkitd|runuser|unix_chkpwd|\(systemd\))$/;
// message repeated 5 times: [ Failed password for root from 203.0.113.7 port 4001 ssh2]
const REPEATED = /^message repeated (?<count>\d{1,6}) times: \[ ?(?<event>.*)\]$/;
// gw --- last message repeated 5 times ---
const LAST_REPEATED = /^(?:\S+ )?(?:--- )?last message repeated (?<count>\d{1,6}) times?(?: ---)?$/;
/** What sshd says around a login. Its warnings and errors are not here, so that `--unparsed` brings them out. */
const ROUTINE = new RegExp(
  `^(?:error: )?(?:${[
    '(?:Invalid|Illegal) user |input_userauth_request: |Postponed |Partial |Accepted (?:key|certificate) ',
    String.raw`pam_\w+\(sshd:\w+\): |PAM (?:\d+ more authentication|service\(sshd\) ignoring)`,
    String.raw`(?:\(pam_unix\) )?(?:check pass; user unknown|session (?:opened|closed) for user )`,
    'Connection (?:from|closed by|reset by) |Received disconnect from |Disconnect(?:ed from|ing)[ :]',
    'maximum authentication attempts exceeded |Did not receive identification |(?:kex|ssh)_exchange_identification: ',
    'banner exchange: |Unable to negotiate with |Bad protocol version identification ',
    'reverse mapping checking |Starting session: |Close session: |User child is on |Transferred: |Server listening on ',
  ].join('|')})`,
);

// fatal: Cannot bind any address.
const ERROR = /^(?:error|fatal): /;

const SHOWN_ROWS = 20;
/** Older systems log PAM's failures among everything else, in `messages`. They alone do not make that sshd's log. */
const PAM_ONLY = { minShare: 0.9, weight: 0.25 };

export const sshd: Format = {
  name: 'sshd',
  maxLineLength: 4096,
  open: (sink) => new SshdReader(sink),
  fit,
};

/** Most lines of an authentication log are not logins, and they speak for the format all the same. */
function fit({ lines, rows, share, finding }: Trial): number {
  if (!finding.isCertain) return 0;
  const own = lines.map(readSyslogLine).filter(({ program, message }) => {
    return PROGRAM.test(program ?? '') || AUTH_PROGRAM.test(program ?? '') || message.startsWith('pam_unix(');
  });
  const score = Math.max(share, own.length / (lines.length - lines.filter(isPrompt).length));
  const isPamOnly = rows.length > 0 && rows.every(({ method }) => method === 'pam');
  return isPamOnly && score < PAM_ONLY.minShare ? score * PAM_ONLY.weight : score;
}

class SshdReader implements FormatReader {
  readonly fields = ['time', 'result', 'user', 'invalidUser', 'ip', 'port', 'method'];
  private readonly addresses = new TopValues('address');
  private readonly users = new TopValues('user');
  private readonly accepted = new TopValues('login');
  private readonly refused = new RefusedClients();
  private readonly queue = new LoginQueue((logged) => this.addLogin(logged));
  private routineLines = 0;
  private errors = 0;
  private firstError = '';
  private logsEachFailure = false;
  private previous: LoginReport | undefined;

  constructor(private readonly sink: RowSink) {}

  read(text: string): boolean {
    const { time, program, pid, message } = readSyslogLine(text);
    const again = LAST_REPEATED.exec(message)?.groups?.count;
    const { count = again ?? 1, event: written = message } = REPEATED.exec(message)?.groups ?? {};
    const event = written.trimEnd();
    const isOwn = program === null || PROGRAM.test(program);
    const report = again ? this.previous : isOwn ? readLoginReport(event.replace(/ \[preauth\]$/, '')) : undefined;
    this.previous = report;
    if (!report || (report.more !== undefined && this.logsEachFailure)) {
      const isRoutine = isOwn && (this.refused.read(event, pid) || report !== undefined || ROUTINE.test(event));
      if (isRoutine) this.routineLines++;
      else if (program !== null && isOwn && ERROR.test(event) && this.errors++ === 0) this.firstError = detach(event);
      return isRoutine;
    }
    const { login, reporter, more = 1 } = report;
    this.logsEachFailure ||= login.result === 'failed' && reporter !== 'module';
    if (this.queue.add({ login, reporter, time, pid, times: Number(count) * more })) this.routineLines++;
    return true;
  }

  private addLogin({ login, time, times }: LoggedLogin): void {
    if (login.result === 'accepted') this.accepted.add(`${login.user} from ${login.ip}`, times);
    else {
      this.addresses.add(login.ip, times);
      this.users.add(login.user, times);
    }
    this.sink.row({ time, ...login }, times);
  }

  finish(): Finding {
    this.queue.release();
    const { refused, routineLines } = this;
    const [failed, accepted, left] = [this.addresses.total, this.accepted.total, refused.addresses.total];
    // A server that takes only keys logs no failure, however hard it is tried.
    const isKeysOnly = failed === 0 && left > 0;
    const { addresses, users } = isKeysOnly ? refused : { addresses: this.addresses, users: this.users };
    const unit = isKeysOnly ? 'refused' : 'failed';
    const figures = [
      this.errors > 0 && `${plural(this.errors, 'error')} from sshd`,
      !isKeysOnly && `${plural(failed, 'failed login')}${addresses.origins()}`,
      left > failed &&
        `${plural(left, 'client')} left without logging in${isKeysOnly ? `,${addresses.origins()}` : ''}`,
      `${formatCount(accepted)} accepted`,
    ];
    return {
      title: figures.filter(Boolean).join(', '),
      summary: {
        failed,
        accepted,
        routineLines,
        addresses: addresses.distinct,
        topAddresses: addresses.top(),
        topUsers: users.top(),
        leftWithoutLogin: left,
      },
      columns: ['result', 'user', 'ip'],
      parts: [
        // Clients that left have no rows, so even a few of them get their table.
        ...(left > failed ? [refused.addresses.table('refused')] : []),
        ...(isKeysOnly ? [] : addresses.parts(unit)),
        ...users.parts(unit),
        ...(accepted > 0 && failed + accepted > SHOWN_ROWS ? [this.accepted.table('accepted')] : []),
        this.errors > 0 && note(`The first error: ${this.firstError}`),
        left > failed && note('sshd logs a refused key as failed only at LogLevel VERBOSE.'),
        routineLines > 0 &&
          note(`No row for ${plural(routineLines, 'routine line')}, such as connections and sessions.`),
      ],
      shownRows: SHOWN_ROWS,
      errorsWhere: failed > 0 && accepted > 0 ? 'result=failed' : undefined,
      isCertain: failed + accepted + left > 0,
    };
  }
}
