import { NetdeskError } from '../errors.js';
import { quote } from '../words.js';
import { type Block, parseBlock } from './block.js';
import { rangeToBlocks } from './block-sets.js';
import { parseIp, tryParseIp } from './ip.js';
import { readMask } from './mask.js';

// 10.0.0.0/8 # office
const COMMENT = /(?:^|\s)#.*/g;
// The comma of "https://a.example/,https://b.example/", or one at the end. Others are legal inside a URL.
const AFTER_URL = /(?<![,;])[,;]+(?=$|["']?[a-z]+:\/\/)/i;
// ["10.0.0.0/8"]
const QUOTED_VALUE = /^\[?["'“‘](?<value>.*)["'”’]\]?$/;
const BULLET_OR_BRACKET = /^[-*•[\]]$/;
// 10.0.0.1-10.0.0.9
const RANGE = /^(?<first>[\da-f.:]+)-(?<last>[\da-f]*[.:][\da-f.:]+)$/i;

/** The values of a plain list. Commas, semicolons, quotes, bullets and `#` comments around them are dropped. */
export function splitList(text: string): string[] {
  const words = text.replace(COMMENT, '').split(/[\s`]+/);
  return words
    .flatMap((word) => word.split(word.includes('://') ? AFTER_URL : /[,;]/))
    .map((value) => QUOTED_VALUE.exec(value)?.groups?.value ?? value)
    .filter((value) => value !== '' && !BULLET_OR_BRACKET.test(value));
}

export interface BlockEntry {
  readonly block: Block;
  /** The entry as it was written, if its address had host bits set. */
  readonly widened?: string;
}

/** The two ends of a `first-last` range, not checked yet. */
export function endsOfRange(word: string): [first: string, last: string] | undefined {
  const { first, last } = (word.includes('-') && RANGE.exec(word)?.groups) || {};
  return first && last ? [first, last] : undefined;
}

/** Reads one word: a subnet, an address or a `first-last` range. Throws with the reason. */
export function parseBlockEntry(word: string): BlockEntry[] {
  const [first, last] = endsOfRange(word) ?? [];
  if (first && last) return rangeToBlocks(parseIp(first), parseIp(last)).map((block) => ({ block }));
  if (isLoneNetmask(word)) throw new NetdeskError('invalid', `${quote(word)} is a netmask with no address before it.`);
  const block = parseBlock(word);
  return [{ block, widened: tryParseIp(word.split('/', 1)[0] ?? '')?.value === block.first ? undefined : word }];
}

export function isLoneNetmask(word: string): boolean {
  return word.startsWith('255.') && word !== '255.255.255.255' && typeof readMask(word) !== 'string';
}
