#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { runArguments } from './adapters/terminal/run-line.js';
import { endOnClosedOutput, reportProblems, Screen } from './adapters/terminal/screen.js';
import { catalog } from './commands/index.js';
import { Dispatcher, errorReply } from './core/bot/dispatcher.js';
import { NetdeskError } from './core/errors.js';
import { Services } from './core/services.js';
import { loadSettings, type Settings } from './core/settings.js';

/** Each branch loads only what it needs, so that `netdesk subnet …` starts quickly. */
async function run(argv: readonly string[]): Promise<number> {
  const [first, second] = argv;
  if (first === '--version' || first === '-V') {
    console.log(JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version);
    return 0;
  }
  const isSite = first === 'site' && second === undefined;
  if (!isSite && ['doctor', 'manifest', 'site'].includes((first === 'help' ? second : first) ?? '')) {
    return (await import('./adapters/terminal/tools.js')).runTool(argv, catalog);
  }

  const warnings: string[] = [];
  const settings = loadSettings((warning) => warnings.push(warning));
  const services = new Services(isSite ? settingsOfSite(settings) : settings);
  const dispatcher = new Dispatcher(catalog, services);
  const { SLACK_BOT_TOKEN, DISCORD_TOKEN } = services.settings;
  try {
    if (isSite || (first === undefined && (SLACK_BOT_TOKEN || DISCORD_TOKEN)))
      return await (await import('./main.js')).serve(dispatcher, services, warnings);
    reportProblems(services);
    for (const warning of warnings) services.events.emit('warning', warning);
    if (first === undefined) return await (await import('./adapters/terminal/prompt.js')).runPrompt(dispatcher);
    return await runArguments(dispatcher, argv);
  } finally {
    await services.close();
  }
}

/** A site serves no chat platform, even where it shares a bot's settings file. */
function settingsOfSite(settings: Settings): Settings {
  if (!settings.NETDESK_SITE)
    throw new NetdeskError('settings', 'netdesk site needs NETDESK_SITE, the name of this site, and REDIS_URL.');
  return { ...settings, SLACK_BOT_TOKEN: undefined, DISCORD_TOKEN: undefined };
}

endOnClosedOutput();
const typed = process.argv.slice(2);
// `netdesk --json subnet …` is a habit from other tools.
const argv = /^--(?:json|csv)$/.test(typed[0] ?? '') ? [...typed.slice(1), ...typed.slice(0, 1)] : typed;
const exitCode = await run(argv).catch(async (error) => {
  if (!(error instanceof NetdeskError)) throw error;
  await new Screen().show(await errorReply(error, argv.includes('--json') ? 'json' : 'text'));
  return 2;
});
// An SDK's timer or an unread pipe must not keep the process alive, but what it has written must get out first.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit(exitCode);
