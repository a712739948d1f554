import { createInterface } from 'node:readline';
import { type Command, loadCommands } from '../../core/bot/command.js';
import type { Dispatcher } from '../../core/bot/dispatcher.js';
import type { Request } from '../../core/bot/request.js';
import { plural } from '../../core/words.js';
import { type Source, textSource } from '../../core/work/source.js';
import { commandOf, complete } from './completion.js';
import { addToHistory } from './history.js';
import { LineEditor, type PromptEntry } from './line-editor.js';
import { runLine } from './run-line.js';

const PROMPT = 'netdesk> ';
const LEAVE = /^\s*(?:exit|quit)\s*$/i;
const SKIPPED = /^\s*(?:#|$)/;
/** Six words or more. */
const LONG_LINE = /^\s*(?:\S+\s+){5}\S/;
const LAST_LINE_IS_DOT = /(?<=^|\n)\.\n?$/;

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
  const editor = new LineEditor((line) => complete(commands, line));
  console.log('netdesk: type help for the commands, Tab to complete, Ctrl-D to leave.');
  for (let entry = await editor.next(PROMPT); entry; entry = await editor.next(PROMPT)) {
    const isTyped = entry.kind === 'line' && entry.pasted !== 'start';
    if (isTyped && LEAVE.test(entry.text)) break;
    if (isTyped && SKIPPED.test(entry.text)) continue;
    const command = commandOf(commands, entry.text);
    // Pasted text is never stored, so only the typed lines of commands that read no text are kept.
    if (entry.kind === 'line' && entry.pasted === 'nothing' && command && !command.reads)
      addToHistory(entry.text.trim());
    const running = new AbortController();
    const { signal } = running;
    editor.onInterrupt = (): void => running.abort();
    await runLine(dispatcher, { ...requestFor(entry, commands), signal, fallback: () => askForText(editor, signal) });
    editor.onInterrupt = undefined;
    if (entry.kind === 'line' && !isTyped && command)
      console.log('\nPasted text is never run. To run this line, press Up and Enter.');
    console.log();
  }
  if (editor.isOpen) editor.close();
  else console.log();
  return 0;
}

/** A paste is input, and never a command line: for the command that was typed before it, or else for `inspect`. */
function requestFor(entry: PromptEntry, commands: readonly Command[]): Pick<Request, 'line' | 'mode' | 'sources'> {
  if (entry.kind === 'paste' && commandOf(commands, entry.typed)?.reads) {
    return { line: entry.typed, sources: [pasteSource(entry.text)] };
  }
  if (entry.kind === 'paste') return { line: ['inspect'], sources: [pasteSource(entry.typed + entry.text)] };
  if (entry.pasted === 'start') return { line: ['inspect'], sources: [pasteSource(entry.text)] };
  // A terminal may not mark a paste. As in chat, a long line that is no command is then inspected.
  return { line: entry.text, mode: LONG_LINE.test(entry.text) ? 'addressed' : undefined };
}

/** For a command that reads text and was given none. */
async function askForText(editor: LineEditor, signal: AbortSignal): Promise<Source[]> {
  console.log('Paste the text. End it with a line that holds only a dot.');
  let text = '';
  for (let entry = await editor.next('', signal); entry; entry = await editor.next('', signal)) {
    const more = entry.kind === 'paste' ? entry.typed + entry.text : entry.text;
    const withoutDot = more.replace(LAST_LINE_IS_DOT, '');
    text += withoutDot === '' || withoutDot.endsWith('\n') ? withoutDot : `${withoutDot}\n`;
    if (withoutDot !== more) break;
    if (more === '') text += '\n';
    if (entry.kind === 'paste') console.log(`(${plural(more.trimEnd().split('\n').length, 'line')} pasted)`);
  }
  signal.throwIfAborted();
  return [pasteSource(text)];
}

function pasteSource(text: string): Source {
  return textSource(text, 'the paste');
}
