import { looksLikeIp } from '../../address/endpoint.js';
import { isTypeWord } from '../../dns/record-types.js';
import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { flagsOf, readPlusOptions } from './dig-keywords.js';
import { bracketed, withPort } from './hosts.js';
import { commandLine, NO_SOURCE, NO_WORDS, type OptionTable, readOptions, type ToolLine } from './options.js';

// IN, ch or CHAOS
const CLASS_WORD = /^(?:in|ch|chaos|hs|hesiod)$/i;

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
    '-k -y': { nearest: 'Queries are never signed.' },
  };
  const { options, operands, given } = readOptions(line, table);
  const plus = readPlusOptions(
    line.tool,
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

function withFinalDot(name: string): string {
  return name.endsWith('.') ? name : `${name}.`;
}

function checked(isRight: boolean, value: string, rule: string): string {
  if (isRight) return value;
  throw new NetdeskError('usage', `${rule}, not ${quote(value)}.`);
}
