import { NetdeskError } from '../errors.js';
import { type Block, parseBlock } from './block.js';
import { rangeToBlocks } from './block-sets.js';
import { parseIp, tryParseIp } from './ip.js';
import { readMask } from './mask.js';

const COMMENT = /(?:^|\s)#.*/g;

/** The values of a pasted list. Commas, semicolons, quotes, bullets and `#` comments around them are dropped. */
export function splitList(text: string): string[] {
  const words = text.replace(COMMENT, '').split(/[\s`]+/);
  // Commas and semicolons are legal inside a URL.
  const values = words.flatMap((word) =>
    word.includes('://') ? word.split(/[,;]+(?=$|["']?[a-z]+:\/\/)/i) : word.split(/[,;]/),
  );
  return values.map(unwrap).filter((value) => value !== '' && !/^[-*•[\]]$/.test(value));
}

/** Takes off quotes, and the brackets of a JSON list outside them. */
function unwrap(value: string): string {
  return /^\[?["'“‘](.*)["'”’]\]?$/.exec(value)?.[1] ?? value;
}

export interface BlockList {
  readonly blocks: Block[];
  /** The entries whose address had host bits set, as they were written. */
  readonly widened: string[];
}

/** Reads subnets, addresses, `address mask` pairs and `first-last` ranges. One bad entry refuses the whole list. */
export function parseBlockList(text: string): BlockList {
  const list: BlockList = { blocks: [], widened: [] };
  for (const [index, line] of text.split('\n').entries()) {
    try {
      for (const entry of splitList(joinEntries(line))) addEntry(list, entry);
    } catch (error) {
      if (!(error instanceof NetdeskError) || !text.trim().includes('\n')) throw error;
      throw new NetdeskError(error.code, `Line ${index + 1}: ${error.message}`);
    }
  }
  return list;
}

function addEntry({ blocks, widened }: BlockList, entry: string): void {
  const [, first, last] = /^([\da-f.:]+)-([\da-f]*[.:][\da-f.:]+)$/i.exec(entry) ?? [];
  if (first && last) {
    blocks.push(...rangeToBlocks(parseIp(first), parseIp(last)));
    return;
  }
  const block = parseBlock(entry);
  blocks.push(block);
  if (tryParseIp(entry.split('/', 1)[0] ?? '')?.value !== block.first) widened.push(entry);
}

/** Closes the spaces inside one entry: `a - b`, `a /24`, and a netmask or wildcard after its address. */
export function joinEntries(line: string): string {
  return line
    .replace(/\s+/g, ' ')
    .replace(/(?<=[\da-f:]) ?([/\-–]) ?(?=[\da-f:])/gi, (_, sign) => (sign === '/' ? '/' : '-'))
    .replace(
      /(?<![^ ,;])(\d+(?:\.\d+){3}) (?:(?:net)?mask )?((?:255|0)(?:\.\d+){3}|0x[\da-f]{8})(?![^ ,;])/gi,
      (pair, address, mask) => (mask !== '0.0.0.0' && typeof readMask(mask) !== 'string' ? `${address}/${mask}` : pair),
    );
}
