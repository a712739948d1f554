import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import {
  commandLine,
  FAMILY_OPTIONS,
  inMilliseconds,
  NO_SOURCE,
  NO_WORDS,
  type OptionTable,
  readOptions,
  refusal,
  renamed,
  type ToolLine,
} from './options.js';
import { inMs, inSeconds, withoutSlashes } from './ping.js';

/** The defaults of the tools themselves. */
const TCP_PORT = '80';
const MTR_ROUNDS = '10';

const NO_UDP = { nearest: 'Probes are ICMP, or TCP with -T and a port.' };
const NO_FIRST_HOP = { nearest: "All hops are probed side by side. To hide the first ones, use --where 'hop>2'." };
const NO_SIZE = { nearest: 'To test packet sizes, use ping --mtu.' };

const TRACEROUTE: OptionTable = {
  ...FAMILY_OPTIONS,
  '-n': ['--no-names'],
  '-m --max-hops=': renamed('--max-hops'),
  '-q --queries=': renamed('--count'),
  // Of "5,3,10", only the first is a time.
  '-w --wait=': (value, name) => inSeconds(value.split(',', 1)[0] ?? '', name),
  '-T --tcp': NO_WORDS,
  '-p=': NO_WORDS,
  '-P --protocol -M --module=': NO_WORDS,
  '-I --icmp -A --as-path-lookups -a -v': NO_WORDS,
  '-N --sim-queries=': NO_WORDS,
  '-U --udp': NO_UDP,
  '-f --first': NO_FIRST_HOP,
  '-F --dont-fragment --mtu': NO_SIZE,
  '-i --interface -s --source': NO_SOURCE,
  '-z --sendwait': { nearest: 'Use --interval, the milliseconds between rounds.' },
};

/** `traceroute`, `traceroute6` and `tcptraceroute host [port]`. Their UDP probes become ICMP. */
export function translateTraceroute(line: ToolLine): string[] {
  const { tool } = line;
  const { options, operands, given } = readOptions(line, TRACEROUTE);
  const protocol = given.get('-P')?.toLowerCase() ?? (given.has('-T') || tool === 'tcptraceroute' ? 'tcp' : 'icmp');
  if (protocol !== 'tcp' && protocol !== 'icmp') throw refusal(tool, `-P ${protocol}`, NO_UDP.nearest);
  if (protocol !== 'tcp' && given.has('-p')) throw refusal(tool, '-p', `It sets a UDP port. ${NO_UDP.nearest}`);
  const port = (tool === 'tcptraceroute' && operands.splice(1, 1)[0]) || given.get('-p');
  const length = operands.slice(1).find((word) => /^\d+$/.test(word));
  if (length)
    throw new NetdeskError(
      'usage',
      `netdesk has no equivalent of the packet length ${quote(length)}. ${NO_SIZE.nearest}`,
    );
  const family = tool === 'traceroute6' ? ['-6'] : [];
  return commandLine('trace', operands, [
    ...family,
    ...options,
    ...(protocol === 'tcp' ? portOption(port, options) : []),
  ]);
}

const TRACERT: OptionTable = {
  ...FAMILY_OPTIONS,
  '-d': ['--no-names'],
  '-h=': renamed('--max-hops'),
  '-w=': inMs,
  '-S': NO_SOURCE,
};

export function translateTracert(line: ToolLine): string[] {
  const { options, operands } = readOptions({ ...line, words: withoutSlashes(line.words) }, TRACERT);
  return commandLine('trace', operands, options);
}

const MTR: OptionTable = {
  ...FAMILY_OPTIONS,
  '-n --no-dns': ['--no-names'],
  '-c --report-cycles --count=': NO_WORDS,
  '-m --max-ttl=': renamed('--max-hops'),
  '-i --interval=': inMilliseconds('--interval', 1000),
  '-Z --timeout -G --gracetime=': inSeconds,
  '-T --tcp': NO_WORDS,
  '-P --port=': NO_WORDS,
  '-j': ['--json'],
  '-C': ['--csv'],
  '-r --report -w --report-wide -b --show-ips -z --aslookup -t --curses': NO_WORDS,
  '-u --udp -S --sctp': NO_UDP,
  '-f --first-ttl': NO_FIRST_HOP,
  '-s --psize': NO_SIZE,
  '-I --interface -a --address': NO_SOURCE,
  '-o --order': { nearest: 'Use --fields, as in --fields hop,address,lossPercent,minMs.' },
  '-x --xml -l --raw': { nearest: 'Use --json or --csv.' },
  '-y --ipinfo': { nearest: 'Use -z for AS numbers.' },
};

/** Always as `mtr --report`. */
export function translateMtr(line: ToolLine): string[] {
  const { options, operands, given } = readOptions(line, MTR);
  const port = given.has('-T') || given.has('-P') ? portOption(given.get('-P'), options) : [];
  return commandLine('trace', operands, [`--count=${given.get('-c') ?? MTR_ROUNDS}`, ...options, ...port]);
}

function portOption(port: string | undefined, options: readonly string[]): string[] {
  return port === undefined && options.some((word) => word.startsWith('--port')) ? [] : [`--port=${port ?? TCP_PORT}`];
}
