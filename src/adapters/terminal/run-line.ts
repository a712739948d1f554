import { statSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Dispatcher } from '../../core/bot/dispatcher.js';
import { exitCodeOf } from '../../core/bot/reply.js';
import type { Request } from '../../core/bot/request.js';
import { Screen } from './screen.js';
import { fileSource, standardInput } from './sources.js';

/** Runs one command line, shows the reply and gives the exit code. */
export async function runLine(
  dispatcher: Dispatcher,
  request: Pick<Request, 'line' | 'mode' | 'sources' | 'signal' | 'fallback'>,
): Promise<number> {
  const screen = new Screen();
  const reply = await dispatcher.handle({
    ...request,
    caller: { platform: 'terminal', userId: 'operator', role: 'operator' },
    openFile: fileSource,
    onProgress: (progress) => screen.progress(progress),
    stream: (chunk) => screen.write(chunk),
    printLine: (text, to) => screen.printLine(text, to),
  });
  if (!reply) return 2;
  await screen.show(reply);
  return exitCodeOf(reply);
}

/** `netdesk <command> …`. The first Ctrl-C shows what there is so far; the second ends the process. */
export async function runArguments(dispatcher: Dispatcher, argv: readonly string[]): Promise<number> {
  const interrupt = new AbortController();
  process.once('SIGINT', () => interrupt.abort());
  const fallback: Request['fallback'] = async () => (isatty(0) ? [] : [standardInput()]);
  const exitCode = await runLine(dispatcher, { line: argv, signal: interrupt.signal, fallback });
  const path = exitCode === 0 ? undefined : await fileTakenForText(dispatcher, argv);
  if (path) process.stderr.write(`To read the file of that name, write --file ${path}\n`);
  return exitCode;
}

async function fileTakenForText({ catalog }: Dispatcher, argv: readonly string[]): Promise<string | undefined> {
  const command = (await catalog.get(argv[0] ?? '')?.())?.command;
  if (!command?.reads || argv.some((word) => word.startsWith('--file'))) return undefined;
  return argv.slice(1).find((word) => /^[\w./-]{1,200}$/.test(word) && isFile(word));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
