import { tryParseIp } from '../../address/ip.js';
import { beginsSubnet } from '../../address/join-masks.js';
import { readMask } from '../../address/mask.js';
import { NetdeskError } from '../../errors.js';
import { listOf, quote } from '../../words.js';
import { actionOf, type ListOptions } from './list.js';
import { listWordsOf } from './words.js';

/** What each column of a sheet is for, by its index. */
export interface SheetColumns {
  /** More than one where IPv4 and IPv6 stand side by side, or where the user names several. */
  readonly values: readonly number[];
  readonly mask?: number;
  /** The end of a range that begins in the first of `values`. */
  readonly last?: number;
  readonly name?: number;
  readonly action?: number;
  /** Further columns of values, which are left out. */
  readonly others: readonly number[];
}

interface SheetColumn {
  readonly index: number;
  readonly heading: string;
  /** Those of the sample that are not empty. */
  readonly cells: readonly string[];
}

type Sample = readonly (readonly string[])[];

export const MASK_HEADING = /mask|prefix|length|bits|cidr|wildcard|slash|^len$|^\/$/i;
const SUBNET_HEADING = /cidr|subnet|net|prefix|range|block/i;
/** These columns hold addresses that belong to a row's subnet, and are not that subnet. */
export const SECONDARY_HEADING = /gateway|router|dns|hop|broadcast|\bgw\b|dhcp|super|parent|note|comment|desc|remark/i;
const COUNT_HEADING = /vlan|vid|\bid\b|count|hits|hosts|used|free|metric|port|^#$|^no\b/i;
export const FIRST_HEADING = /start|first|begin|(?:^|[\s_])from|low/i;
export const LAST_HEADING = /(?:^|[\s_]|ip)(?:end|to$)|last|stop|high/i;
/** The best first. */
const NAME_HEADINGS = [/name|label/i, /site|location|office|customer|owner/i, /desc|purpose|comment/i];
// 255.255.0.0, 0.0.255.255 or /16
const MASK_CELL = /^(?:(?:255|0)(?:\.\d+){3}|\/\d+)$/;

// The first mask of "255.255.255.0 (/24)", or the 24 that a spreadsheet saved as 24.0
const MASK_WITH_MORE = /^(?:(?<mask>\S+) \(\S+\)|(?<length>\d+)\.0)$/;

export function maskInCell(cell: string): string {
  return cell.replace(MASK_WITH_MORE, '$<mask>$<length>');
}

/** The cell's values, if it holds nothing else. */
export function valuesInCell(cell: string, isValue: ListOptions['isValue']): string[] | undefined {
  const words = listWordsOf(cell);
  return words.length > 0 && !cell.includes('=') && words.every(isValue) ? words : undefined;
}

export function chooseColumns(headings: readonly string[], sample: Sample, options: ListOptions): SheetColumns {
  const width = headings.length || Math.max(...sample.map((cells) => cells.length));
  const columns = Array.from({ length: width }, (_, index) => ({
    index,
    heading: headings[index] ?? '',
    cells: sample.map((cells) => cells[index] ?? '').filter(Boolean),
  }));
  const holding = columns.filter((column) => mostly(column, (cell) => listWordsOf(cell).some(options.isValue)));
  const withoutMasks = holding.filter((column) => !holdsMasks(column));
  const candidates = withoutMasks.length > 0 ? withoutMasks : holding;
  const choose = (): readonly SheetColumn[] => (options.takesEverything ? candidates : bestOf(candidates));
  const chosen =
    options.column === undefined ? choose() : options.column.split(',').map((name) => named(columns, name.trim()));
  const [main] = chosen;
  if (!main) throw new NetdeskError('invalid', 'No column of this sheet is mostly addresses. Name one with --column.');
  const rest = columns.filter((column) => !chosen.includes(column));
  const isBare = main.cells.some((cell) => tryParseIp(cell));
  const mayBeStart = isBare && !options.takesEverything;
  const last = mayBeStart ? candidates.find((one) => one !== main && isEndFor(main, one, sample)) : undefined;
  const nearestFirst = rest.toSorted((a, b) => distance(main, a) - distance(main, b));
  const mask = isBare && !last ? nearestFirst.find((column) => isMaskFor(main, column, sample)) : undefined;
  const action = rest.find((column) => mostly(column, (cell) => actionOf(cell) !== undefined));
  const texts = rest.filter((column) => !holding.includes(column) && column !== action && column !== mask);
  return {
    values: chosen.map(({ index }) => index),
    mask: mask?.index,
    last: last?.index,
    name: nameColumn(texts)?.index,
    action: action?.index,
    others: candidates.filter((one) => rest.includes(one) && one !== last && one !== mask).map(({ index }) => index),
  };
}

