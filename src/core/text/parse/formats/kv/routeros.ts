import { readDelimited } from './events.js';
import type { Pairs } from './pair.js';

// " 0 DR  name=ether1": an item's number and flags, as RouterOS prints them
const ITEM_START = /^ {0,3}\d{1,5} [A-Za-z* ]{0,10}?(?=(?<= )[a-z][a-z\d.-]*=)/;
/** RouterOS joins the words of a key with dashes, which tells its items from numbered lines of other programs. */
const DASHED_KEY = / [a-z\d]+-[a-z\d-]+=/;
// "     ttl=255 in-filter=", the rest of an item that was too long for the screen
const WRAPPED_LINE = /^ {3,}[a-z][a-z\d.-]*=/;

export function isRouterOsItem(text: string): boolean {
  return ITEM_START.test(text) && DASHED_KEY.test(text);
}

export function continuesItem(text: string): boolean {
  return WRAPPED_LINE.test(text);
}

/** `print terse` puts no quotes around a value, so one with spaces runs on to the next key. */
export function readTerseItem(text: string): Pairs | undefined {
  return isRouterOsItem(text) && !text.includes('"') ? readDelimited(text, undefined) : undefined;
}
