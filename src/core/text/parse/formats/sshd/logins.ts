import { canonicalHostName, canonicalIp } from '../../common/addresses.js';

export type Login = {
  result: 'accepted' | 'failed';
  user: string | null;
  invalidUser: boolean;
  /** PAM gives the client's name in its place, where sshd looks names up. */
  ip: string;
  port: number | null;
  method: string;
};

/** One failure can be logged three times: by a PAM module, by sshd for PAM as a whole, and by sshd itself. */
export const REPORTERS = ['module', 'pam', 'sshd'] as const;

export interface LoginReport {
  readonly login: Login;
  readonly reporter: (typeof REPORTERS)[number];
  /** For "PAM 2 more authentication failures", which sums up failures that sshd has usually logged one by one. */
  readonly more?: number;
}

// Failed password for invalid user pi from 203.0.113.7 port 4001 ssh2
const ATTEMPT = /^(?<verb>Accepted|Failed) (?<method>\S+) for (?<invalid>invalid user |illegal user )?/;
const ORIGIN = / from (?<address>\S+) port (?<port>\d{1,5})(?= ssh2?$| ssh2: |$)/g;
/** After the origin of these logins comes text that the client chose. */
const CERTIFICATE_OR_HOST_BASED = /-CERT |, client user /;
// error: PAM: Authentication failure for illegal user pi from 203.0.113.7 via 192.0.2.1
const PAM_FAILURE =
  /^error: PAM: (?:[Aa]uthentication (?:failure|error|failed)|User not known to the underlying authentication module|Permission denied) for (?<invalid>(?:illegal|invalid) user )?(?<user>.*) from (?<client>\S+)(?: via \S+)?$/;
// pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=203.0.113.7  user=root
const MODULE_FAILURE =
  /^(?:pam_unix\(sshd:auth\): |\(pam_unix\) |PAM )?(?:(?<more>\d{1,3}) more )?authentication failures?; logname=\S* uid=\d+ euid=\d+ tty=\S*ssh ruser=\S* rhost=(?<client>\S+)(?: +user=(?<user>.*))?$/;
const HOST_NAME = /^[\w.-]*[a-z][\w.-]*$/i;

/** The login that a message of sshd tells of. */
export function readLoginReport(message: string): LoginReport | undefined {
  const login = readLogin(message);
  if (login) return { login, reporter: 'sshd' };
  const pam = PAM_FAILURE.exec(message)?.groups;
  const { client = '', user = null, invalid, more } = pam ?? MODULE_FAILURE.exec(message)?.groups ?? {};
  const ip = canonicalIp(client) ?? (HOST_NAME.test(client) ? canonicalHostName(client) : undefined);
  if (!ip) return undefined;
  // The module names only users that exist.
  const invalidUser = invalid !== undefined || user === null;
  return {
    login: { result: 'failed', user, invalidUser, ip, port: null, method: 'pam' },
    reporter: pam ? 'pam' : 'module',
    more: more === undefined ? undefined : Number(more),
  };
}

function readLogin(message: string): Login | undefined {
  const attempt = ATTEMPT.exec(message);
  if (!attempt) return undefined;
  // The client chooses the user name, so only the last "from … port …" is sshd's own. But the client also chooses
  // the ID of a certificate and the names in a host-based login, which follow it: then there is no telling.
  const origins = [...message.matchAll(ORIGIN)];
  const origin = origins.at(-1);
  const mayBeForged = origins.length > 1 && CERTIFICATE_OR_HOST_BASED.test(message) && !message.endsWith(' ssh2');
  if (!origin || mayBeForged) return undefined;
  const { address = '', port } = origin.groups ?? {};
  // Without the protocol after it, the port may have been cut.
  const ip = message.startsWith(' ssh', origin.index + origin[0].length) && canonicalIp(address);
  if (!ip) return undefined;
  const { verb, method = '', invalid } = attempt.groups ?? {};
  return {
    result: verb === 'Accepted' ? 'accepted' : 'failed',
    user: message.slice(attempt[0].length, origin.index),
    invalidUser: invalid !== undefined,
    ip,
    port: Number(port),
    method,
  };
}
