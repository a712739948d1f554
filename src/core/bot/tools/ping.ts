import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { bracketed } from './hosts.js';
import {
  commandLine,
  FAMILY_OPTIONS,
  inMilliseconds,
  NO_SOURCE,
  NO_WORDS,
  numberOf,
  type OptionTable,
  readOptions,
  refusal,
  renamed,
  type ToolLine,
} from './options.js';

const MAX_PROBE_WAIT_MS = 10_000;
const MAX_PORTS = 32;
const MAX_SWEEP_RETRIES = 5;
/** Nobody waits this many seconds for a reply, so such a number is in the milliseconds of Windows or macOS. */
const LEAST_MILLISECONDS = 100;

// /n or /f, as Windows also writes them
const SLASH_OPTION = /^\/(?<letter>[a-z46])$/i;
// 443 or 20-25
const PORTS = /^(?<first>\d{1,5})(?:-(?<last>\d{1,5}))?$/;
// -c, -s1472 or -W
const UNIX_OPTION = /^-[csWM]/;

export const inSeconds = inMilliseconds('--timeout', 1000, MAX_PROBE_WAIT_MS);
export const inMs = inMilliseconds('--timeout', 1, MAX_PROBE_WAIT_MS);
const inEitherUnit = (value: string, name: string): string[] =>
  (numberOf(value, name) < LEAST_MILLISECONDS ? inSeconds : inMs)(value, name);
const NO_TTL = { nearest: 'To see which router a TTL reaches, use trace.' };
const NO_TOS = { nearest: 'Probes have the usual type of service.' };

const PING: OptionTable = {
  ...FAMILY_OPTIONS,
  '-c=': renamed('--count'),
  '-s=': renamed('--size'),
  '-l=': renamed('--size'),
  '-W=': inEitherUnit,
  '-w=': NO_WORDS,
  '-M=': (value, name) => {
    if (value === 'do' || value === 'probe') return ['--dont-fragment'];
    if (value === 'want') return [];
    throw refusal('ping', `${name} ${value}`, 'Without -M, a probe that is too big is sent in fragments.');
  },
  '-a -q -O': NO_WORDS,
  '-t': { nearest: 'For a long ping use -c 100. To see which router a TTL reaches, use trace.' },
  '-I -S': NO_SOURCE,
  '-Q': NO_TOS,
  '-R -r': { nearest: 'To see the route, use trace.' },
  '-b': { nearest: 'To find the hosts of a subnet, use sweep.' },
  '-p': { nearest: 'To try a TCP port, write host:port.' },
  '-A': { nearest: 'The fastest is --interval 50.' },
};
const UNIX_PING: OptionTable = { '-i=': inMilliseconds('--interval', 1000), '-n -v': NO_WORDS, '-D': NO_WORDS };
const WINDOWS_PING: OptionTable = { '-n=': renamed('--count'), '-i': NO_TTL, '-v': NO_TOS };

export function withoutSlashes(words: readonly string[]): string[] {
  return words.map((word) => word.replace(SLASH_OPTION, '-$<letter>'));
}

/** `ping` and `ping6`, with the options of Linux, macOS or Windows. */
export function translatePing(line: ToolLine): string[] {
  const words = withoutSlashes(line.words);
  // On Windows -n takes the count. Elsewhere it takes nothing.
  const hasCount = words.some((word, index) => /^-n\d+$/.test(word === '-n' ? `-n${words[index + 1]}` : word));
  const isUnix = words.some((word) => UNIX_OPTION.test(word));
  const isWindows = hasCount || (!isUnix && words.some((word) => word === '-l' || word === '-f'));
  const flood = isUnix ? { nearest: 'There is no flood ping. The fastest is --interval 50.' } : ['--dont-fragment'];
  const table = { ...PING, ...(isWindows ? WINDOWS_PING : UNIX_PING), '-f': flood };
  const { options, operands, given } = readOptions({ ...line, words }, table);
  const deadline = given.get('-w');
  if (deadline !== undefined && !given.has('-W')) options.push(...(isWindows ? inMs : inEitherUnit)(deadline, '-w'));
  // On Linux -D only adds time stamps. With a size it is the "don't fragment" of macOS.
  if (given.has('-D') && given.has('-s') && !given.has('-M')) options.push('--dont-fragment');
  return commandLine('ping', operands, [...(line.tool === 'ping6' ? ['-6'] : []), ...options]);
}

