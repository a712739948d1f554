import { unlessDash } from './requests.js';
import { findTimeStamp, type TimeStamp } from './time-stamps.js';

export interface SyslogLine {
  /** As it was written: syslog gives no year and no time zone. */
  readonly time: string | null;
  readonly host: string | null;
  readonly program: string | null;
  readonly pid: number | null;
  /** From 0 (emergency) to 7 (debug), where the line has a `<priority>` or a `facility.severity`. */
  readonly severity: number | null;
  readonly message: string;
}

const SEVERITIES = ['emerg', 'alert', 'crit', 'err', 'warn', 'notice', 'info', 'debug'];
// <30>
const PRIORITY = /^<(?<priority>\d{1,3})>/;
// <30>1 2025-03-04T10:15:01Z gw1 dhcpd 410 - [meta sequenceId="31"]
const RFC_5424 =
  /^<\d{1,3}>1 (?<time>\S+) (?<host>\S+) (?<program>\S+) (?<pid>\S+) \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+)(?: \ufeff?|$)/;
/** Before the time there may be a priority, a process id, or a file's or a container's name: `web-1  | `. */
const BEFORE_TIME = /^\s*(?:\S+ +\| )?(?:\S+ ?)?\s*$/;

// daemon.err
const FACILITY = String.raw`<?[a-z]{3,8}\d?\.(?<severity>${SEVERITIES.join('|')})(?:ing|or)?>?`;
// postfix/smtpd, /usr/sbin/cron, sshd(pam_unix), or with a process id Google Chrome Helper
const PROGRAM = String.raw`(?:/[\w./-]{1,80}/)?(?<program>(?:[A-Z][a-z]+ ){1,3}[A-Z]\w+(?=\[\d)|[A-Za-z(][\w./@()-]{0,80})`;
// dhcpd[410]: and after it Solaris' [ID 800047 auth.info]
const TAG = String.raw`${PROGRAM}(?:\[(?<pid>\d{1,10})\](?: \([^()]{1,120}\))?)?:(?: +|$)(?:\[ID \d+ [\w.]+\] )?`;
/** Some relays repeat the host, or add its address. */
const HOST = String.raw`(?!${FACILITY.replace('?<severity>', '?:')} )(?!\d+ )(?<host>[\w.:@/#-]{0,254}[\w#]) +(?:\k<host> |\S+ (?=[a-z][\w/-]*\[\d+\]: ))??`;
// gw1 daemon.info dhcpd[410]:
const AFTER_TIME = new RegExp(String.raw`^\]?:? +(?:${HOST})??(?:${FACILITY} +)?${TAG}`);
// gw1 dhcpd[410]:
const WITHOUT_TIME = new RegExp(String.raw`^\s*(?:\S+ +\| )?(?:(?<host>[\w.-]{1,255}) (?=\S+\[\d+\]: ))?${TAG}`);
const MAX_PREFIX_LENGTH = 500;

/** Takes a syslog, ISO or journal prefix off a line. Only the first program name counts: a message may quote another. */
export function readSyslogLine(text: string): SyslogLine {
  const found = findTimeStamp(text);
  const stamp = found && BEFORE_TIME.test(text.slice(0, found.start)) ? found : undefined;
  return readSyslogTag(text, stamp) ?? lineOf(text, stamp?.end ?? 0, { time: stamp?.text });
}

/** Like `readSyslogLine`, for a line whose stamp is known. `undefined` if the line names no program. */
export function readSyslogTag(text: string, stamp: TimeStamp | undefined): SyslogLine | undefined {
  const structured = text.startsWith('<') ? RFC_5424.exec(text.slice(0, 4 * MAX_PREFIX_LENGTH)) : null;
  if (structured) return lineOf(text, structured[0].length, structured.groups ?? {});
  const start = stamp?.end ?? PRIORITY.exec(text)?.[0].length ?? 0;
  const tag = (stamp ? AFTER_TIME : WITHOUT_TIME).exec(text.slice(start, start + MAX_PREFIX_LENGTH));
  if (!tag) return undefined;
  const { host, program, pid, severity } = tag.groups ?? {};
  return lineOf(text, start + tag[0].length, { time: stamp?.text, host, program, pid, severity });
}

/** The severity in a leading `<priority>`. */
export function severityOfPriority(text: string): number | null {
  const priority = text.startsWith('<') ? PRIORITY.exec(text)?.groups?.priority : undefined;
  return priority === undefined ? null : Number(priority) % 8;
}

function lineOf(text: string, messageStart: number, parts: Record<string, string | undefined>): SyslogLine {
  const { time, host, program, pid, severity } = parts;
  return {
    time: unlessDash(time),
    host: unlessDash(host),
    program: unlessDash(program),
    pid: pid && /^\d{1,10}$/.test(pid) ? Number(pid) : null,
    severity: severity ? SEVERITIES.indexOf(severity) : severityOfPriority(text),
    message: text.slice(messageStart).trimStart(),
  };
}
