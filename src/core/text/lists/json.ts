import { attachMask, joinMasks } from '../../address/join-masks.js';
import { NetdeskError } from '../../errors.js';
import type { Json, JsonObject } from '../../json.js';
import { listOfFirst, quote } from '../../words.js';
import { actionOf, isExceptionKey, type ListItem, type ListItems, type ListOptions, TAKES_AWAY } from './list.js';
import { FIRST_HEADING, LAST_HEADING, MASK_HEADING, SECONDARY_HEADING, valuesInCell } from './sheet-columns.js';
import { isSingleAddress } from './statements.js';
import { isAddressLike, isShortAddress } from './words.js';

const MAX_DEPTH = 64;
const NAMED_KEYS = 6;
const NAME_KEY = /^(?:name|label|site|description)$/i;
/** AWS, Google and Oracle describe a range by these. */
const PLACE_KEY = /^(?:service|region|scope)$/i;
const ACTION_KEY = /^(?:action|access|ruleAction|policy)$/i;
// 255.255.0.0, 16 or /16
const MASK_VALUE = /^(?:(?:255|0)(?:\.\d+){3}|\/?\d{1,3})$/;

// 10,0.1.0/24
const NUMBERS_ONLY = /^\d[\d.,:/]+$/;
// 10.0.0.0/24, 10.0.1.0/24
const SEVERAL_VALUES = /[ ,;]/;

type JsonMember = readonly [key: string, value: Json | undefined];
type KeyedItem = ListItem & { readonly key: string };

/** The document, or the list of the documents on its lines. */
export function findJson(text: string): Json | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  for (const document of [() => text, () => `[${text.trim().replace(/\n+/g, ',')}]`]) {
    try {
      return JSON.parse(document());
    } catch {
      // JSON that was cut, and Terraform, are read line by line.
    }
  }
  return undefined;
}

/** The values anywhere in a document. Where some keys hold subnets, keys of single addresses are left out. */
export function* jsonItems(document: Json, options: ListOptions, notes: string[]): ListItems {
  const { column, isValue, takesEverything } = options;
  const items = [...walk(document, { key: '', text: '' }, isValue, 0)];
  const keys = [...new Set(items.map(({ key }) => key))];
  const subnetKeys = new Set(
    items.flatMap(({ key, text }) => (isSingleAddress(text) || isShortAddress(text) ? [] : key)),
  );
  const isTaken = (key: string): boolean =>
    column === undefined
      ? takesEverything || subnetKeys.size === 0 || subnetKeys.has(key)
      : key.toLowerCase() === column.toLowerCase();
  const [taken, left] = [keys.filter(isTaken), keys.filter((key) => !isTaken(key))];
  if (column !== undefined && taken.length === 0) {
    throw new NetdeskError(
      'usage',
      `No key ${quote(column)} holds addresses. ${keys.length > 0 ? `These do: ${listKeys(keys)}.` : ''}`.trim(),
    );
  }
  const exception = column === undefined && !takesEverything ? taken.find(isExceptionKey) : undefined;
  if (exception) throw new NetdeskError('invalid', `${quote(exception)} ${TAKES_AWAY}`);
  // A file that lists its ranges under "web", "api" and so on names them by those keys.
  const namesByKey = taken.length > 2;
  for (const { key, name, ...item } of items) {
    if (isTaken(key)) yield { ...item, name: name ?? (namesByKey ? key : undefined) };
  }
  if (taken.some(Boolean)) notes.push(`Took the values of ${listKeys(taken)}.`);
  if (left.length > 0) notes.push(`Left out ${listKeys(left)}; --column chooses a key.`);
}

function listKeys(keys: readonly string[]): string {
  return listOfFirst(keys.map(quote), NAMED_KEYS);
}

