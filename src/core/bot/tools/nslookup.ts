import { isTypeWord } from '../../dns/record-types.js';
import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { FIXED_WAIT } from './dig-keywords.js';
import { withPort } from './hosts.js';
import { commandLine, NO_WORDS, type OptionTable, readOptions, refusal, type ToolLine } from './options.js';

// -type=mx or -norecurse
const KEYWORD_OPTION = /^-(?<keyword>[a-z]\w*)(?<assignment>=.*)?$/is;

const OPTIONS: OptionTable = {
  '--type --querytype=': NO_WORDS,
  '--class=': NO_WORDS,
  '--port=': NO_WORDS,
  '--nosearch --nodefname': NO_WORDS,
  '--vc': ['--tcp'],
  '--norecurse': ['--no-recurse'],
  '--search --defname --recurse --novc --debug --nodebug --d2 --nod2 --nofail': NO_WORDS,
  '--timeout --retry': { nearest: FIXED_WAIT },
  '--domain --ndots --srchlist': { nearest: 'Write the whole name.' },
};
const KEYWORDS = Object.keys(OPTIONS).flatMap((key) => key.replace(/=$/, '').split(' '));

/** `nslookup [-option…] name [server]`. Unlike dig, it uses the search list. */
export function translateNslookup(line: ToolLine): string[] {
  const words = line.words.map((word) => asLongOption(word, line));
  const { options, operands, given } = readOptions({ ...line, words }, OPTIONS);
  const [name, ...others] = operands;
  // A type after the name is a habit from dig.
  const [server, extra] = others.filter((word) => !isTypeWord(word));
  if (name === '-')
    throw new NetdeskError('usage', 'nslookup has no interactive mode here. Write nslookup name server.');
  if (extra) throw new NetdeskError('usage', `nslookup takes a name and a server, so ${quote(extra)} is one too many.`);
  if (given.has('--port') && !server) throw new NetdeskError('usage', '-port needs a server after the name.');
  const type = given.get('--type')?.split('+') ?? [];
  const wrongType = type.find((word) => !isTypeWord(word));
  if (wrongType !== undefined) throw new NetdeskError('usage', `-type takes a record type, not ${quote(wrongType)}.`);
  const at = server && withPort(server.startsWith('@') ? server : `@${server}`, given.get('--port'));
  const asked = [name, ...others.filter(isTypeWord), ...type, given.get('--class'), at];
  return commandLine(
    'dns',
    asked.filter((word) => word !== undefined),
    [...options, ...(given.has('--nosearch') ? [] : ['--search'])],
  );
}

/** nslookup's keywords have one dash, and may be cut short: `-q=mx`, `-ty=mx`. */
function asLongOption(word: string, { ownOptions }: ToolLine): string {
  const { keyword, assignment = '' } = KEYWORD_OPTION.exec(word)?.groups ?? {};
  if (!keyword || keyword === 'h') return word;
  const long = `--${keyword.toLowerCase()}`;
  const whole = KEYWORDS.includes(long) ? long : KEYWORDS.find((known) => known.startsWith(long));
  if (!whole && !ownOptions.some(({ name }) => `--${name}` === long)) throw refusal('nslookup', `-${keyword}`);
  const rule = Object.entries(OPTIONS).find(([key]) => whole && key.split(' ').includes(whole))?.[1];
  if (rule && 'nearest' in rule) throw refusal('nslookup', `-${keyword}`, rule.nearest);
  return `${whole ?? long}${assignment}`;
}
