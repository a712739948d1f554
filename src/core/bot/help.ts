import { listOf } from '../words.js';
import type { Command } from './command.js';
import { type Parameter, parametersOf, syntaxOf, usageOf } from './parameters.js';

/** A command as `help` and the command reference describe it. */
export type CommandHelp = {
  name: string;
  summary: string;
  usage: string;
  parameters: { syntax: string; description: string }[];
  details: string[];
  examples: readonly string[];
};

export function describeCommand(command: Command): CommandHelp {
  const { name, summary, examples, details = [], trusted } = command;
  return {
    name,
    summary,
    usage: `${name} ${usageOf(command)}`.trim(),
    parameters: parametersOf(command).map(describeParameter),
    details: [...details, ...(trusted ? ['Only for trusted callers.'] : [])],
    examples,
  };
}

export function describeParameter(parameter: Parameter): CommandHelp['parameters'][number] {
  const { description, choices, kind } = parameter;
  const hasDefault = parameter.default !== undefined && (kind === 'number' || kind === 'text');
  const choice = choices ? `: ${listOf(choices, 'or')}` : '';
  return {
    syntax: syntaxOf(parameter),
    description: `${description}${choice}${hasDefault ? ` (default ${parameter.default})` : ''}`,
  };
}
