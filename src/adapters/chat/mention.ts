import type { Catalog } from '../../core/bot/command.js';
import { isCommandWord } from '../../core/bot/route.js';
import { isSmallTalk, unfence, wordsOf } from '../../core/bot/typed-line.js';
import { type Source, textSource } from '../../core/work/source.js';
import { readPrivacy } from './privacy.js';

// The colon of "@netdesk: dns example.com"
const MARK_AFTER_MENTION = /^[:,](?=\s)/;

export interface Addressed {
  readonly line: string;
  /** A paste that came before the mention, and that the command is meant for. */
  readonly preamble: readonly Source[];
}

/** Reads a message that is meant for the bot. `--private` counts on either side of the mention, if there is one. */
export function readAddressed(text: string, mention: RegExp, catalog: Catalog): Addressed & { isPrivate: boolean } {
  const { line, isPrivate } = readPrivacy(text);
  const found = mention.exec(line);
  if (!found) return { line, preamble: [], isPrivate };
  const after = readPrivacy(line.slice(found.index + found[0].length).replace(MARK_AFTER_MENTION, ''));
  return { ...aroundMention(line.slice(0, found.index), after.line, catalog), isPrivate: isPrivate || after.isPrivate };
}

/** Puts a message back together around the bot's mention. */
function aroundMention(before: string, rest: string, catalog: Catalog): Addressed {
  const after = rest.replace(/^[^\S\n]+/, '');
  if (before.trim() === '') return { line: after, preamble: [] };
  const isCommand = isCommandWord(catalog, wordsOf(after).peek() ?? '');
  return isCommand
    ? { line: after, preamble: isSmallTalk(before) ? [] : pastedSources(before) }
    : { line: readPrivacy(before + after).line, preamble: [] };
}

/** A message's text as input, if it has any. */
export function pastedSources(text: string): Source[] {
  return text.trim() ? [textSource(unfence(text))] : [];
}
