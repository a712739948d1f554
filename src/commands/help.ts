import * as z from 'zod';
import { type Catalog, type Context, defineCommand, loadCommands } from '../core/bot/command.js';
import { describeCommand } from '../core/bot/help.js';
import { facts, type Note, note, picture, type Reply } from '../core/bot/reply.js';
import { unknownCommand } from '../core/bot/route.js';

export const command = defineCommand({
  name: 'help',
  summary: 'List the commands, or explain one',
  examples: ['help dns', 'help subnet split', 'help'],
  args: z.object({ command: z.array(z.string()).default([]).describe('The command to explain') }),
  positionals: ['command'],
  run({ command: words }, context): Promise<Reply> {
    return words.length === 0 ? overview(context) : explain(words.join(' ').toLowerCase(), context);
  },
});

async function overview(context: Context): Promise<Reply> {
  const commands = (await loadCommands(context.catalog)).map(describeCommand);
  const main = commands.filter(({ name }) => !name.includes(' '));
  return {
    title: 'netdesk commands',
    parts: [
      facts(Object.fromEntries(main.map(({ name, summary }) => [name, summary]))),
      ...main.map(({ name }) => subcommandsNote(context.catalog, name)),
      note(howToAsk(context)),
      note(
        'Every command takes --json, and every table --csv, --fields a,b, --where field=value and --count-by field.',
      ),
      note('help <command> gives the options and examples.'),
    ],
    data: { commands },
  };
}

function subcommandsNote(catalog: Catalog, parent: string): Note | undefined {
  const names = [...catalog.keys()].filter((name) => name.startsWith(`${parent} `));
  return names.length > 0 ? note(`Also: ${parent} ${names.map((name) => name.split(' ')[1]).join(', ')}.`) : undefined;
}

function howToAsk({ caller, services }: Context): string {
  const paste = 'A paste with no command is inspected.';
  return {
    slack: `Type /net dns example.com, mention me, or send me a direct message. ${paste}`,
    discord: `Type ${services.settings.DISCORD_PREFIX}dns example.com, use a slash command, mention me, or send me a direct message. ${paste}`,
    terminal:
      'Text comes from standard input or --file. A bare netdesk serves Slack and Discord, or with no tokens opens a prompt. Also: netdesk doctor, netdesk manifest, netdesk --version.',
  }[caller.platform];
}

async function explain(name: string, { catalog }: Context): Promise<Reply> {
  const load = catalog.get(name);
  if (!load) throw unknownCommand(catalog, name);
  const help = describeCommand((await load()).command);
  return {
    title: help.summary,
    parts: [
      picture(help.usage),
      help.parameters.length > 0 &&
        facts(Object.fromEntries(help.parameters.map(({ syntax, description }) => [syntax, description]))),
      picture(['Examples:', ...help.examples].join('\n  ')),
      ...help.details.map(note),
      subcommandsNote(catalog, name),
    ],
    data: help,
  };
}
