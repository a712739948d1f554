import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOptionChoice,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type ChatInputCommandInteraction,
  type RESTPutAPIApplicationCommandsJSONBody,
} from 'discord.js';
import type { Command } from '../../core/bot/command.js';
import { describeParameter } from '../../core/bot/help.js';
import { commonParametersOf, type Parameter, PRIVATE_PARAMETER, parametersOf } from '../../core/bot/parameters.js';
import { allWords, wordsOf } from '../../core/bot/typed-line.js';
import { shorten } from '../../core/words.js';
import { restoreAddresses } from './emoji.js';

const MENU_ENTRY = 'Inspect';
export const TEXT_OPTION = 'text';
export const FILE_OPTION = 'file';
const MORE_OPTION = 'more-options';

// One command past a limit makes Discord refuse all of them.
const MAX_DESCRIPTION = 100;
const MAX_OPTIONS = 25;
const MAX_CHOICES = 25;
const MAX_CHOICE_LENGTH = 100;

const TEXT = {
  type: ApplicationCommandOptionType.String,
  name: TEXT_OPTION,
  description: 'The text, on one line. Leave it out to paste several lines',
} as const;
const FILE = {
  type: ApplicationCommandOptionType.Attachment,
  name: FILE_OPTION,
  description: 'A file to read',
} as const;

/** A command with subcommands could take no argument itself, so `subnet split` is `/subnet-split`. */
export function slashNameOf({ name }: Command): string {
  return name.replace(' ', '-');
}

export function definitionsOf(commands: readonly Command[]): RESTPutAPIApplicationCommandsJSONBody {
  const slash = commands.map((command) => ({
    name: slashNameOf(command),
    description: shorten(command.summary, MAX_DESCRIPTION),
    options: optionsOf(command),
  }));
  return [...slash, { type: ApplicationCommandType.Message, name: MENU_ENTRY }];
}

/** What a slash command takes besides the command's own parameters. */
function sharedParametersOf(command: Command): Parameter[] {
  return [...commonParametersOf(command), ...(command.privateAsSlash ? [] : [PRIVATE_PARAMETER])];
}

function optionsOf(command: Command): APIApplicationCommandBasicOption[] {
  const parameters = parametersOf(command);
  const isFirst = ({ positional, required }: Parameter): boolean => positional || required;
  const own = [
    ...parameters
      .filter(isFirst)
      .sort((a, b) => Number(b.required) - Number(a.required))
      .map(optionOf),
    ...(command.reads === 'text' ? [TEXT] : []),
    ...(command.reads ? [FILE] : []),
    ...parameters.filter((parameter) => !isFirst(parameter)).map(optionOf),
  ];
  const shared = sharedParametersOf(command).map(optionOf);
  if (own.length + shared.length <= MAX_OPTIONS) return [...own, ...shared];
  const leftOver = own.splice(MAX_OPTIONS - shared.length - 1).map(({ name }) => `--${name}`);
  const description = shorten(`As on a command line: ${leftOver.join(' ')}`, MAX_DESCRIPTION);
  return [...own, { type: ApplicationCommandOptionType.String, name: MORE_OPTION, description }, ...shared];
}

function optionOf(parameter: Parameter): APIApplicationCommandBasicOption {
  const { name, kind, required, choices } = parameter;
  const description = shorten(
    choices ? parameter.description : describeParameter(parameter).description,
    MAX_DESCRIPTION,
  );
  if (kind === 'flag') return { type: ApplicationCommandOptionType.Boolean, name, description };
  if (kind === 'number') return { type: ApplicationCommandOptionType.Number, name, description, required };
  const text = { type: ApplicationCommandOptionType.String, name, description, required } as const;
  if (!choices) return text;
  // Discord's fixed picker takes one choice of at most 25.
  if (kind === 'list' || choices.length > MAX_CHOICES) return { ...text, autocomplete: true };
  return { ...text, choices: choices.map(choiceOf) };
}

function choiceOf(value: string): APIApplicationCommandOptionChoice<string> {
  return { name: value, value };
}

/** The choices that hold what has been typed, those that begin with it first. In a list, the last item is completed. */
export function suggestionsFor(
  command: Command,
  option: string,
  typed: string,
): APIApplicationCommandOptionChoice<string>[] {
  const parameter = [...parametersOf(command), ...sharedParametersOf(command)].find(({ name }) => name === option);
  const start = parameter?.kind === 'list' ? Math.max(typed.lastIndexOf(','), typed.lastIndexOf(' ')) + 1 : 0;
  const word = typed.slice(start).trim().toLowerCase();
  const positionIn = (choice: string): number => choice.toLowerCase().indexOf(word);
  return (parameter?.choices ?? [])
    .filter((choice) => positionIn(choice) >= 0)
    .sort((a, b) => positionIn(a) - positionIn(b))
    .map((choice) => typed.slice(0, start) + choice)
    .filter((value) => value.length <= MAX_CHOICE_LENGTH)
    .slice(0, MAX_CHOICES)
    .map(choiceOf);
}

/** The command line that a filled-in slash command stands for. */
export function argvOf(command: Command, { options }: ChatInputCommandInteraction): string[] {
  const words: string[] = [];
  const flags = allWords(wordsOf(restoreAddresses(options.getString(MORE_OPTION) ?? '')));
  const verbatim: string[] = [];
  for (const { key, name, positional } of [...parametersOf(command), ...sharedParametersOf(command)]) {
    const value = options.get(name)?.value;
    if (value === undefined || value === false) continue;
    const text = restoreAddresses(String(value));
    if (key === command.verbatim) verbatim.push('--', text);
    else if (positional) words.push(...allWords(wordsOf(text)));
    else flags.push(value === true ? `--${name}` : `--${name}=${text}`);
  }
  return [...command.name.split(' '), ...words, ...flags, ...verbatim];
}
