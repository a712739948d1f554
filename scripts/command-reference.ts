import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { catalog } from '../src/commands/index.js';
import { loadCommands } from '../src/core/bot/command.js';
import { type CommandHelp, describeCommand, describeParameter } from '../src/core/bot/help.js';
import {
  ENCODING_PARAMETER,
  FILE_PARAMETER,
  OUTPUT_PARAMETERS,
  PRIVATE_PARAMETER,
} from '../src/core/bot/parameters.js';

export const REFERENCE_FILE = fileURLToPath(new URL('../docs/commands.md', import.meta.url));

function prose(text: string): string {
  return text.replace(/[\\<*_|]/g, '\\$&');
}

function parameterTable(parameters: CommandHelp['parameters']): string[] {
  const rows = parameters.map(({ syntax, description }) => `| \`${syntax}\` | ${prose(description)} |`);
  return rows.length === 0 ? [] : [['| Argument | Meaning |', '|---|---|', ...rows].join('\n')];
}

function section({ name, summary, usage, parameters, details, examples }: CommandHelp): string[] {
  const explanation = prose([`${summary}.`, ...details].join(' '));
  return [
    `## ${name}`,
    `\`${usage}\``,
    explanation,
    ...parameterTable(parameters),
    ['```', ...examples, '```'].join('\n'),
  ];
}

export async function commandReference(): Promise<string> {
  const commands = (await loadCommands(catalog)).map(describeCommand);
  const blocks = [
    '# Commands',
    '<!-- Generated from the command objects by `npm run docs`. -->',
    commands.map(({ name }) => `[${name}](#${name.replace(' ', '-')})`).join(' · '),
    '[Asking and reading](chat.md) explains command lines, input and exit codes. These options work throughout:',
    ...parameterTable(
      [...OUTPUT_PARAMETERS, PRIVATE_PARAMETER, FILE_PARAMETER, ENCODING_PARAMETER].map(describeParameter),
    ),
    ...commands.flatMap(section),
  ];
  return `${blocks.join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE_FILE, await commandReference());
