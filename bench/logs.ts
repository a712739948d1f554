import { closeSync, openSync, writeSync } from 'node:fs';

/** Seeded, so that every run reads the same log. Low numbers come up more often, as a log's regulars do. */
class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  regular(limit: number): number {
    return Math.floor(limit ** (this.below(1e6) / 1e6));
  }

  pick(items: readonly string[]): string {
    return items[this.below(items.length)] ?? '';
  }

  hex(digits: number): string {
    return Array.from({ length: digits }, () => this.below(16).toString(16)).join('');
  }
}

const WORDS = ['shop', 'api', 'mail', 'static', 'auth', 'billing', 'search', 'media', 'orders', 'status'];
const USERS = ['root', 'admin', 'lee', 'dana', 'deploy', 'backup', 'oracle', 'test'];
const AGENTS = [
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36',
  'Mozilla/5.0 (X11; Linux x86_64; rv:121.0) Gecko/20100101 Firefox/121.0',
  'curl/8.5.0',
];

const two = (number: number): string => String(number).padStart(2, '0');
const scatter = (index: number): number => Math.imul(index, 2_654_435_761) >>> 0;
const clock = (dice: Dice): string => `${two(dice.below(24))}:${two(dice.below(60))}:${two(dice.below(60))}`;
const port = (dice: Dice): number => 1024 + dice.below(64_000);
const inside = (dice: Dice): string => `10.${dice.below(4)}.${dice.below(8)}.${1 + dice.below(254)}`;
const ipv6 = (dice: Dice): string => `2001:db8:${dice.regular(40).toString(16)}::${dice.regular(400).toString(16)}`;
const host = (dice: Dice): string =>
  `${dice.pick(WORDS)}${dice.regular(100)}.example.${dice.pick(['com', 'net', 'de'])}`;
const email = (dice: Dice): string => `${dice.pick(USERS)}${dice.regular(500)}@example.${dice.pick(['com', 'org'])}`;

function outside(dice: Dice): string {
  const bits = scatter(dice.regular(50_000));
  return `${11 + ((bits >>> 24) % 212)}.${(bits >>> 16) & 255}.${(bits >>> 8) & 255}.${bits & 255}`;
}

function mac(dice: Dice): string {
  return `001a${scatter(dice.regular(3000)).toString(16).padStart(8, '0')}`.replace(/..(?!$)/g, '$&:');
}

const KINDS = {
  sshd: (dice: Dice) =>
    `Mar  4 ${clock(dice)} gw sshd[${port(dice)}]: ${dice.pick(['Failed', 'Failed', 'Accepted'])} password for ${dice.pick(USERS)} from ${dice.below(10) ? outside(dice) : ipv6(dice)} port ${port(dice)} ssh2`,
  access: (dice: Dice) =>
    `${outside(dice)} - - [04/Mar/2031:${clock(dice)} +0000] "GET /${dice.pick(WORDS)}/${dice.below(9999)}.html HTTP/1.1" ${dice.pick(['200', '200', '404'])} ${dice.below(90_000)} "${dice.below(2) ? '-' : `https://www.example.com/${dice.pick(WORDS)}?page=${dice.regular(900)}`}" "${dice.pick(AGENTS)}"`,
  mail: (dice: Dice) =>
    `Mar  4 ${clock(dice)} mx postfix/smtp[${port(dice)}]: ${dice.hex(10).toUpperCase()}: to=<${email(dice)}>, relay=${host(dice)}[${outside(dice)}]:25, delay=0.${dice.below(99)}, dsn=2.0.0, status=sent (250 2.0.0 OK)`,
  firewall: (dice: Dice) =>
    `Mar  4 ${clock(dice)} fw kernel: [${dice.below(99_999)}.${dice.below(999_999)}] DROP IN=eth0 OUT= SRC=${outside(dice)} DST=${inside(dice)} LEN=60 TOS=0x00 TTL=52 ID=${port(dice)} PROTO=TCP SPT=${port(dice)} DPT=443 WINDOW=64240 SYN`,
  dhcp: (dice: Dice) => `Mar  4 ${clock(dice)} gw dhcpd: DHCPACK on ${inside(dice)} to ${mac(dice)} via eth1`,
  java: (dice: Dice) =>
    `2031-03-04 ${clock(dice)},${dice.below(999)} WARN [pool-${dice.below(9)}] org.example.${dice.pick(WORDS)}.Client: Retrying ${host(dice)}/${inside(dice)}:8020\n\tat java.net.Socket.connect(Socket.java:${dice.below(900)})`,
  json: (dice: Dice) =>
    `{"time":"2031-03-04T${clock(dice)}.${dice.below(999)}Z","level":"info","trace":"${dice.hex(8)}-${dice.hex(4)}-${dice.hex(4)}-${dice.hex(4)}-${dice.hex(12)}","client":"${ipv6(dice)}","msg":"request \\"${dice.pick(WORDS)}\\" done","ms":${dice.below(900)}}`,
  windows: (dice: Dice) =>
    `2031-03-04 ${clock(dice)}, Info                  CBS    Read out cached package applicability for package: Package_for_KB${2_900_000 + dice.below(900)}~31bf3856ad364e35~amd64~~6.1.${dice.below(4)}.${dice.below(9)}, ApplicableState: 112`,
  application: (dice: Dice) =>
    `2031-03-04 ${clock(dice)},${dice.below(999)} INFO [worker-${dice.below(16)}] org.example.${dice.pick(WORDS)}.Scheduler: Finished task ${dice.below(900)}.0 in stage ${dice.below(40)}.0 (TID ${dice.below(99_999)}) in ${dice.below(900)} ms`,
  systemd: (dice: Dice) =>
    `Mar  4 ${clock(dice)} web1 systemd[1]: Started session-${dice.below(900)}.scope - Session of User ${dice.pick(USERS)}.`,
};

export type LogKind = keyof typeof KINDS;

/** Most lines of a real log hold no address. This mix has about 4,000 values a megabyte, as real logs have. */
export const REAL_MIX: readonly LogKind[] = [
  ...(['sshd', 'sshd', 'access', 'mail', 'firewall', 'dhcp', 'java', 'json'] as const),
  ...Array<LogKind>(3).fill('windows'),
  ...Array<LogKind>(12).fill('systemd'),
  ...Array<LogKind>(11).fill('application'),
];

export interface LogOptions {
  /** The default is an even mix of them all. */
  kinds?: readonly LogKind[];
  seed?: number;
}

/** Whole lines of a made-up log, in pieces, until there are at least `bytes` of them. */
function* pieces(bytes: number, { kinds = Object.keys(KINDS) as LogKind[], seed = 1 }: LogOptions): Generator<Buffer> {
  const dice = new Dice(seed);
  for (let left = bytes; left > 0; ) {
    let text = '';
    while (text.length < Math.min(left, 2 ** 20)) text += `${KINDS[dice.pick(kinds) as LogKind](dice)}\n`;
    left -= text.length;
    yield Buffer.from(text);
  }
}

export function generateLog(bytes: number, options: LogOptions = {}): Buffer {
  return Buffer.concat([...pieces(bytes, options)]);
}

export function writeLog(path: string, bytes: number, options: LogOptions = {}): void {
  const file = openSync(path, 'w');
  for (const piece of pieces(bytes, options)) writeSync(file, piece);
  closeSync(file);
}
