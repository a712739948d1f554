import { looksLikeIp } from '../../address/endpoint.js';
import { isTypeWord } from '../../dns/record-types.js';
import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { commandLine, NO_SOURCE, NO_WORDS, type OptionTable, readOptions, refusal, type ToolLine } from './options.js';

export const FIXED_WAIT = 'Leave it out: each server gets 2 seconds, and then 3 more.';
const NO_KEYS = { nearest: 'Queries are never signed.' };

// +nodnssec or +subnet=192.0.2.0/24
const PLUS_OPTION = /^\+(?<negation>no)?(?<keyword>[\w-]+)(?:=(?<value>.*))?$/is;
// IN, ch or CHAOS
const CLASS_WORD = /^(?:in|ch|chaos|hs|hesiod)$/i;

/** The keywords that netdesk has a flag for. */
const FLAGS: Readonly<Record<string, string>> = {
  short: '--short',
  dnssec: '--dnssec',
  do: '--dnssec',
  cdflag: '--cd',
  nsid: '--nsid',
  tcp: '--tcp',
  vc: '--tcp',
  trace: '--trace',
  nssearch: '--compare',
  search: '--search',
  showsearch: '--search',
  defname: '--search',
};
const RECURSION = ['recurse', 'rdflag'];
/** These only change how dig prints. */
const DISPLAY = `all answer additional authority question comments stats cmd class ttlid ttlunits multiline rrcomments
  crypto identify idnin idnout split qr`.split(/\s+/);
/** netdesk always does these, so only their `+no` forms are refused. */
const ALWAYS_ON = ['adflag', 'edns'];
/** netdesk never does these, so only their `+no` forms are accepted. */
const ALWAYS_OFF = ['cookie', 'ignore', 'fail'];
const NEAREST: Readonly<Record<string, string>> = {
  timeout: FIXED_WAIT,
  tries: FIXED_WAIT,
  retry: FIXED_WAIT,
  yaml: 'Use --json.',
  bufsize: 'The buffer is 1,232 bytes. To avoid UDP, use +tcp.',
  ignore: 'A cut answer is always fetched again over TCP.',
  domain: "Write the whole name, or use +search for the system's search list.",
  ndots: "Use +search, which follows the system's own ndots.",
  ednsopt: 'Of the EDNS options, +nsid and +subnet can be sent.',
  'tls-hostname': 'Write the server as @tls://name.',
};
const KEYWORDS = [
  ...[...Object.keys(FLAGS), ...RECURSION, 'subnet', 'tls', 'https'],
  ...[...DISPLAY, ...ALWAYS_ON, ...ALWAYS_OFF, ...Object.keys(NEAREST)],
];

/** `dig`, and `dns` with dig's spellings. */
export function translateDig(line: ToolLine): string[] {
  const named: string[] = [];
  const collect =
    (check: (value: string) => string) =>
    (value: string): string[] => {
      named.push(check(value));
      return [];
    };
  const table: OptionTable = {
    '-x=': collect((value) => checked(looksLikeIp(value), value, '-x takes an address')),
    '-t=': collect((value) => checked(isTypeWord(value), value, '-t takes a record type')),
    '-c=': collect((value) => checked(CLASS_WORD.test(value), value, '-c takes the class IN, CH or HS')),
    '-q=': collect(withFinalDot),
    '-p=': NO_WORDS,
    '-4 -r -u': NO_WORDS,
    '-6': { nearest: 'Give an @server by its IPv6 address.' },
    '-b': NO_SOURCE,
    '-f': { nearest: 'Write the names one after another.' },
    '-k -y': NO_KEYS,
  };
  const { options, operands, given } = readOptions(line, table);
  const plus = readPlusOptions(
    line,
    operands.filter((word) => word.startsWith('+')),
  );
  const words = [...operands.filter((word) => !word.startsWith('+')), ...named];
  const servers = words.filter((word) => word.startsWith('@')).map((server) => withPort(server, given.get('-p')));
  const scheme = ['https', 'tls'].find((keyword) => plus.get(keyword)?.isOn);
  if (servers.length === 0 && (scheme || given.has('-p'))) {
    throw new NetdeskError('usage', `${scheme ? `+${scheme}` : '-p'} needs an @server.`);
  }
  const path = (scheme === 'https' && plus.get('https')?.value) || '';
  const asked = words.filter((word) => !word.startsWith('@'));
  const isSearchOff = plus.get('search')?.isOn === false;
  return commandLine(
    'dns',
    [
      ...asked.map((word) => (isSearchOff && isName(word) ? withFinalDot(word) : word)),
      ...(line.tool === 'dig' ? defaultsOfDig(asked, servers.length > 0 || plus.size > 0, plus.has('nssearch')) : []),
      ...servers.map((server) =>
        scheme && !server.includes('://') ? `@${scheme}://${bracketed(server.slice(1))}${path}` : server,
      ),
    ],
    [...options, ...flagsOf(plus)],
  );
}

