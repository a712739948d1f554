import * as z from 'zod';
import {
  type Catalog,
  type CommandGroup,
  type Context,
  defineCatalog,
  defineCommand,
  loadCommands,
} from '../core/bot/command.js';
import { type CommandHelp, describeCommand } from '../core/bot/help.js';
import { button, type Facts, facts, type Note, note, type Part, picture, type Reply } from '../core/bot/reply.js';
import { unknownCommand } from '../core/bot/route.js';
import { commandNameOf } from '../core/bot/tools/names.js';
import type { Platform } from '../core/policy/roles.js';

export const command = defineCommand({
  name: 'help',
  summary: 'List the commands, or explain one',
  examples: ['help dns', 'help subnet split', 'help network', 'help'],
  args: z.object({
    command: z.array(z.string()).default([]).describe('The command or the group to explain'),
    short: z.boolean().optional().describe('Give only a few examples to start with'),
  }),
  positionals: ['command'],
  run({ command: words, short }, context): Reply | Promise<Reply> {
    if (short) return pointer(context);
    const name = commandNameOf(words.join(' ').toLowerCase());
    const group = context.catalog.groups.find(({ topic }) => topic === name);
    if (group) return explainGroup(group, context);
    return name === '' ? overview(context) : explainCommand(name, context);
  },
});

/** The answer to a greeting, and to words with nothing in them to read. */
function pointer({ caller }: Context): Reply {
  const examples = ['is example.com down?', 'dig example.com mx', 'ping example.com:443', 'subnet 192.0.2.0/26'];
  return {
    title: 'I test networks, calculate subnets and read logs',
    parts: [picture(examples.join('\n')), note('Ask like that, or paste a log. help lists all the commands.')],
    buttons: caller.platform === 'terminal' ? [] : [button('All commands', 'help')],
    data: { examples },
  };
}

/** Chat gets the names alone, so that the list fits one message however many commands there are. */
async function overview(context: Context): Promise<Reply> {
  const { catalog, caller } = context;
  const commands = (await loadCommands(catalog)).map(describeCommand);
  const inChat = caller.platform !== 'terminal';
  const groupParts = (group: CommandGroup): Part[] =>
    inChat
      ? [note(`${group.title}: ${mainNames(group).join(', ')}.`)]
      : [note(`${group.title}:`), summariesOf(group, commands)];
  return {
    title: 'netdesk commands',
    parts: [
      ...catalog.groups.flatMap(groupParts),
      ...catalog.groups.flatMap(mainNames).map((name) => subcommandsNote(catalog, name)),
      note('dig, nslookup, traceroute, tracert, mtr, fping, ipcalc, curl and nc -z work with their usual options.'),
      note(howToAsk(context)),
      note('Every command takes --json, and every table --csv, --fields, --where, --sort and --count-by.'),
      inChat && note('With --private, only you see the answer.'),
      note('help <command> gives the options and examples.'),
    ],
    buttons: inChat ? catalog.groups.map(({ title, topic }) => button(title, 'help', topic)) : [],
    data: { commands },
  };
}

async function explainGroup(group: CommandGroup, { catalog }: Context): Promise<Reply> {
  const commands = (await loadCommands(defineCatalog([group]))).map(describeCommand);
  return {
    title: group.title,
    parts: [
      summariesOf(group, commands),
      ...mainNames(group).map((name) => subcommandsNote(catalog, name)),
      note('help <command> gives the options and examples.'),
    ],
    data: { commands },
  };
}

function mainNames({ commands }: CommandGroup): string[] {
  return Object.keys(commands).filter((name) => !name.includes(' '));
}

function summariesOf(group: CommandGroup, commands: readonly CommandHelp[]): Facts {
  const shown = commands.filter(({ name }) => mainNames(group).includes(name));
  return facts(Object.fromEntries(shown.map(({ name, summary }) => [name, summary])));
}

function subcommandsNote(catalog: Catalog, parent: string): Note | undefined {
  const names = [...catalog.keys()].filter((name) => name.startsWith(`${parent} `));
  return names.length > 0 ? note(`Also: ${parent} ${names.map((name) => name.split(' ')[1]).join(', ')}.`) : undefined;
}

function howToAsk({ caller, services }: Context): string {
  const paste = 'A paste with no command is inspected.';
  const ways: Partial<Record<Platform, string>> = {
    slack: `Type /net dns example.com, mention me, or send me a direct message. ${paste}`,
    discord: `Type ${services.settings.DISCORD_PREFIX}dns example.com, use a slash command, mention me, or send me a direct message. ${paste}`,
    terminal:
      'Text comes from standard input or --file. With no command, netdesk serves Slack and Discord, or with no tokens opens a prompt. Also: netdesk doctor, netdesk manifest, netdesk site, netdesk --version.',
  };
  return ways[caller.platform] ?? paste;
}

async function explainCommand(name: string, { catalog }: Context): Promise<Reply> {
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