/** `around` carries the key, name and action that hold for what lies inside. */
function* walk(
  value: Json | undefined,
  around: KeyedItem,
  isValue: ListOptions['isValue'],
  depth: number,
): Generator<KeyedItem> {
  if (depth > MAX_DEPTH) throw new NetdeskError('limit', `The JSON is nested more than ${MAX_DEPTH} levels deep.`);
  if (typeof value === 'string') {
    for (const text of valuesInString(value, around.key, isValue)) yield { ...around, text };
  } else if (Array.isArray(value)) {
    // Among addresses, a word with digits is a broken one, which must be refused.
    const isList = value.some((item) => typeof item === 'string' && isValue(item));
    const isMeant = (word: string): boolean => isValue(word) || (isList && NUMBERS_ONLY.test(word));
    for (const item of value) {
      if (typeof item !== 'string') yield* walk(item, around, isValue, depth + 1);
      else for (const text of valuesInEntry(item, around.key, isMeant)) yield { ...around, text };
    }
  } else if (value && typeof value === 'object') {
    const entries = withJoinedValues(Object.entries(value as JsonObject));
    const inside = describe(entries, around);
    for (const [key, item] of entries) {
      // A subnet may be the key, with its name as the value.
      if (isValue(key)) yield { ...inside, text: key, name: typeof item === 'string' ? item : inside.name };
      else yield* walk(item, { ...inside, key, action: actionOf(key) ?? inside.action }, isValue, depth + 1);
    }
  }
}

/** An entry of a list that begins with a value and has further words is passed on whole, so that it is refused. */
function valuesInEntry(written: string, key: string, isValue: ListOptions['isValue']): readonly string[] {
  const values = valuesInString(written, key, isValue);
  const text = written.trim();
  return values.length === 0 && isValue(text.split(' ', 1)[0] ?? '') ? [text] : values;
}

function valuesInString(written: string, key: string, isValue: ListOptions['isValue']): readonly string[] {
  const text = joinMasks(written.trim());
  const several = SEVERAL_VALUES.test(text) ? valuesInCell(text, isAddressLike) : undefined;
  if (several) return several;
  return !text.includes(' ') && (isValue(text) || (isShortAddress(text) && !/version/i.test(key))) ? [text] : [];
}

/** Joins an object's address to the mask, or to the end of its range, that another key holds. */
function withJoinedValues(entries: readonly JsonMember[]): readonly JsonMember[] {
  const singles = entries.filter(([, item]) => typeof item === 'string' && isSingleAddress(item));
  const mask = entries.find(([key, item]) => MASK_HEADING.test(key) && MASK_VALUE.test(String(item)));
  const address = singles.find((entry) => entry !== mask && !SECONDARY_HEADING.test(entry[0]));
  const first = singles.find(([key]) => FIRST_HEADING.test(key));
  const last = singles.find((entry) => entry !== first && LAST_HEADING.test(entry[0].replace(/[A-Z]/g, ' $&')));
  const replace = (target: JsonMember, text: string, used: JsonMember): JsonMember[] =>
    entries.filter((entry) => entry !== used).map((entry) => (entry === target ? [entry[0], text] : entry));
  if (mask && address && address !== first)
    return replace(address, attachMask(String(address[1]), String(mask[1])), mask);
  const rest = first && last ? replace(first, `${first[1]}-${last[1]}`, last) : entries;
  // A mask beside a subnet or a range says nothing more.
  return entries.some(([, item]) => item !== mask?.[1] && typeof item === 'string' && isAddressLike(item))
    ? rest.filter((entry) => entry !== mask)
    : rest;
}

function describe(entries: readonly JsonMember[], around: KeyedItem): KeyedItem {
  const texts = (pattern: RegExp): string[] =>
    entries.flatMap(([key, item]) => (pattern.test(key) && typeof item === 'string' && item ? item : []));
  const name = texts(NAME_KEY)[0] ?? around.name ?? (texts(PLACE_KEY).join(' ') || undefined);
  return { ...around, name, action: actionOf(texts(ACTION_KEY)[0] ?? '') ?? around.action };
}
