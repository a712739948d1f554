import type { Command } from '../../core/bot/command.js';
import { commonParametersOf, FILE_PARAMETER, parametersOf } from '../../core/bot/parameters.js';
import { commandNameOf } from '../../core/bot/tools/names.js';

/** The command that a line begins with, or that its tool stands for. A subcommand wins over its parent. */
export function commandOf(commands: readonly Command[], line: string): Command | undefined {
  const [first = '', ...rest] = line.trim().split(/\s+/);
  const start = `${[commandNameOf(first), ...rest].join(' ')} `;
  return commands.findLast(({ name }) => start.startsWith(`${name} `));
}

/** Completes commands, subcommands, options and their choices, in the form that readline takes. */
export function complete(commands: readonly Command[], line: string): [matches: string[], word: string] {
  const before = line.trimStart().split(/\s+/);
  const word = before.pop() ?? '';
  const matches = candidates(commands, before, word).filter((candidate) => candidate.startsWith(word));
  return [[...new Set(matches)].map((match) => `${match} `), word];
}

function candidates(commands: readonly Command[], before: readonly string[], word: string): readonly string[] {
  const command = commandOf(commands, before.join(' '));
  const parameters = command
    ? [...parametersOf(command), ...commonParametersOf(command), ...(command.reads ? [FILE_PARAMETER] : [])]
    : [];
  const options = parameters.filter(({ positional }) => !positional);
  if (word.startsWith('-')) return options.map(({ name }) => `--${name}`);
  const choices = options.find(({ name }) => `--${name}` === before.at(-1))?.choices;
  const typed = before[0] === 'help' ? before.slice(1) : before;
  const names = commands
    .map(({ name }) => name.split(' '))
    .filter((words) => typed.every((one, index) => one === words[index]));
  return choices ?? names.flatMap((words) => words[typed.length] ?? []);
}