function mostly({ cells }: SheetColumn, test: (cell: string) => boolean): boolean {
  return cells.filter(test).length > cells.length / 2;
}

/** A mask usually follows its address. */
function distance(from: SheetColumn, to: SheetColumn): number {
  return to.index > from.index ? to.index - from.index : from.index - to.index + 0.5;
}

function holdsMasks(column: SheetColumn): boolean {
  const isDefaultOnly = column.cells.every((cell) => cell === '0.0.0.0');
  return (
    mostly(column, (cell) => MASK_CELL.test(maskInCell(cell))) && (!isDefaultOnly || MASK_HEADING.test(column.heading))
  );
}

function isMaskFor(main: SheetColumn, column: SheetColumn, sample: Sample): boolean {
  if (holdsMasks(column)) return true;
  if (!mostly(column, (cell) => typeof readMask(maskInCell(cell)) !== 'string')) return false;
  if (MASK_HEADING.test(column.heading)) return true;
  // Any other number may be a count or a VLAN. It is a length if the addresses begin subnets of that size.
  const fitting = sample.filter((cells) =>
    beginsSubnet(cells[main.index] ?? '', maskInCell(cells[column.index] ?? '')),
  );
  const mayBeLength = column.heading === '' ? column.index === main.index + 1 : !COUNT_HEADING.test(column.heading);
  return mayBeLength && fitting.length > sample.length / 2;
}

/** With no headings, the next column ends ranges if the two mostly span whole subnets, as in a country's address list. */
function isEndFor(main: SheetColumn, column: SheetColumn, sample: Sample): boolean {
  if (main.heading !== '') return FIRST_HEADING.test(main.heading) && LAST_HEADING.test(column.heading);
  const spanning = sample.filter((cells) => {
    const [first, last] = [main, column].map(({ index }) => tryParseIp(cells[index] ?? '')?.value);
    return first !== undefined && last !== undefined && first < last && first % 8n === 0n && last % 8n === 7n;
  });
  return column.index === main.index + 1 && spanning.length > sample.length / 2;
}

/** Subnets rank above single addresses, and a gateway or a note ranks last. */
function rankOf(column: SheetColumn): number {
  if (SECONDARY_HEADING.test(column.heading) || column.cells.every((cell) => cell === '0.0.0.0/0')) return 0;
  if (mostly(column, (cell) => cell.includes('/'))) return 4;
  return SUBNET_HEADING.test(column.heading) ? 3 : LAST_HEADING.test(column.heading) ? 1 : 2;
}

function bestOf(candidates: readonly SheetColumn[]): SheetColumn[] {
  const [ipv4, ipv6] = [false, true].map((isIpv6) => {
    const family = candidates.filter((column) => mostly(column, (cell) => cell.includes(':')) === isIpv6);
    const top = Math.max(...family.map(rankOf));
    const [best, ...equal] = family.filter((column) => rankOf(column) === top);
    const rivals = equal.filter(
      ({ heading }) => !(FIRST_HEADING.test(best?.heading ?? '') && LAST_HEADING.test(heading)),
    );
    if (!best || rivals.length === 0 || top < 3) return best;
    const labels = [best, ...rivals].map(({ heading, index }) => (heading ? quote(heading) : String(index + 1)));
    throw new NetdeskError(
      'usage',
      `Columns ${listOf(labels)} each hold subnets. Choose with --column, as in --column ${best.index + 1},${(rivals[0]?.index ?? 0) + 1}.`,
    );
  });
  const found = [ipv4, ipv6].filter((column) => column !== undefined);
  return found.some((column) => rankOf(column) > 0) ? found.filter((column) => rankOf(column) > 0) : found;
}

function named(columns: readonly SheetColumn[], name: string): SheetColumn {
  const column =
    columns.find(({ heading }) => heading.toLowerCase() === name.toLowerCase()) ?? columns[Number(name) - 1];
  if (column) return column;
  const headings = columns.flatMap(({ heading }) => (heading ? quote(heading) : []));
  const choices = [...headings, `a number from 1 to ${columns.length}`];
  throw new NetdeskError('usage', `There is no column ${quote(name)}. Give ${listOf(choices, 'or')}.`);
}

function nameColumn(columns: readonly SheetColumn[]): SheetColumn | undefined {
  const filled = columns.filter(({ cells }) => cells.length > 0);
  const byHeading = NAME_HEADINGS.flatMap((pattern) => filled.filter(({ heading }) => pattern.test(heading)));
  return byHeading[0] ?? filled.find((column) => mostly(column, (cell) => /\p{L}/u.test(cell)));
}
