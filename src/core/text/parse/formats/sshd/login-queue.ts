import { type LoginReport, REPORTERS } from './logins.js';

export interface LoggedLogin extends LoginReport {
  readonly time: string | null;
  readonly pid: number | null;
  readonly times: number;
}

/** sshd's line comes a few seconds after PAM's, and a busy server logs many other logins in between. */
const MAX_WAITING = 200;

/** Gives each attempt once, in the order of the log. A report of PAM waits, because a better one may follow. */
export class LoginQueue {
  private readonly waiting: LoggedLogin[] = [];

  constructor(private readonly onLogin: (logged: LoggedLogin) => void) {}

  /** Returns whether it took the place of an earlier report of the same attempt. */
  add(logged: LoggedLogin): boolean {
    const { waiting } = this;
    // A module's report is the least trusted, so it replaces none.
    const earlier = logged.reporter === 'module' ? -1 : waiting.findLastIndex((other) => replaces(logged, other));
    if (earlier >= 0) waiting.splice(earlier, 1);
    waiting.push(logged);
    while (waiting[0]?.reporter === 'sshd' || waiting.length > MAX_WAITING) this.release(1);
    return earlier >= 0;
  }

  release(count = this.waiting.length): void {
    for (const logged of this.waiting.splice(0, count)) this.onLogin(logged);
  }
}

function replaces(later: LoggedLogin, earlier: LoggedLogin): boolean {
  if (REPORTERS.indexOf(later.reporter) <= REPORTERS.indexOf(earlier.reporter)) return false;
  const { ip, user, result, method } = later.login;
  if (method === 'publickey' || method === 'none') return false;
  const isSameProcess = later.pid !== null && later.pid === earlier.pid;
  // With LDAP, pam_unix fails before each login that another module accepts.
  if (result === 'accepted')
    return earlier.reporter === 'module' && user === earlier.login.user && (isSameProcess || ip === earlier.login.ip);
  return isSameProcess || (ip === earlier.login.ip && user === (earlier.login.user ?? user));
}
