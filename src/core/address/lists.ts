import { NetdeskError } from '../errors.js';
import { type Block, parseBlock } from './block.js';
import { rangeToBlocks } from './block-sets.js';
import { parseIp, tryParseIp } from './ip.js';

const COMMENT = /(?:^|\s)#.*/g;

/** The values of a pasted list. Commas, semicolons, quotes, bullets and `#` comments around them are dropped. */
export function splitList(text: string): string[] {
  const words = text.replace(COMMENT, '').split(/[\s`]+/);
  // Commas and semicolons are legal inside a URL.
  const values = words.flatMap((word) =>
    word.includes('://') ? word.split(/(?<![,;])[,;]+(?=$|["']?[a-z]+:\/\/)/i) : word.split(/[,;]/),
  );
  return values.map(unwrap).filter((value) => value !== '' && !/^[-*•[\]]$/.test(value));
}

/** Takes off quotes, and the brackets of a JSON list outside them. */
function unwrap(value: string): string {
  return /^\[?["'“‘](.*)["'”’]\]?$/.exec(value)?.[1] ?? value;
}

export interface BlockEntry {
  readonly block: Block;
  /** The entry as it was written, if its address had host bits set. */
  readonly widened?: string;
}

/** Reads subnets, addresses, `address mask` pairs and `first-last` ranges. A bad entry throws, with its line. */
export function* blockEntries(text: string): Generator<BlockEntry> {
  for (const [index, line] of text.split('\n').entries()) {
    try {
      for (const entry of splitList(joinEntries(line))) yield* readEntry(entry);
    } catch (error) {
      if (!(error instanceof NetdeskError) || !text.trim().includes('\n')) throw error;
      throw new NetdeskError(error.code, `Line ${index + 1}: ${error.message}`);
    }
  }
}

function readEntry(entry: string): BlockEntry[] {
  const [, first, last] = /^([\da-f.:]+)-([\da-f]*[.:][\da-f.:]+)$/i.exec(entry) ?? [];
  if (first && last) return rangeToBlocks(parseIp(first), parseIp(last)).map((block) => ({ block }));
  const block = parseBlock(entry);
  return [{ block, widened: tryParseIp(entry.split('/', 1)[0] ?? '')?.value === block.first ? undefined : entry }];
}

/** Closes the spaces inside one entry: `a - b`, `a /24`, and a netmask or wildcard after its address. */
export function joinEntries(line: string): string {
  return line
    .replace(/\s+/g, ' ')
    .replace(/(?<=[\da-f:]) ?([/\-–]) ?(?=[\da-f:])/gi, (_, sign) => (sign === '/' ? '/' : '-'))
    .replace(
      /(?<![^ ,;])(\d+(?:\.\d+){3}) (?:(?:net)?mask )?((?:255|0)(?:\.\d+){3}|0x[\da-f]{8})(?![^ ,;])/gi,
      (pair, address, mask) => (mask === '0.0.0.0' ? pair : `${address}/${mask}`),
    );
}
