import { NetdeskError } from '../errors.js';
import { closest } from '../suggest.js';
import { quote } from '../words.js';
import type { Catalog, Command } from './command.js';
import type { Request } from './request.js';
import { type Words, wordsOf } from './typed-line.js';

// `dns example.com`
const LEADING_CODE_SPAN = /^\s*`(?<inner>[^`\n]+)`/;
// *dns example.com* or **dns example.com**
const BOLD_LINE = /^\s*(?<stars>\*\*?)(?<inner>[^*\n]+)\k<stars>\s*$/;
// PING gw (192.0.2.1) 56(84) bytes of data.
const PING_HEADER = /^PING6?\b.*\(/;
// -c, 4, example.com or 2001:db8::1
const ARGUMENT = /^-|^\d+$|[.:/]\w/;

export interface Route {
  readonly command: Command;
  /** What follows the command's name. */
  readonly words: Words;
}

/** Finds the command that a request means. */
export async function route(
  catalog: Catalog,
  request: Pick<Request, 'line' | 'mode' | 'sources' | 'fallback'>,
): Promise<Route> {
  const { line, mode } = request;
  const open = async (name: string, words: Words): Promise<Route> => {
    const load = catalog.get(name);
    if (!load) throw unknownCommand(catalog, name);
    return { command: (await load()).command, words };
  };
  // The line break makes all of the message text, so that a paste's first words are not read as options.
  const inspect = (): Promise<Route> => open('inspect', wordsOf(typeof line === 'string' ? `\n${line}` : line));
  if (mode === 'overheard') return inspect();

  const words = wordsOf(typeof line === 'string' ? withoutMarkup(line) : line);
  const first = words.next()?.toLowerCase().replace(/^[/!]/, '');
  if (first === undefined)
    return request.sources?.length || (mode && request.fallback) ? inspect() : open('help', words);
  if (first === '--help' || first === '-h') return open('help', words);
  if (!catalog.has(first) && isPaste(catalog, first, request)) return inspect();
  const subcommand = `${first} ${words.peek()?.toLowerCase()}`;
  const found = await open(catalog.has(subcommand) && words.next() ? subcommand : first, words);
  return mode === 'addressed' && isPastedOutput(found.command, String(line)) ? inspect() : found;
}

export function unknownCommand(catalog: Catalog, name: string): NetdeskError {
  const names = [...catalog.keys()];
  const guess = closest(name, names) ?? names.find((known) => known.endsWith(` ${name}`));
  const advice = guess ? `Did you mean ${guess}?` : 'Try help for the list.';
  return new NetdeskError('unknown-command', `There is no command ${quote(name)}. ${advice}`);
}

/** A whole command may come as code or in bold. */
function withoutMarkup(line: string): string {
  return line.replace(LEADING_CODE_SPAN, '$<inner>').replace(BOLD_LINE, '$<inner>');
}

/** Whether a line that begins with no command is text to inspect, and not a mistyped command. */
function isPaste(catalog: Catalog, first: string, { line, mode }: Pick<Request, 'line' | 'mode'>): boolean {
  const text = String(line).trim();
  if (text.includes('\n') || !/^[a-z-]+$/.test(first)) return true;
  return (
    mode === 'addressed' && (first.length < 3 || text.split(/\s+/).length > 5 || !closest(first, [...catalog.keys()]))
  );
}

/**
 * Output often begins with a command's name ("PING gw (192.0.2.1) 56 bytes"), and its addresses must not be probed.
 * Further lines are a command's only if each is one word, or all addresses, names and options.
 */
function isPastedOutput({ reads }: Command, line: string): boolean {
  const [first = '', ...further] = line.replaceAll('`', '').trim().split('\n');
  const isArguments = (words: string[]): boolean => words.length < 2 || words.every((word) => ARGUMENT.test(word));
  return !reads && (PING_HEADER.test(first) || !further.every((text) => isArguments(text.trim().split(/\s+/))));
}
