import { plural } from '../../words.js';
import type { TlsReport } from './handshake.js';
import type { TlsProblem } from './problems.js';

/** Automatic renewal happens well before this, so fewer days mean that it has failed. */
const EXPIRY_WARNING_DAYS = 14;

const PROBLEM_WORDS: Readonly<Record<TlsProblem, string>> = {
  expired: 'expired',
  'not-yet-valid': 'not yet valid',
  'wrong-name': 'wrong name',
  'self-signed': 'self-signed',
  untrusted: 'untrusted',
  weak: 'weak',
};

export function problemsOf(report: TlsReport | undefined): TlsProblem[] {
  return [...new Set(report?.findings.map(({ problem }) => problem))];
}

/** "expired, wrong name". */
export function describeProblems(report: TlsReport): string {
  return problemsOf(report)
    .map((problem) => PROBLEM_WORDS[problem])
    .join(', ');
}

export function describeDaysLeft(daysLeft: number | null): string {
  if (daysLeft === null) return 'no readable end date';
  return daysLeft < 0 ? 'expired' : daysLeft === 0 ? 'less than a day left' : `${plural(daysLeft, 'day')} left`;
}

export function endsSoon({ daysLeft }: TlsReport): boolean {
  return daysLeft !== null && daysLeft >= 0 && daysLeft < EXPIRY_WARNING_DAYS;
}
