import { NetdeskError } from '../../errors.js';
import { closest } from '../../suggest.js';
import { quote } from '../../words.js';
import type { Parameter } from '../parameters.js';
import { commandNameOf, type ToolName } from './names.js';

/** A command line of another tool, without the tool's name. */
export interface ToolLine {
  readonly tool: ToolName;
  readonly words: readonly string[];
  /** The options of the netdesk command, which may stand among the tool's and are passed on as they are. */
  readonly ownOptions: readonly Pick<Parameter, 'name' | 'kind'>[];
}

/** The netdesk words that an option becomes, or a sentence that names the nearest thing that netdesk has. */
export type OptionRule =
  readonly string[] | ((value: string, name: string) => readonly string[]) | { readonly nearest: string };

/** A key lists an option's spellings, and ends in `=` if it takes a value: `-c --count=`. */
export type OptionTable = Readonly<Record<string, OptionRule>>;

export interface ReadLine {
  /** The options in netdesk's spelling. */
  readonly options: string[];
  readonly operands: string[];
  /** The value of each option that was given, by the first spelling of its key. A flag has an empty one. */
  readonly given: ReadonlyMap<string, string>;
}

/** For an option that only changes how the tool prints, or whose value the caller takes from `given`. */
export const NO_WORDS: OptionRule = [];
export const NO_SOURCE: OptionRule = { nearest: "The bot's routes choose the interface and the source address." };
export const FAMILY_OPTIONS: OptionTable = { '-4 --ipv4': ['-4'], '-6 --ipv6': ['-6'] };

// --count=3
const LONG_OPTION = /^(?<name>--[^=]+)(?:=(?<value>.*))?$/s;
// 2, 0.5 or .5
const NUMBER = /^(?:\d+(?:\.\d*)?|\.\d+)$/;

export function refusal(tool: ToolName, option: string, nearest?: string): NetdeskError {
  const command = commandNameOf(tool);
  const whose = command === tool ? '' : `${tool}'s `;
  const advice = nearest ?? `${command === tool ? '' : `${tool} runs ${command} here. `}See help ${command}.`;
  return new NetdeskError('usage', `netdesk has no equivalent of ${whose}option ${quote(option)}. ${advice}`);
}

/** The rule for an option whose value netdesk's option takes unchanged. */
export function renamed(option: string): OptionRule {
  return (value) => [`${option}=${value}`];
}

/** The rule for a time in units of `unitMs`. A longer wait than netdesk allows becomes the longest that it does. */
export function inMilliseconds(
  option: string,
  unitMs: number,
  maxMs = Number.POSITIVE_INFINITY,
): (value: string, name: string) => string[] {
  return (value, name) => [`${option}=${Math.min(maxMs, Math.round(numberOf(value, name) * unitMs))}`];
}

export function numberOf(value: string, option: string): number {
  if (NUMBER.test(value)) return Number(value);
  throw new NetdeskError('usage', `${option} must be a number, not ${quote(value)}.`);
}

/** Reads options as getopt does: `-c 3`, `-c3`, `-nc3`, `--count 3` and `--count=3`. The tool's own meaning comes first. */
export function readOptions({ tool, words, ownOptions }: ToolLine, table: OptionTable): ReadLine {
  const known = spellingsOf(table);
  const [options, operands, given]: [string[], string[], Map<string, string>] = [[], [], new Map()];
  const left = [...words];

  const apply = (name: string, attached: string | undefined): void => {
    const option = known.get(name);
    if (!option) throw refusal(tool, name, suggestionFor(name, ownOptions));
    const { key, rule, takesValue } = option;
    if ('nearest' in rule) throw refusal(tool, name, rule.nearest);
    const value = takesValue ? (attached ?? left.shift()) : '';
    if (value === undefined) throw new NetdeskError('usage', `${name} needs a value.`);
    given.set(key, value);
    options.push(...(typeof rule === 'function' ? rule(value, name) : rule));
  };

  for (let word = left.shift(); word !== undefined; word = left.shift()) {
    const { name, value } = LONG_OPTION.exec(word)?.groups ?? {};
    // netdesk also takes its long options with one dash.
    const own = ownOptions.find((option) => option.name === (name?.slice(2) ?? word.slice(1)).toLowerCase());
    if (word === '--') operands.push(...left.splice(0));
    else if (!word.startsWith('-') || word === '-') operands.push(word);
    else if (own && !known.has(name ?? word)) {
      const takesNext = own.kind !== 'flag' && value === undefined && !left[0]?.startsWith('--');
      options.push(word, ...left.splice(0, takesNext ? 1 : 0));
    } else if (name && commandNameOf(tool) === tool && !known.has(name)) options.push(word);
    else if (name) apply(name, value);
    else {
      const letters = [...word.slice(1)];
      for (let letter = letters.shift(); letter !== undefined; letter = letters.shift()) {
        const attached = known.get(`-${letter}`)?.takesValue ? letters.splice(0).join('') : '';
        apply(`-${letter}`, attached || undefined);
      }
    }
  }
  return { options, operands, given };
}

function spellingsOf(table: OptionTable): Map<string, { key: string; rule: OptionRule; takesValue: boolean }> {
  const entries = Object.entries({ '-h': ['--help'], ...table }).flatMap(([written, rule]) => {
    const names = written.replace(/=$/, '').split(' ');
    return names.map((name) => [name, { key: names[0] ?? name, rule, takesValue: written.endsWith('=') }] as const);
  });
  return new Map(entries);
}

function suggestionFor(option: string, ownOptions: ToolLine['ownOptions']): string | undefined {
  const guess =
    option.startsWith('--') &&
    closest(
      option.slice(2),
      ownOptions.map(({ name }) => name),
    );
  return guess ? `Did you mean --${guess}?` : undefined;
}

/** Options go last, so that one without its value cannot take an operand. */
export function commandLine(command: string, operands: readonly string[], options: readonly string[]): string[] {
  const hasDash = operands.some((word) => word.startsWith('-'));
  return [...command.split(' '), ...(hasDash ? [...options, '--', ...operands] : [...operands, ...options])];
}
