import {
  type APIApplicationCommandBasicOption,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type ChatInputCommandInteraction,
  type RESTPutAPIApplicationCommandsJSONBody,
} from 'discord.js';
import type { Command } from '../../core/bot/command.js';
import { describeParameter } from '../../core/bot/help.js';
import { commonParametersOf, type Parameter, parametersOf } from '../../core/bot/parameters.js';
import { wordsOf } from '../../core/bot/typed-line.js';
import { shorten } from '../../core/words.js';

const MENU_ENTRY = 'Inspect';
export const TEXT_OPTION = 'text';
export const FILE_OPTION = 'file';

const MAX_DESCRIPTION = 100;

/** A command with subcommands could take no argument itself, so `subnet split` is `/subnet-split`. */
export function slashNameOf({ name }: Command): string {
  return name.replace(' ', '-');
}

export function definitionsOf(commands: readonly Command[]): RESTPutAPIApplicationCommandsJSONBody {
  const slash = commands.map((command) => ({
    name: slashNameOf(command),
    description: command.summary,
    options: optionsOf(command),
  }));
  return [...slash, { type: ApplicationCommandType.Message, name: MENU_ENTRY }];
}

function optionsOf(command: Command): APIApplicationCommandBasicOption[] {
  const own = parametersOf(command);
  const text = {
    type: ApplicationCommandOptionType.String,
    name: TEXT_OPTION,
    description: 'The text, on one line',
  } as const;
  const file = {
    type: ApplicationCommandOptionType.Attachment,
    name: FILE_OPTION,
    description: 'A file to read',
  } as const;
  return [
    ...own.filter(({ positional }) => positional).map(optionOf),
    ...(command.reads === 'text' ? [text] : []),
    ...(command.reads ? [file] : []),
    ...[...own.filter(({ positional }) => !positional), ...commonParametersOf(command)].map(optionOf),
  ];
}

function optionOf(parameter: Parameter): APIApplicationCommandBasicOption {
  const { name, kind, required } = parameter;
  // A list takes several of its choices, which Discord's picker cannot.
  const choices = kind === 'text' ? parameter.choices?.map((value) => ({ name: value, value })) : undefined;
  const description = shorten(
    choices ? parameter.description : describeParameter(parameter).description,
    MAX_DESCRIPTION,
  );
  if (kind === 'flag') return { type: ApplicationCommandOptionType.Boolean, name, description };
  if (kind === 'number') return { type: ApplicationCommandOptionType.Number, name, description, required };
  return { type: ApplicationCommandOptionType.String, name, description, required, choices };
}

/** The command line that a filled-in slash command stands for. */
export function argvOf(command: Command, { options }: ChatInputCommandInteraction): string[] {
  const words: string[] = [];
  const flags: string[] = [];
  const verbatim: string[] = [];
  for (const { key, name, positional } of [...parametersOf(command), ...commonParametersOf(command)]) {
    const value = options.get(name)?.value;
    if (value === undefined || value === false) continue;
    if (key === command.verbatim) verbatim.push('--', String(value));
    else if (positional) words.push(...split(String(value)));
    else flags.push(value === true ? `--${name}` : `--${name}=${value}`);
  }
  return [...command.name.split(' '), ...words, ...flags, ...verbatim];
}

function* split(text: string): Generator<string> {
  const words = wordsOf(text);
  for (let word = words.next(); word !== undefined; word = words.next()) yield word;
}
