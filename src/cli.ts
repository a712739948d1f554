#!/usr/bin/env node
import { runArguments } from './adapters/terminal/run-line.js';
import { endOnClosedOutput, Screen } from './adapters/terminal/screen.js';
import { catalog } from './commands/index.js';
import { Dispatcher, errorReply } from './core/bot/dispatcher.js';
import { NetdeskError } from './core/errors.js';
import { Services } from './core/services.js';
import { loadSettings } from './core/settings.js';

const argv = process.argv.slice(2);
endOnClosedOutput();
try {
  const services = new Services(loadSettings());
  services.events.on('fault', ({ error }) => console.error(error));
  process.exitCode = await runArguments(new Dispatcher(catalog, services), argv);
  await services.close();
} catch (error) {
  if (!(error instanceof NetdeskError)) throw error;
  await new Screen().show(errorReply(error, argv.includes('--json') ? 'json' : 'text'));
  process.exitCode = 2;
}
