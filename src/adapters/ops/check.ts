/** One line of `netdesk doctor`. With a `warning`, netdesk works in part; `off` is a feature that is not set up. */
export type Check = {
  check: string;
  status: 'ok' | 'off' | 'warning' | 'failed';
  finding: string;
  remedy: string | null;
};

export function checkResult(
  check: string,
  status: Check['status'],
  finding: string,
  remedy: string | null = null,
): Check {
  return { check, status, finding, remedy };
}
