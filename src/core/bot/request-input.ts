import { NetdeskError } from '../errors.js';
import { rightsOf } from '../policy/roles.js';
import { listOf, quote } from '../words.js';
import type { SkippedSource } from '../work/screen.js';
import { type Source, textSource } from '../work/source.js';
import { type Invocation, parseArguments } from './arguments.js';
import type { Catalog, Command } from './command.js';
import { type Note, note } from './reply.js';
import type { Request } from './request.js';
import { route } from './route.js';
import { isSmallTalk } from './typed-line.js';

/** Reasons are long, so further skipped files are only named. */
const MAX_SKIP_REASONS = 2;

/** The text after the command, and the files. */
export function sourcesOf(request: Request, { text, files }: Invocation, command: Command | undefined): Source[] {
  const { sources = [], fallback, openFile, caller } = request;
  if (files.length > 0 && !openFile) {
    throw new NetdeskError('usage', '--file works only in a terminal. In chat, attach the file to the message.');
  }
  const isChat = rightsOf(caller).sharesProcess;
  // A pattern may well be meant for plain words.
  const isRemark = isChat && !command?.verbatim && (sources.length > 0 || fallback) && isSmallTalk(text);
  const typed = text.trim() && !isRemark ? [textSource(text, isChat ? 'the message' : 'the line')] : [];
  return [...typed, ...sources, ...files.flatMap((path) => openFile?.(path) ?? [])];
}

/** What an earlier request read, for a button that reads it again. */
export async function inputOf(catalog: Catalog, earlier: Request): Promise<readonly Source[]> {
  const { command, words } = await route(catalog, earlier);
  const sources = sourcesOf(earlier, parseArguments(command, words), command);
  return sources.length > 0 ? sources : ((await earlier.fallback?.()) ?? []);
}

export function skippedNotes(skipped: readonly SkippedSource[]): Note[] {
  const further = skipped.slice(MAX_SKIP_REASONS).map(({ name }) => quote(name));
  return [
    ...skipped.slice(0, MAX_SKIP_REASONS).map(({ error }) => note(`Skipped: ${error.message}`)),
    ...(further.length > 0 ? [note(`Also skipped: ${listOf(further)}.`)] : []),
  ];
}
