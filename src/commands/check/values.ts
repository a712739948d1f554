import { joinMasks } from '../../core/address/join-masks.js';
import { endsOfRange, splitList } from '../../core/address/lists.js';
import { guessKind, type Kind } from '../../core/address/validate.js';
import type { Context } from '../../core/bot/command.js';
import { checkListLength, readList } from '../../core/bot/list-input.js';
import { forEachPaced } from '../../core/paced.js';
import type { ListItem } from '../../core/text/lists/list.js';
import { type PastedList, readPastedList } from '../../core/text/lists/read-list.js';
import { looksLikeRule } from '../../core/text/lists/rules.js';
import { isAddressLike, listLinesOf } from '../../core/text/lists/words.js';

// 00 50 56 3c 4d 5e
const SPACED_MAC = /^\s*(?:\w{2} ){5}\w{2}\s*$/;
// db1.example.com
const DOTTED_NAME = /[a-z\d]\.[a-z]/i;
/** A typed word that is empty, has a space or begins like a comment was quoted, and is one value. */
const WAS_QUOTED = /\s|^$|^#/;

interface ValueList {
  readonly items: readonly ListItem[];
  readonly notes: readonly string[];
}

/** What `check` is to judge: each typed word, and the values of a pasted list. */
export async function readValues(
  words: readonly string[],
  { kind, column }: { readonly kind?: Kind; readonly column?: string },
  context: Context,
): Promise<ValueList> {
  const line = words.join(' ');
  const typed = SPACED_MAC.test(line)
    ? valuesOnLine(line, kind)
    : words.flatMap((word) => (WAS_QUOTED.test(word) ? word : splitList(word)));
  const text = await readList(context, words.length > 0);
  const read = (list: string): PastedList =>
    readPastedList(list, { column, takesEverything: true, isValue: (word) => isMeantAs(word, kind) });
  const pasted = read(text);
  // In chat, the typed line may be the header of the sheet below it, or the first of its rules.
  const mayBeFirstLine = text.trim() !== '' && !typed.every((word) => isMeantAs(word, kind));
  const whole =
    mayBeFirstLine && (pasted.layout === 'bare' || looksLikeRule(line)) ? read(`${line}\n${text}`) : undefined;
  const list = whole?.layout === 'labelled' ? whole : pasted;
  // With no header or keys to tell values from names, every word is checked.
  const isLabelled = list.layout === 'labelled' || column !== undefined;
  const items: ListItem[] = list === whole ? [] : typed.map((value) => ({ text: value }));
  await forEachPaced(isLabelled ? list.items : everyWord(text, kind), (item) => {
    const ends = isAddressLike(item.text) ? endsOfRange(item.text) : undefined;
    for (const value of ends ?? [item.text]) checkListLength(context, items.push({ ...item, text: value }));
  });
  checkListLength(context, items.length);
  return { items, notes: isLabelled ? list.notes : [] };
}

function* everyWord(text: string, kind: Kind | undefined): Generator<ListItem> {
  const takesSubnets = kind === undefined || kind === 'cidr';
  for (const line of listLinesOf(text)) {
    // A line that begins with a mask is a list of masks.
    const hasAddress = takesSubnets && isAddressLike(line.text.trim()) && !line.text.trim().startsWith('255.');
    for (const value of valuesOnLine(hasAddress ? joinMasks(line.text) : line.text, kind)) yield { text: value };
  }
}

function valuesOnLine(line: string, kind: Kind | undefined): string[] {
  return SPACED_MAC.test(line) && (kind ?? 'mac') === 'mac' ? [line.trim()] : splitList(line);
}

function isMeantAs(word: string, kind: Kind | undefined): boolean {
  if (kind === 'ip' || kind === 'cidr' || (kind === undefined && isAddressLike(word))) return isAddressLike(word);
  const guess = guessKind(word);
  // Any word passes for a host name, and "N/A" for a URL.
  const isPlausible = guess === 'host' || guess === 'url' ? DOTTED_NAME.test(word) : guess !== 'ip';
  return isPlausible && (kind === undefined ? guess !== 'mask' : guess === kind);
}
