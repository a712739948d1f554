import * as z from 'zod';
import { type Catalog, type Command, defineCatalog, defineCommand, loadCommands } from '../../core/bot/command.js';
import { Dispatcher } from '../../core/bot/dispatcher.js';
import type { Reply } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { Services } from '../../core/services.js';
import { loadSettings, parseSettings } from '../../core/settings.js';
import { manifestOf } from '../slack/manifest.js';
import { runLine } from './run-line.js';
import { reportProblems } from './screen.js';

/** Commands for the operator alone. They are in no chat catalog, and they read the settings themselves. */
function toolsFor(catalog: Catalog): Command[] {
  return [
    defineCommand({
      name: 'doctor',
      summary: 'Check settings, tokens, Redis, resolvers and ICMP rights, and say how to correct each',
      examples: ['doctor'],
      args: z.object({}),
      run: async (_, { signal }): Promise<Reply> => (await import('../ops/doctor.js')).doctorReply(signal),
    }),
    defineCommand({
      name: 'site',
      summary: 'Run the worker of the site that NETDESK_SITE names, until it is stopped',
      examples: ['site'],
      args: z.object({}),
      run(): Reply {
        // A bare `netdesk site` never comes here: the binary starts the worker.
        throw new NetdeskError('usage', 'site takes no options. Its settings come from the environment.');
      },
    }),
    defineCommand({
      name: 'manifest',
      summary: 'Print the Slack app manifest',
      examples: ['manifest --url https://netdesk.example.com', 'manifest'],
      args: z.object({
        url: z
          .url({ protocol: /^https$/, error: 'must be an https:// URL' })
          .optional()
          .describe("The bot's public address, for HTTP in place of Socket Mode"),
      }),
      async run({ url }): Promise<Reply> {
        const data = manifestOf(await loadCommands(catalog), loadSettings(), url);
        const chunks = [Buffer.from(`${JSON.stringify(data, null, 2)}\n`)];
        return { title: 'Slack app manifest', parts: [], data, document: { name: 'manifest.json', chunks } };
      },
    }),
  ];
}

export function runTool(argv: readonly string[], catalog: Catalog): Promise<number> {
  const tools = toolsFor(catalog).map((command) => [command.name, async () => ({ command })] as const);
  const services = new Services(parseSettings({}));
  reportProblems(services);
  const setup = { topic: 'setup', title: 'Set up the bot', commands: Object.fromEntries(tools) };
  return runLine(new Dispatcher(defineCatalog([...catalog.groups, setup]), services), { line: argv });
}
