import { createInterface, type Interface } from 'node:readline';
import { loadCommands } from '../../core/bot/command.js';
import type { Dispatcher } from '../../core/bot/dispatcher.js';
import { type Source, textSource } from '../../core/work/source.js';
import { commandOf, complete } from './completion.js';
import { addToHistory, HISTORY_SIZE, loadHistory } from './history.js';
import { runLine } from './run-line.js';

const PROMPT = 'netdesk> ';
const LEAVE = /^\s*(?:exit|quit)\s*$/i;
const SKIPPED = /^\s*(?:#|$)/;

/** Reads one command a line, from a person or a pipe, and gives the exit code. */
export function runPrompt(dispatcher: Dispatcher): Promise<number> {
  return process.stdin.isTTY && process.stdout.isTTY ? converse(dispatcher) : runScript(dispatcher);
}

/** Like a shell, it ends with the last command's exit code. No input at all means a service that was started with no token. */
async function runScript(dispatcher: Dispatcher): Promise<number> {
  let exitCode: number | undefined;
  for await (const line of createInterface({ input: process.stdin })) {
    exitCode ??= 0;
    if (LEAVE.test(line)) return exitCode;
    if (!SKIPPED.test(line)) exitCode = await runLine(dispatcher, { line });
  }
  if (exitCode === undefined)
    console.error('There was no command on standard input, and no SLACK_BOT_TOKEN or DISCORD_TOKEN to serve.');
  return exitCode ?? 2;
}

async function converse(dispatcher: Dispatcher): Promise<number> {
  const commands = await loadCommands(dispatcher.catalog);
  const { stdin: input, stdout: output } = process;
  const completer = (line: string): [string[], string] => complete(commands, line);
  const readline = createInterface({
    input,
    output,
    completer,
    prompt: PROMPT,
    history: loadHistory(),
    historySize: HISTORY_SIZE,
  });
  const lines = readline[Symbol.asyncIterator]();
  let running: AbortController | undefined;
  let isOpen = true;
  readline.on('close', () => {
    isOpen = false;
  });
  readline.on('SIGINT', () => (running ? running.abort() : clearOrClose(readline)));

  const readPaste = async (signal: AbortSignal): Promise<Source[]> => {
    console.log('Paste the text. End it with a line that holds only a dot.');
    signal.addEventListener('abort', () => isOpen && readline.write('\n.\n'));
    readline.setPrompt('');
    const pasted: string[] = [];
    for (let next = await lines.next(); !next.done && next.value !== '.'; next = await lines.next())
      pasted.push(next.value);
    readline.setPrompt(PROMPT);
    signal.throwIfAborted();
    return [textSource(pasted.join('\n'), 'the paste')];
  };

  console.log('netdesk: type help for the commands, Tab to complete, Ctrl-D to leave.');
  while (isOpen) {
    readline.prompt();
    const { done, value: line } = await lines.next();
    if (done || LEAVE.test(line)) break;
    if (SKIPPED.test(line)) continue;
    // Pasted text is never stored, so only the lines of commands that read none are kept.
    const command = commandOf(commands, line);
    if (command && !command.reads) addToHistory(line.trim());
    running = new AbortController();
    const { signal } = running;
    await runLine(dispatcher, { line, signal, fallback: () => readPaste(signal) });
    running = undefined;
    console.log();
  }
  if (isOpen) readline.close();
  else console.log();
  return 0;
}

/** Ctrl-C drops what was typed, and on an empty line it leaves. */
function clearOrClose(readline: Interface): void {
  if (readline.line === '') readline.close();
  else for (const name of ['e', 'u']) readline.write(null, { ctrl: true, name });
}
