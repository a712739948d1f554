import type { Catalog } from '../../core/bot/command.js';
import { isCommandWord } from '../../core/bot/route.js';
import { isSmallTalk, unfence, wordsOf } from '../../core/bot/typed-line.js';
import { type Source, textSource } from '../../core/work/source.js';

export interface Addressed {
  readonly line: string;
  /** A paste that came before the mention, and that the command is meant for. */
  readonly preamble: readonly Source[];
}

/** Puts a message back together around the bot's mention. */
export function aroundMention(before: string, rest: string, catalog: Catalog): Addressed {
  const after = rest.replace(/^[:,](?=\s)/, '').replace(/^[^\S\n]+/, '');
  if (before.trim() === '') return { line: after, preamble: [] };
  const isCommand = isCommandWord(catalog, wordsOf(after).peek() ?? '');
  return isCommand
    ? { line: after, preamble: isSmallTalk(before) ? [] : pastedSources(before) }
    : { line: before + after, preamble: [] };
}

/** A message's text as input, if it has any. */
export function pastedSources(text: string): Source[] {
  return text.trim() ? [textSource(unfence(text))] : [];
}
