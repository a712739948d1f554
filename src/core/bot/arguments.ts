import type * as z from 'zod';
import { NetdeskError } from '../errors.js';
import { closest } from '../suggest.js';
import type { OutputOptions, SortField } from '../table/table.js';
import { formatCount, listOf, quote } from '../words.js';
import type { Command } from './command.js';
import {
  ENCODING_PARAMETER,
  FILE_PARAMETER,
  HELP_PARAMETER,
  OUTPUT_PARAMETERS,
  optionsOf,
  type Parameter,
  parametersOf,
} from './parameters.js';
import { unfence, type Words, wordsOf } from './typed-line.js';

/** A command line taken apart. The command's own values are not checked yet. */
export interface Invocation {
  readonly values: Record<string, unknown>;
  readonly output: OutputOptions;
  readonly files: readonly string[];
  readonly encoding?: string;
  readonly text: string;
  readonly wantsHelp: boolean;
}

type Given = Map<Parameter, string[]>;

// --count=3, or -c3
const OPTION = /^(?:--(?<long>[a-z][\w-]*)(?:=(?<assigned>.*))?|-(?<letter>[a-z\d])(?<attached>.*))$/is;
// The space and dashes of " --json" or " —json"
const LONG_OPTION_START = /\s(?:--|[–—])/g;
// The space and dash of " -i"
const ANY_OPTION_START = /\s[-–—]/g;
// -1.5
const DECIMAL = /^[+-]?\d+(?:\.\d+)?$/;
// The A of "An address", but not the I of "IP address"
const SENTENCE_CAPITAL = /^[A-Z](?![A-Z])/;
/** How far from the end of a text its trailing options may begin. */
const TRAILER_LENGTH = 300;

function usage(message: string): NetdeskError {
  return new NetdeskError('usage', message);
}

export function parseArguments(command: Command, words: Words): Invocation {
  const own = parametersOf(command);
  const options = optionsOf(command);
  const slots = own.filter(({ positional }) => positional);
  const given: Given = new Map();
  let text = '';
  let optionsEnded = false;
  for (let word = words.peek(); word !== undefined; word = words.peek()) {
    const [slot] = slots;
    if (command.reads === 'text' && !slot && words.opening()) {
      text = takeText(words, options, given);
    } else if (command.reads === 'list' && slot?.kind === 'list' && words.opening() === 'block') {
      text = takeText(words, options, given, true);
    } else if (slot && slot.key === command.innerCommand && given.has(slot) && !isLongOption(word, options)) {
      add(given, slot, words.next() ?? '');
    } else if (word === '--' && !optionsEnded) {
      optionsEnded = Boolean(words.next());
    } else if (!optionsEnded && takeOption(words, options, given, command.reads === 'text')) {
      // Taken.
    } else if (slot) {
      const value = slot.key === command.verbatim ? words.nextVerbatim() : words.next();
      if (value === undefined) break;
      add(given, slot, value);
      if (slot.kind !== 'list') slots.shift();
    } else if (command.reads === 'text') {
      text = takeText(words, optionsEnded ? [] : options, given);
    } else {
      const advice = command.tooManyAdvice ? ` ${command.tooManyAdvice}` : '';
      throw usage(`${quote(word)} is one argument too many for ${command.name}.${advice}`);
    }
  }
  return {
    values: Object.fromEntries(own.map((parameter) => [parameter.key, valueFor(parameter, given.get(parameter))])),
    output: outputOptions(given),
    files: given.get(FILE_PARAMETER) ?? [],
    encoding: valueFor(ENCODING_PARAMETER, given.get(ENCODING_PARAMETER)) as string | undefined,
    text,
    wantsHelp: given.has(HELP_PARAMETER),
  };
}

function add(given: Given, parameter: Parameter, value: string): void {
  const values = given.get(parameter);
  if (values) values.push(value);
  else given.set(parameter, [value]);
}

function isLongOption(word: string, options: readonly Parameter[]): boolean {
  const long = OPTION.exec(word)?.groups?.long?.toLowerCase();
  return options.some(({ name }) => name === long);
}

/** Takes the next word if it is an option. Where text may follow, `-x` that is no option is text. */
function takeOption(words: Words, options: readonly Parameter[], given: Given, textMayFollow: boolean): boolean {
  const word = words.peek() ?? '';
  const { long, assigned, letter, attached } = OPTION.exec(word)?.groups ?? {};
  if (!long && !letter) return false;
  const name = (long ?? word.slice(1)).toLowerCase();
  const byName = options.find((option) => option.name === name);
  const byLetter = options.find(
    ({ short, kind }) => letter && short === letter && (!attached || (kind === 'number' && /^\d/.test(attached))),
  );
  const option = byName ?? byLetter;
  if (!option && !long && (textMayFollow || /^-\d/.test(word))) return false;
  if (!option) {
    const guess = closest(
      name,
      options.map((known) => known.name),
    );
    throw usage(`There is no option ${quote(long ? `--${long}` : word)}${guess ? `. Did you mean --${guess}?` : '.'}`);
  }
  words.next();
  const inline = byName ? assigned : attached || undefined;
  if (option.kind === 'flag' && inline !== undefined) throw usage(`--${option.name} takes no value.`);
  const value = option.kind === 'flag' ? '' : (inline ?? (words.peek()?.startsWith('--') ? undefined : words.next()));
  if (value === undefined) throw usage(`--${option.name} needs a value.`);
  add(given, option, value);
  // In "--from fra, nyc" the next word belongs to the list, and is no host to ping.
  let last = value;
  while (option.kind === 'list' && last.endsWith(',') && /^\w/.test(words.peek() ?? '')) {
    last = words.next() ?? '';
    add(given, option, last);
  }
  return true;
}

