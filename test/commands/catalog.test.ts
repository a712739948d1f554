import { expect, test } from 'vitest';
import { catalog } from '../../src/commands/index.js';
import { loadCommands } from '../../src/core/bot/command.js';
import { applyOutput, mainTables } from '../../src/core/bot/output.js';
import { STRANGER, testBot } from '../support/bot.js';

/** These send nothing and show nothing of the operator's. A new command is for trusted callers until it is listed here. */
const OPEN_TO_ALL = 'inspect extract redact parse match pair subnet ip mask mac name check help'.split(' ');

const commands = await loadCommands(catalog);
const isOpen = ({ name }) => OPEN_TO_ALL.includes(name.split(' ')[0]);
const { ask } = testBot();

// With no arguments, a command whose guard is gone ends in a usage error, and still sends nothing.
test.each(commands.filter((command) => !isOpen(command)))('$name refuses an untrusted caller', async ({ name }) => {
  const { reply } = await ask(name, { caller: STRANGER });
  expect(reply.data.error).toEqual({ code: 'refused', message: expect.stringContaining(STRANGER.remedy) });
});

test.each(commands.filter(isOpen))('$name answers an untrusted caller', async ({ examples }) => {
  const { reply } = await ask(examples[0], { caller: STRANGER });
  expect(reply.data.error?.code).not.toBe('refused');
});

// These two apply the options while they read, and have tests of their own.
const shapedAfterwards = commands.filter((command) => isOpen(command) && !['parse', 'match'].includes(command.name));

test.each(shapedAfterwards)('the table options reach a JSON copy of a $name reply', async ({ examples }) => {
  const { reply } = await ask(examples[0]);
  const [main] = mainTables(reply).filter(({ rows }) => rows.length > 0);
  const [field] = Object.keys(main?.rows[0] ?? reply.data);
  const options = { format: 'json', where: [], fields: [field] } as const;
  const shaped = await applyOutput(JSON.parse(JSON.stringify(reply)), options);
  expect(shaped.data).toEqual(JSON.parse(JSON.stringify((await applyOutput(reply, options)).data)));
  if (main) expect(Object.keys(shaped.data[main.key][0])).toEqual([field]);
});