const FPING: OptionTable = {
  '-g --generate': NO_WORDS,
  '-t --timeout=': inMs,
  '-c --count -C --vcount=': NO_WORDS,
  '-r --retry=': NO_WORDS,
  '-i --interval=': NO_WORDS,
  '-q --quiet -s --stats -e --elapsed -A --addr -d --rdns -n --name -D --timestamp': NO_WORDS,
  '-f --file': { nearest: 'Write the hosts one after another.' },
  '-l --loop': { nearest: 'For a long ping use -c 100.' },
  '-I --iface -S --src': NO_SOURCE,
  '-H --ttl': NO_TTL,
  '-O --tos': NO_TOS,
};
const FPING_HOSTS: OptionTable = {
  ...FAMILY_OPTIONS,
  '-b --size=': renamed('--size'),
  '-p --period=': inMilliseconds('--interval', 1),
  '-M --dontfrag': ['--dont-fragment'],
  '-a --alive': ['--where=up=true'],
  '-u --unreach': ['--where=up=false'],
};
const FPING_RANGE: OptionTable = {
  '-a --alive -4 --ipv4 -6 --ipv6': NO_WORDS,
  '-u --unreach': { nearest: 'Leave it out: the map of a sweep marks each silent address with a dot.' },
  '-b --size -p --period -M --dontfrag': { nearest: 'It works with a list of hosts, but not with -g.' },
};

/** A list of hosts is pinged, and the range of `-g` is swept. */
export function translateFping(line: ToolLine): string[] {
  const isRange = readOptions(line, { ...FPING, ...FPING_HOSTS }).given.has('-g');
  const { options, operands, given } = readOptions(line, { ...FPING, ...(isRange ? FPING_RANGE : FPING_HOSTS) });
  const [count, retries] = [given.get('-c'), given.get('-r')];
  const probes = count ? numberOf(count, '-c') : retries ? numberOf(retries, '-r') + 1 : undefined;
  if (!isRange)
    return commandLine('ping', operands, [...options, ...(probes === undefined ? [] : [`--count=${probes}`])]);
  const isFirstAndLast = operands.length === 2 && !operands.some((word) => word.includes('/'));
  const tries = probes === undefined ? [] : [`--retries=${Math.min(probes - 1, MAX_SWEEP_RETRIES)}`];
  return commandLine('sweep', isFirstAndLast ? [operands.join('-')] : operands, [...options, ...tries]);
}

const NETCAT: OptionTable = {
  ...FAMILY_OPTIONS,
  '-z': NO_WORDS,
  '-v --verbose -n --nodns': NO_WORDS,
  '-w --wait -G=': inSeconds,
  '-u --udp': { nearest: 'Only TCP ports can be tried. For a DNS server, use dns name @server.' },
  '-l --listen -e --exec -c': { nearest: 'Only nc -z host port works here.' },
  '-s --source -p': NO_SOURCE,
  '--ssl': { nearest: 'Use tls host:port.' },
};

/** `nc -z host port…` makes one connection to each port. */
export function translateNetcat(line: ToolLine): string[] {
  const { options, operands, given } = readOptions(line, NETCAT);
  const [host, ...written] = operands;
  if (options.includes('--help')) return ['ping', '--help'];
  if (!given.has('-z') || host === undefined || written.length === 0) {
    throw new NetdeskError(
      'usage',
      `${line.tool} only tries ports here, and sends no data. Write ${line.tool} -z host port.`,
    );
  }
  const targets = written.flatMap(portsOf).map((port) => `${bracketed(host)}:${port}`);
  return commandLine('ping', targets, ['--count=1', ...options]);
}

function portsOf(word: string): number[] {
  const { first, last = first } = PORTS.exec(word)?.groups ?? {};
  const length = Number(last) - Number(first) + 1;
  if (!(length > 0)) throw new NetdeskError('usage', `${quote(word)} is not a port number, or a range such as 20-25.`);
  if (length > MAX_PORTS) throw new NetdeskError('limit', `${word} is ${length} ports; the limit is ${MAX_PORTS}.`);
  return Array.from({ length }, (_, index) => Number(first) + index);
}
