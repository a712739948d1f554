import { readFileSync } from 'node:fs';
import { messageOf, NetdeskError } from './errors.js';
import { closest } from './suggest.js';

/** No message repeats the text of a line, which may be a secret. */
export interface EnvFile {
  readonly values: Record<string, string>;
  /** Lines that seem to be meant as one of our settings, and cannot be read as one. */
  readonly problems: string[];
  readonly warnings: string[];
}

interface Value {
  readonly text: string;
  /** How many further lines a quoted value covers. */
  readonly extraLines: number;
}

const LINE_END = /\r*\n|\r/;
const UNDECODED = '\ufffd';
const INVISIBLE = /[\p{Cf}\0]/gu;
// export NAME = "value" # comment
const ASSIGNMENT = /^(?:export\s+)?(?<name>[\w.-]+)\s*=(?<rest>.*)$/s;
// What may follow a closing quote: ; # comment
const AFTER_QUOTE = /^[\s;,]*(?:#|$)/;
// NAME: value, - NAME=value, $env:NAME = value, "NAME": "value"
const NAME_BEFORE_SIGN = /(?<![\w.-])[\w.-]+(?=["']?\s*[:=])/g;
// NAME value, setenv NAME value
const FIRST_NAME = /^(?:(?:export|set|setx|setenv|env)\s+)?(?<name>[\w.-]+)/i;
const COMMENT_IN_OTHER_SYNTAX = /^(?:;|\/\/|rem\s)/i;

/** Reads `.env` in the working directory. `names` are our settings, in each spelling that is read. */
export function readEnvFile(names: readonly string[]): EnvFile {
  try {
    return parseEnvFile(decode(readFileSync('.env')), names);
  } catch (error) {
    // A folder called .env is a Python environment, not ours.
    if (['ENOENT', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return parseEnvFile('', names);
    throw new NetdeskError('settings', `.env cannot be read: ${messageOf(error)}.`);
  }
}

/** PowerShell writes UTF-16, and Notepad may write a byte-order mark, which TextDecoder drops. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** Node's own `parseEnv` differs between versions, and loses the line after one that it does not understand. */
export function parseEnvFile(text: string, names: readonly string[]): EnvFile {
  const file: EnvFile = { values: {}, problems: [], warnings: [] };
  const lines = text.split(LINE_END);
  for (let index = 0; index < lines.length; index++) index += readEntry(lines, index, names, file);
  return file;
}

/** Adds what begins at one line to `file`, and gives the number of further lines that it covers. */
function readEntry(lines: readonly string[], index: number, names: readonly string[], file: EnvFile): number {
  const line = lines[index]?.trim() ?? '';
  if (line === '' || line.startsWith('#')) return 0;
  const where = `.env line ${index + 1}`;
  const { name, rest = '' } = ASSIGNMENT.exec(line)?.groups ?? {};
  const meant = settingMeantBy(name ?? line, names);
  if (meant && !(name && names.includes(name))) {
    const advice = name ? `${name} is not a setting. Did you mean ${meant}?` : `write it as ${meant}=value.`;
    file.problems.push(`${where}: ${advice}`);
    return 0;
  }
  if (!name) {
    file.warnings.push(`${where} is not NAME=value, so it is ignored.`);
    return 0;
  }
  const value = readValue(rest.trim(), lines, index);
  if (!value) {
    if (meant) file.problems.push(`${where}: the quotes of ${name} must enclose its whole value.`);
    else file.warnings.push(`${where}: the quotes do not enclose the whole value, so the line is ignored.`);
    return 0;
  }
  for (let inner = index + 1; inner <= index + value.extraLines; inner++) {
    const hidden = settingMeantBy(lines[inner]?.trim() ?? '', names);
    if (hidden) file.problems.push(`.env line ${inner + 1}: ${hidden} is inside the quotes of line ${index + 1}.`);
  }
  // `echo >>` continues a last line that has no line end. Another program's value may hold a name such as REDIS_URL.
  const joined = names.find((other) => value.text.includes(`${other}=`) && (meant || other.startsWith('NETDESK_')));
  if (joined && value.extraLines === 0) file.problems.push(`${where}: ${joined} must begin a line of its own.`);
  if (meant && value.text.includes(UNDECODED))
    file.problems.push(`${where}: ${name} is not UTF-8. Save the file as UTF-8.`);
  if (meant && file.values[name] && file.values[name] !== value.text)
    file.warnings.push(`${where} sets ${name} again, so its earlier value is not used.`);
  file.values[name] = value.text;
  return value.extraLines;
}

/** `undefined` if a quote is not closed, or if more than a comment follows it. */
function readValue(rest: string, lines: readonly string[], index: number): Value | undefined {
  const mark = rest.charAt(0);
  if (mark !== '"' && mark !== "'" && mark !== '`') return { text: rest.split('#', 1)[0]?.trim() ?? '', extraLines: 0 };
  const pieces: string[] = [];
  for (let at = index; at < lines.length; at++) {
    const piece = at === index ? rest.slice(1) : (lines[at] ?? '');
    const end = piece.indexOf(mark);
    pieces.push(end < 0 ? piece : piece.slice(0, end));
    if (end < 0) continue;
    if (!AFTER_QUOTE.test(piece.slice(end + 1))) break;
    const text = pieces.join('\n');
    return { text: mark === '"' ? text.replaceAll('\\n', '\n') : text, extraLines: at - index };
  }
  // A quote alone is a possible DISCORD_PREFIX.
  return rest === mark ? { text: rest, extraLines: 0 } : undefined;
}

/** The setting that a line seems to be about, in whatever letter case and syntax. */
function settingMeantBy(line: string, names: readonly string[]): string | undefined {
  if (line.startsWith('#') || COMMENT_IN_OTHER_SYNTAX.test(line)) return undefined;
  const visible = line.replace(INVISIBLE, '');
  const words = [FIRST_NAME.exec(visible)?.groups?.name ?? '', ...(visible.match(NAME_BEFORE_SIGN) ?? [])];
  const spellings = words.map((word) => word.toUpperCase().replace(/^-+/, '').replace(/[.-]/g, '_'));
  const meant = spellings.map((word) => (word.startsWith('NETDESK_') ? closest(word, names) : word));
  return meant.find((name) => name !== undefined && names.includes(name));
}
