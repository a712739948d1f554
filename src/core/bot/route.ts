import { NetdeskError } from '../errors.js';
import { closest } from '../suggest.js';
import { quote } from '../words.js';
import type { Catalog, Command } from './command.js';
import {
  hasFurtherLines,
  hasLinesOfOutput,
  isProseAfterCommandName,
  isSentence,
  startsLikeOutput,
} from './pasted-output.js';
import type { Request } from './request.js';
import { commandNameOf, isToolName, TOOL_ADVICE, TOOL_COMMANDS } from './tools/names.js';
import { allWords, isSmallTalk, type Words, wordsOf } from './typed-line.js';

// `dns example.com`
const LEADING_CODE_SPAN = /^\s*`(?<inner>[^`\n]+)`/;
// *dns example.com* or **dns example.com**
const BOLD_LINE = /^\s*(?<stars>\*\*?)(?<inner>[^*\n]+)\k<stars>\s*$/;
// Hello! or good morning
const GREETING = /^(?:hi|hello|hey|hiya|yo|howdy|hola|hallo|good (?:morning|afternoon|evening)|\?+)[.!?]*$/i;
/** Without one of these a text is no question, and a command starts without loading their patterns. */
const QUESTION_WORD = /\b(?:is|why|can|check)\b|\?/i;
/** A short name such as dig or nc is close to too many ordinary words to be suggested. */
const LONG_TOOL_NAMES = Object.keys(TOOL_COMMANDS).filter(({ length }) => length > 4);
/** A longer text is a paste, and is not split into words to look for a question. */
const MAX_SPOKEN_LENGTH = 2000;

export interface CommandCall {
  readonly command: Command;
  /** What follows the command's name. */
  readonly words: Words;
}

type RoutedRequest = Pick<Request, 'line' | 'mode' | 'sources' | 'fallback'>;

/** Finds the command that a request means. */
export async function route(catalog: Catalog, request: RoutedRequest): Promise<CommandCall> {
  const { line, mode } = request;
  // The line break makes all of the message text, so that a paste's first words are not read as options.
  const inspect = (): Promise<CommandCall> =>
    open(catalog, 'inspect', wordsOf(typeof line === 'string' ? `\n${line}` : line));
  if (mode === 'overheard') return inspect();

  const plain = typeof line === 'string' ? withoutMarkup(line) : line;
  const text = typeof plain === 'string' ? plain : plain.join(' ');
  const spoken = request.sources?.length ? undefined : await commandForSpeech(text);
  if (spoken && catalog.has(spoken[0] ?? '')) return openLine(catalog, spoken);

  const words = wordsOf(plain);
  const first = words.next()?.toLowerCase().replace(/^[/!]/, '');
  if (first === undefined)
    return request.sources?.length || (mode && request.fallback) ? inspect() : open(catalog, 'help', words);
  if (first === '--help' || first === '-h') return open(catalog, 'help', words);
  if (isToolName(first)) {
    const rest = allWords(words);
    if (isToolOutput(catalog.has(first), text, rest, request)) return inspect();
    const { toNetdeskLine } = await import('./tools/translate.js');
    return openLine(catalog, await toNetdeskLine(catalog, [first, ...rest]));
  }
  if (!catalog.has(first) && isPaste(catalog, first, request)) return inspect();
  const found = await open(catalog, first, words);
  if (mode !== 'addressed' || found.command.reads) return found;
  return hasLinesOfOutput(text) || isProseAfterCommandName(text) ? inspect() : found;
}

/** Whether a line that begins with this word is meant as a command: netdesk's own, or another tool's. */
export function isCommandWord(catalog: Catalog, word: string): boolean {
  return catalog.has(commandNameOf(word.toLowerCase()));
}

export function unknownCommand(catalog: Catalog, name: string): NetdeskError {
  const names = [...catalog.keys()];
  const guess =
    closest(name, names) ?? names.find((known) => known.endsWith(` ${name}`)) ?? closest(name, LONG_TOOL_NAMES);
  const advice = TOOL_ADVICE.get(name) ?? (guess ? `Did you mean ${guess}?` : 'Try help for the list.');
  return new NetdeskError('unknown-command', `There is no command ${quote(name)}. ${advice}`);
}

/** `words` may begin with a subcommand. */
async function open(catalog: Catalog, first: string, words: Words): Promise<CommandCall> {
  const subcommand = `${first} ${words.peek()?.toLowerCase()}`;
  const name = catalog.has(subcommand) && words.next() ? subcommand : first;
  const load = catalog.get(name);
  if (!load) throw unknownCommand(catalog, name);
  return { command: (await load()).command, words };
}

function openLine(catalog: Catalog, [first = '', ...rest]: readonly string[]): Promise<CommandCall> {
  return open(catalog, first, wordsOf(rest));
}

/** The command line for a greeting, or for a question such as "Is example.com down?", which options may follow. */
async function commandForSpeech(text: string): Promise<string[] | undefined> {
  if (text.length > MAX_SPOKEN_LENGTH || text.trim().includes('\n')) return undefined;
  if (GREETING.test(text.trim())) return ['help', '--short'];
  if (!QUESTION_WORD.test(text)) return undefined;
  const { targetOfQuestion } = await import('./questions.js');
  const words = allWords(wordsOf(text));
  const end = [...words, '--'].findIndex((word) => word.startsWith('-'));
  const target = targetOfQuestion(words.slice(0, end));
  return target ? ['why', target, ...words.slice(end)] : undefined;
}

/** Whether a text that begins with a tool's name is its output, or words about it. `isOwn` for `dns` and `ping`. */
function isToolOutput(
  isOwn: boolean,
  text: string,
  rest: readonly string[],
  { mode, sources }: RoutedRequest,
): boolean {
  if (startsLikeOutput(text)) return true;
  if (isOwn) return mode === 'addressed' && hasLinesOfOutput(text);
  const isAboutFile = Boolean(sources?.length) && isSmallTalk(text);
  return hasFurtherLines(text) || isAboutFile || (mode === 'addressed' && isSentence(rest));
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
