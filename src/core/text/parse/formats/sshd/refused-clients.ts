import { canonicalIp } from '../../common/addresses.js';
import { TopValues } from '../../common/top-values.js';

/** The client chooses the user name and the reason, so each pattern reads the address from sshd's end of the line. */
const LEFT_WITHOUT_LOGIN = [
  // Connection closed by authenticating user root 203.0.113.7 port 4001 [preauth]
  /^(?:Connection (?:closed|reset) by|Disconnected from) (?:authenticating|invalid) user (?<user>.*) (?<address>\S+) port (?<port>\d+)(?: \[preauth\])?$/,
  // Invalid user pi from 203.0.113.7 port 4001
  /^(?:Invalid|Illegal) user (?<user>.*) from (?<address>\S+)(?: port (?<port>\d+))?$/,
  // error: maximum authentication attempts exceeded for root from 203.0.113.7 port 4001 ssh2 [preauth]
  /^error: maximum authentication attempts exceeded for (?:invalid user )?(?<user>.*) from (?<address>\S+) port (?<port>\d+) ssh2(?: \[preauth\])?$/,
  // User root from 203.0.113.7 not allowed because not listed in AllowUsers
  /^User (?<user>\S+) from (?<address>\S+) not allowed because /,
  // Received disconnect from 203.0.113.7 port 4001:11: Bye Bye [preauth]
  /^(?:error: )?(?:Received disconnect from|Disconnected from|Connection (?:closed|reset) by) (?<address>[\da-f.:]*[\da-f])(?: port (?<port>\d+))?[: ].*\[preauth\]$/,
];
const MAX_REMEMBERED = 2000;

/** Counts the connections that ended without a login. A server that takes only keys logs nothing else about them. */
export class RefusedClients {
  readonly addresses = new TopValues('address');
  readonly users = new TopValues('user');
  /** For each recent connection, whether its user is counted. sshd writes up to three lines about one. */
  private recent = new Map<string, boolean>();
  private older = new Map<string, boolean>();

  /** Returns whether the message is about such a connection. */
  read(message: string, pid: number | null): boolean {
    const found = firstMatch(message);
    const ip = canonicalIp(found?.address ?? '');
    if (!found || !ip) return false;
    // Some lines give no port, and then the process tells the connection.
    const [byProcess, byPort] = [`${ip} ${pid}`, `${ip} ${pid} ${found.port}`];
    const hasUser = this.known(found.port ? byPort : byProcess) ?? this.known(`${byProcess} undefined`);
    if (hasUser === undefined) this.addresses.add(ip);
    if (!hasUser && found.user !== undefined) this.users.add(found.user);
    if (this.recent.size > MAX_REMEMBERED) [this.older, this.recent] = [this.recent, new Map()];
    for (const key of [byProcess, byPort]) this.recent.set(key, hasUser || found.user !== undefined);
    return true;
  }

  private known(key: string): boolean | undefined {
    return this.recent.get(key) ?? this.older.get(key);
  }
}

function firstMatch(message: string): Partial<Record<'user' | 'address' | 'port', string>> | undefined {
  for (const pattern of LEFT_WITHOUT_LOGIN) {
    const found = pattern.exec(message);
    if (found) return found.groups;
  }
  return undefined;
}
