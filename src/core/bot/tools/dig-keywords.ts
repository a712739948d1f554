import { NetdeskError } from '../../errors.js';
import type { ToolName } from './names.js';
import { refusal } from './options.js';

export const FIXED_WAIT = 'Leave it out: each server gets 2 seconds, and then 3 more.';

// +nodnssec or +subnet=192.0.2.0/24
const PLUS_OPTION = /^\+(?<negation>no)?(?<keyword>[\w-]+)(?:=(?<value>.*))?$/is;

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

type PlusOptions = Map<string, { readonly isOn: boolean; readonly value?: string }>;

/** As in dig, a keyword may be cut short, and the last mention of it counts. */
export function readPlusOptions(tool: ToolName, words: readonly string[]): PlusOptions {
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

export function flagsOf(plus: PlusOptions): string[] {
  return [...plus].flatMap(([keyword, { isOn, value }]) => {
    if (RECURSION.includes(keyword)) return isOn ? [] : ['--no-recurse'];
    return (isOn && (keyword === 'subnet' ? `--subnet=${value}` : FLAGS[keyword])) || [];
  });
}
