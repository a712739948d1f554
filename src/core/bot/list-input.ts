import { NetdeskError } from '../errors.js';
import { RIGHTS, rightsOf } from '../policy/roles.js';
import { formatCount, MEGABYTE } from '../words.js';
import type { Context } from './command.js';

const BYTES_PER_VALUE = 64;

export const LIST_LIMITS = `A list may be typed, with commas, spaces or line breaks, or come from a file. It may have ${formatCount(RIGHTS.trusted.maxListValues)} values in chat and ${formatCount(RIGHTS.operator.maxListValues)} in a terminal.`;

function limitOf({ caller }: Context): number {
  return rightsOf(caller).maxListValues;
}

/** The part of a list that comes from files. Standard input or the message replied to counts only if none was typed. */
export async function readList(context: Context, isTyped: boolean): Promise<string> {
  if (isTyped && !context.input.isGiven) return '';
  return context.input.text(Math.floor((limitOf(context) * BYTES_PER_VALUE) / MEGABYTE) * MEGABYTE, isTyped);
}

export function checkListLength(context: Context, length: number): void {
  if (length === 0) throw new NetdeskError('usage', 'The list is empty.');
  if (length <= limitOf(context)) return;
  throw new NetdeskError('limit', `The list is longer than the limit of ${formatCount(limitOf(context))} values.`);
}