type PlusOptions = Map<string, { readonly isOn: boolean; readonly value?: string }>;

/** As in dig, a keyword may be cut short, and the last mention of it counts. */
function readPlusOptions({ tool }: ToolLine, words: readonly string[]): PlusOptions {
  const plus: PlusOptions = new Map();
  for (const word of words) {
    const { negation, keyword: written = '', value } = PLUS_OPTION.exec(word)?.groups ?? {};
    const start = written.toLowerCase();
    const keyword = KEYWORDS.includes(start)
      ? start
      : KEYWORDS.find((one) => start.length > 1 && one.startsWith(start));
    const isOn = !negation;
    const name = word.split('=', 1)[0] ?? word;
    if (!keyword) throw refusal(tool, name);
    const isImpossible = isOn ? ALWAYS_OFF.includes(keyword) || keyword in NEAREST : ALWAYS_ON.includes(keyword);
    if (isImpossible || (keyword === 'edns' && Number(value))) throw refusal(tool, name, NEAREST[keyword]);
    if (keyword === 'subnet' && isOn && !value)
      throw new NetdeskError('usage', '+subnet needs a value, as in +subnet=192.0.2.0/24.');
    plus.set(keyword, { isOn, value });
  }
  return plus;
}

function flagsOf(plus: PlusOptions): string[] {
  return [...plus].flatMap(([keyword, { isOn, value }]) => {
    if (RECURSION.includes(keyword)) return isOn ? [] : ['--no-recurse'];
    return (isOn && (keyword === 'subnet' ? `--subnet=${value}` : FLAGS[keyword])) || [];
  });
}

/** dig asks for A alone, so that `dig +short name` prints only IPv4 addresses. With no name it asks about the root. */
function defaultsOfDig(words: readonly string[], hasMore: boolean, isNsSearch: boolean): string[] {
  if (words.length === 0) return hasMore ? ['.', 'NS'] : [];
  const hasType = words.some((word) => isTypeWord(word) || /^(?:ch|chaos)$/i.test(word));
  if (hasType || !words.some(isName)) return [];
  return [isNsSearch ? 'SOA' : 'A'];
}

function isName(word: string): boolean {
  return (
    !isTypeWord(word) && !CLASS_WORD.test(word) && (word.includes('://') || !looksLikeIp(word)) && !word.includes('@')
  );
}

export function withFinalDot(name: string): string {
  return name.endsWith('.') ? name : `${name}.`;
}

export function withPort(server: string, port: string | undefined): string {
  return port === undefined ? server : `@${bracketed(server.slice(1))}:${port}`;
}

/** An IPv6 address needs brackets before a port, and in a URL. */
export function bracketed(host: string): string {
  return host.split(':').length > 2 && !host.includes('[') ? `[${host}]` : host;
}

function checked(isRight: boolean, value: string, rule: string): string {
  if (isRight) return value;
  throw new NetdeskError('usage', `${rule}, not ${quote(value)}.`);
}
