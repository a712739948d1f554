import { attachMask, joinMasks } from '../../address/join-masks.js';
import { NetdeskError } from '../../errors.js';
import type { Json, JsonObject } from '../../json.js';
import { listOf, quote } from '../../words.js';
import { actionOf, type ListItem, type ListItems, type ListOptions } from './list.js';
import { MASK_HEADING } from './sheet-columns.js';
import { isShortAddress } from './words.js';

const MAX_DEPTH = 64;
const NAMED_KEYS = 6;
const NAME_KEY = /^(?:name|label|site|description)$/i;
/** AWS, Google and Oracle describe a range by these. */
const PLACE_KEY = /^(?:service|region|scope)$/i;
const ACTION_KEY = /^(?:action|access|ruleAction|policy)$/i;
// 255.255.0.0, 16 or /16
const MASK_VALUE = /^(?:(?:255|0)(?:\.\d+){3}|\/?\d{1,3})$/;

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
  const subnetKeys = new Set(items.flatMap(({ key, text }) => (text.includes('/') ? key : [])));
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
  // A file that lists its ranges under "web", "api" and so on names them by those keys.
  const namesByKey = taken.length > 2;
  for (const { key, name, ...item } of items) {
    if (isTaken(key)) yield { ...item, name: name ?? (namesByKey ? key : undefined) };
  }
  if (taken.some(Boolean)) notes.push(`Took the values of ${listKeys(taken)}.`);
  if (left.length > 0) notes.push(`Left out ${listKeys(left)}; --column chooses a key.`);
}

function listKeys(keys: readonly string[]): string {
  const more = keys.length - NAMED_KEYS;
  return listOf([...keys.slice(0, NAMED_KEYS).map(quote), ...(more > 0 ? [`${more} more`] : [])]);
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
    const text = joinMasks(value.trim());
    if (!text.includes(' ') && (isValue(text) || (isShortAddress(text) && !/version/i.test(around.key))))
      yield { ...around, text };
  } else if (Array.isArray(value)) {
    for (const item of value) yield* walk(item, around, isValue, depth + 1);
  } else if (value && typeof value === 'object') {
    const entries = Object.entries(value as JsonObject);
    const inside = describe(entries, around);
    const mask = entries.find(([key, item]) => MASK_HEADING.test(key) && MASK_VALUE.test(String(item)));
    const bare = mask && entries.find((entry) => entry !== mask && typeof entry[1] === 'string' && isValue(entry[1]));
    for (const entry of entries.filter((one) => !bare || one !== mask)) {
      const [key, item] = entry;
      const isJoined = entry === bare && !String(item).includes('/');
      // A subnet may be the key, with its name as the value.
      if (isValue(key)) yield { ...inside, text: key, name: typeof item === 'string' ? item : inside.name };
      else
        yield* walk(
          isJoined ? attachMask(String(item), String(mask?.[1])) : item,
          { ...inside, key },
          isValue,
          depth + 1,
        );
    }
  }
}

function describe(entries: readonly [string, Json | undefined][], around: KeyedItem): KeyedItem {
  const texts = (pattern: RegExp): string[] =>
    entries.flatMap(([key, item]) => (pattern.test(key) && typeof item === 'string' && item ? item : []));
  const name = texts(NAME_KEY)[0] ?? around.name ?? (texts(PLACE_KEY).join(' ') || undefined);
  return { ...around, name, action: actionOf(texts(ACTION_KEY)[0] ?? '') ?? around.action };
}
