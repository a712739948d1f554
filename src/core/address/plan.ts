import { NetdeskError } from '../errors.js';
import { formatCount, plural, quote } from '../words.js';
import { type Block, formatBlock, sizeOf } from './block.js';
import { bitsFor } from './block-listing.js';
import { excludeBlocks } from './block-sets.js';
import { bitsOf, type IpVersion } from './ip.js';
import { splitList } from './lists.js';
import { parseMask } from './mask.js';

export interface Need {
  readonly name: string | null;
  /** `null` where the size was given as a prefix length. */
  readonly hosts: bigint | null;
  readonly prefix: number;
}

export interface Plan {
  /** In address order, which is largest first. */
  readonly allotted: readonly { readonly need: Need; readonly block: Block }[];
  readonly free: readonly Block[];
}

// office = 100
const SPACED_EQUALS = / ?(?<sign>[=:]) ?/g;
// office=1,500 or 2,000
const THOUSANDS_COMMA = /(?<=[=:])\d{1,3},\d{3}\b|\b\d{1,3},0\d\d\b/;
// 50, voice=50 or link=/31
const NEED = /^(?:(?<name>.+)[=:])?(?<slash>\/?)(?<digits>\d{1,40})$/;

/** The sizes in a pasted list. */
export function splitNeeds(list: string): string[] {
  const text = list.replace(/[ \t]+/g, ' ').replace(SPACED_EQUALS, '$<sign>');
  const doubtful = THOUSANDS_COMMA.exec(text)?.[0];
  if (!doubtful) return splitList(text);
  throw new NetdeskError(
    'invalid',
    `${quote(doubtful)} could be one number or two. Drop the comma, or put a space after it.`,
  );
}

/** Reads `50`, `voice=50` or `link=/31`. A count of IPv4 hosts leaves room for a network and a broadcast address. */
export function parseNeed(text: string, version: IpVersion): Need {
  const { name = null, slash, digits } = NEED.exec(text)?.groups ?? {};
  if (!digits || (!slash && BigInt(digits) === 0n)) {
    throw new NetdeskError(
      'invalid',
      `${quote(text)} is not a size: write a number of hosts above 0, name=hosts or name=/prefix.`,
    );
  }
  if (slash) return { name, hosts: null, prefix: parseMask(digits, version).prefix };
  const hosts = BigInt(digits);
  return { name, hosts, prefix: bitsOf(version) - bitsFor(version === 4 ? hosts + 2n : hosts) };
}

/** Largest first: each block then begins on its own boundary, so nothing is wasted between them. */
export function planBlocks(whole: Block, needs: readonly Need[]): Plan {
  const { version } = whole;
  let first = whole.first;
  const allotted = needs
    .toSorted((a, b) => a.prefix - b.prefix)
    .map((need) => {
      const block = { version, prefix: need.prefix, first };
      first += sizeOf(block);
      return { need, block };
    });
  const used = first - whole.first;
  if (used > sizeOf(whole)) throw doesNotFit(whole, used);
  return {
    allotted,
    free: excludeBlocks(
      whole,
      allotted.map(({ block }) => block),
    ),
  };
}

function doesNotFit(whole: Block, used: bigint): NetdeskError {
  const prefix = bitsOf(whole.version) - bitsFor(used);
  const has = `${formatBlock(whole)} has ${formatCount(sizeOf(whole))}: ${formatCount(used - sizeOf(whole))} too few`;
  return new NetdeskError(
    'invalid',
    `The plan needs ${plural(used, 'address')}, and ${has}.${prefix < 0 ? '' : ` A /${prefix} would hold it.`}`,
  );
}

const MARKS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const BAR_WIDTH = 32n;

/** The letter of the nth block in the bar. */
export function markOf(index: number): string {
  return MARKS[index] ?? '#';
}

/** The whole block as a bar: a letter for each subnet, `+` where several share a cell, `.` for what is free. */
export function drawPlan(whole: Block, { allotted }: Plan): string {
  const cells = Array<string>(Number(BAR_WIDTH)).fill('.');
  for (const [index, { block }] of allotted.entries()) {
    const start = (block.first - whole.first) * BAR_WIDTH;
    for (let cell = start / sizeOf(whole); cell * sizeOf(whole) < start + sizeOf(block) * BAR_WIDTH; cell++) {
      cells[Number(cell)] = cells[Number(cell)] === '.' ? markOf(index) : '+';
    }
  }
  return `[${cells.join('')}]`;
}
