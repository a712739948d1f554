/** One line of `netdesk doctor`. With a `warning`, netdesk works in part; `off` is a feature that is not set up. */
export type Check = {
  check: string;
  status: 'ok' | 'off' | 'warning' | 'failed';
  finding: string;
  remedy: string | null;
};

// SELF_SIGNED_CERT_IN_CHAIN, UNABLE_TO_VERIFY_LEAF_SIGNATURE
const CERTIFICATE_FAULT = /CERT|SIGNATURE/;

/** What to do when a platform's API cannot be reached. `problem` holds the error's code. */
export function connectionRemedy(platform: 'Slack' | 'Discord', problem: string): string {
  return CERTIFICATE_FAULT.test(problem)
    ? 'If a proxy opens TLS, name its certificate authority in NODE_EXTRA_CA_CERTS.'
    : `Allow HTTPS to ${platform} from this machine, or correct HTTPS_PROXY or ${platform.toUpperCase()}_API_URL.`;
}

export function checkResult(
  check: string,
  status: Check['status'],
  finding: string,
  remedy: string | null = null,
): Check {
  return { check, status, finding, remedy };
}
