import { NetdeskError } from '../errors.js';
import { formatCount, MEGABYTE } from '../words.js';
import type { Context } from './command.js';

// Lists are worked on the main thread, which in chat must stay free for other people's requests.
const MAX_IN_CHAT = 100_000;
const MAX_IN_TERMINAL = 1_000_000;
const BYTES_PER_VALUE = 64;

export const LIST_LIMITS = `A list may be typed, with commas, spaces or line breaks, or come from a file. It may have ${formatCount(MAX_IN_CHAT)} values in chat and ${formatCount(MAX_IN_TERMINAL)} in a terminal.`;

function limitOf({ caller }: Context): number {
  return caller.platform === 'terminal' ? MAX_IN_TERMINAL : MAX_IN_CHAT;
}

/** The part of a list that comes from files. Standard input or the message replied to counts only if none was typed. */
export async function readList(context: Context, isTyped: boolean): Promise<string> {
  if (isTyped && !context.input.isGiven) return '';
  return context.input.text(Math.floor((limitOf(context) * BYTES_PER_VALUE) / MEGABYTE) * MEGABYTE);
}

export function checkListLength(context: Context, length: number): void {
  if (length === 0) throw new NetdeskError('usage', 'The list is empty.');
  if (length <= limitOf(context)) return;
  throw new NetdeskError('limit', `The list is longer than the limit of ${formatCount(limitOf(context))} values.`);
}
