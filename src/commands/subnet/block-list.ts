import * as z from 'zod';
import type { Block } from '../../core/address/block.js';
import { joinMasks } from '../../core/address/join-masks.js';
import { parseBlockEntry, splitList } from '../../core/address/lists.js';
import type { Context } from '../../core/bot/command.js';
import { checkListLength, readList } from '../../core/bot/list-input.js';
import { type Note, note } from '../../core/bot/reply.js';
import { NetdeskError } from '../../core/errors.js';
import { forEachPaced } from '../../core/paced.js';
import { errorOnLine, type ListItem } from '../../core/text/lists/list.js';
import { readPastedList } from '../../core/text/lists/read-list.js';
import { isAddressLike, listWordsOf } from '../../core/text/lists/words.js';
import { hostBitsNote } from './shared.js';

export const columnOption = z
  .string()
  .optional()
  .describe('Where the addresses are: a heading, a column number, a JSON key, source or destination');

export const LIST_KINDS =
  'It may be a spreadsheet, an access list, a prefix list, JSON or Terraform. The reply says what was taken and skipped.';

export type ListedBlock = Block & Pick<ListItem, 'line' | 'name'>;

export interface BlockList {
  readonly blocks: readonly ListedBlock[];
  /** Whether the list names any of its rows. Results then have fields for the names. */
  readonly hasNames: boolean;
  readonly notes: readonly (Note | undefined)[];
  /** For the reply's `data`, because JSON shows no notes. */
  readonly data: { readonly listNotes?: readonly string[] };
}

interface ListPart {
  readonly text: string;
  readonly items: Iterable<ListItem>;
  readonly notes: readonly string[];
}

/** The subnets that were typed, and those in the rest of the message or in a file. */
export async function readBlocks(words: readonly string[], context: Context, column?: string): Promise<BlockList> {
  const parts = partsOf(words.join(' '), await readList(context, words.length > 0), column);
  const blocks: ListedBlock[] = [];
  const widened: string[] = [];
  for (const { text, items } of parts) {
    await forEachPaced(items, (item) => {
      for (const entry of entriesOf(item, text)) {
        const { version, prefix, first } = entry.block;
        checkListLength(context, blocks.push({ version, prefix, first, line: item.line, name: item.name }));
        if (entry.widened) widened.push(entry.widened);
      }
    });
  }
  const listNotes = parts.flatMap(({ notes }) => notes);
  if (lacksMasks(blocks))
    listNotes.push('No mask was found, so each value counts as one address, though each ends in .0.');
  if (blocks.length === 0 && listNotes.length > 0)
    throw new NetdeskError('invalid', 'The list has no address or subnet.');
  checkListLength(context, blocks.length);
  return {
    blocks,
    hasNames: blocks.some(({ name }) => name),
    notes: [...listNotes.map(note), hostBitsNote(widened)],
    data: listNotes.length > 0 ? { listNotes } : {},
  };
}

/** Named rows of addresses that all end in .0 are likely subnets, whose size is written in a way that is not known here. */
function lacksMasks(blocks: readonly ListedBlock[]): boolean {
  return (
    blocks.length > 0 &&
    blocks.every(({ version, prefix, first, name }) => name && version === 4 && prefix === 32 && first % 256n === 0n)
  );
}

/** Each typed word must be a value, unless the line is the first line of a pasted list. */
function partsOf(typed: string, pasted: string, column: string | undefined): ListPart[] {
  const read = (text: string): ListPart & { layout: string } => ({
    text,
    ...readPastedList(text, { column, isValue: isAddressLike }),
  });
  const listed = listWordsOf(typed);
  const values = listed.every(isAddressLike) ? listed : splitList(joinMasks(typed));
  if (!values.every(isAddressLike)) {
    const whole = read(`${typed}\n${pasted}`);
    if (pasted.trim() !== '' || whole.layout === 'labelled') return [whole];
  }
  return [
    { text: typed, items: values.map((text) => ({ text })), notes: [] },
    ...(pasted.trim() ? [read(pasted)] : []),
  ];
}

function entriesOf(item: ListItem, text: string): ReturnType<typeof parseBlockEntry> {
  try {
    return parseBlockEntry(item.text);
  } catch (error) {
    if (!(error instanceof NetdeskError) || !text.trim().includes('\n')) throw error;
    // JSON is parsed whole, so the line of a value is looked for only when it is needed.
    const line = item.line ?? text.slice(0, text.indexOf(item.text.split('/', 1)[0] ?? '')).split('\n').length;
    throw errorOnLine(line, error.message);
  }
}

/** "North (10.8.0.0/16)", or the subnet alone. */
export function withName(subnet: string, { name }: ListedBlock): string {
  return name ? `${name} (${subnet})` : subnet;
}