/** Takes the rest as text, less any options after a closing fence, or at the end of a single line or of a list. */
function takeText(words: Words, options: readonly Parameter[], given: Given, isList = false): string {
  const text = words.rest();
  const afterFence = text.split('```').length > 2 ? text.lastIndexOf('```') + 3 : undefined;
  const trailerStart = afterFence ?? (!isList && text.trimEnd().includes('\n') ? text.length : 0);
  const from = Math.max(trailerStart, text.length - TRAILER_LENGTH);
  for (const { index } of text.slice(from).matchAll(afterFence ? ANY_OPTION_START : LONG_OPTION_START)) {
    const trailing = onlyOptions(wordsOf(text.slice(from + index)), options);
    if (!trailing) continue;
    for (const [option, values] of trailing) for (const value of values) add(given, option, value);
    return unfence(text.slice(0, from + index));
  }
  return unfence(text);
}

function onlyOptions(words: Words, options: readonly Parameter[]): Given | undefined {
  const given: Given = new Map();
  try {
    while (takeOption(words, options, given, true));
  } catch {
    return undefined;
  }
  return words.peek() === undefined ? given : undefined;
}

function valueFor({ kind, name, positional, choices }: Parameter, written: string[] | undefined): unknown {
  if (!written) return undefined;
  if (kind === 'flag') return true;
  const values = choices ? written.map((value) => value.toLowerCase()) : written;
  if (kind === 'list' && positional) return values;
  if (kind === 'list') return values.flatMap((value) => value.split(',').map((item) => item.trim())).filter(Boolean);
  const [value = '', ...more] = new Set(values);
  if (more.length > 0) throw usage(`--${name} is given twice, with different values.`);
  if (kind !== 'number') return value;
  if (DECIMAL.test(value)) return Number(value);
  throw usage(`${positional ? `The ${name}` : `--${name}`} must be a number, not ${quote(value)}.`);
}

function outputOptions(given: Given): OutputOptions {
  const [json, csv, fields, where = [], sort, countBy] = OUTPUT_PARAMETERS.map((parameter) =>
    parameter.key === 'where' ? given.get(parameter) : valueFor(parameter, given.get(parameter)),
  ) as [true?, true?, string[]?, string[]?, string[]?, string?];
  if (json && csv) throw usage('Give --json or --csv, not both.');
  if (fields?.length === 0) throw usage('--fields needs at least one field.');
  if (sort?.length === 0) throw usage('--sort needs at least one field.');
  return { format: json ? 'json' : csv ? 'csv' : 'text', fields, where, sort: sort?.map(readSortField), countBy };
}

function readSortField(text: string): SortField {
  // A phone may turn the minus into a dash.
  const field = text.replace(/^[-–−]/, '');
  return { field, isDescending: field !== text };
}

/** Checks the values with the command's schema, and words the first problem for the user. */
export function checkArguments(command: Command, values: Invocation['values']): Record<string, unknown> {
  const result = command.args.safeParse(values, { error: describeIssue });
  const [issue] = result.error?.issues ?? [];
  if (!issue) return result.data ?? {};
  const parameter = parametersOf(command).find(({ key }) => key === issue.path[0]);
  if (!parameter) throw usage(issue.message);
  const { key, name, positional, description } = parameter;
  if (values[key] === undefined)
    throw usage(`${command.name} needs ${description.replace(SENTENCE_CAPITAL, (first) => first.toLowerCase())}.`);
  const subject = positional ? `The ${name}` : `--${name}`;
  throw new NetdeskError(issue.code === 'too_big' ? 'limit' : 'usage', `${subject} ${issue.message}.`);
}

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const unit = 'origin' in issue && issue.origin === 'array' ? ' values' : '';
  const verb = unit ? 'may have' : 'must be';
  if (issue.code === 'too_big') return `${verb} at most ${formatCount(issue.maximum)}${unit}`;
  if (issue.code === 'too_small') return `${verb} at least ${formatCount(issue.minimum)}${unit}`;
  if (issue.code === 'invalid_type' && issue.expected === 'int') return 'must be a whole number';
  if (issue.code !== 'invalid_value') return undefined;
  return `must be ${listOf(issue.values.map(String), 'or')}, not ${quote(String(issue.input))}`;
}
