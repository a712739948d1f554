import { createReadStream } from 'node:fs';
import { text as readAll } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { type Block, blockAround, formatBlock, readBlock } from '../address/block.js';
import { attachMask, joinMasks } from '../address/join-masks.js';
import { messageOf, NetdeskError } from '../errors.js';
import { ByteBudget, decodeText } from '../text/decode.js';
import { MEGABYTE, quote } from '../words.js';

const MAX_BYTES = 100 * MEGABYTE;
const BLOCK_HEADER = /^(?:cidr|subnet|network|prefix|range|block|address|ip)\b/i;
const LABEL_HEADERS = [/^label/i, /^name/i, /^desc/i];
/** What is meant as an address or a block, valid or not. A date or a time in a title is not. */
const ADDRESS = String.raw`(?:\d+(?:\.\d+){3}|\d+\.[\d.]+/|[\da-f:]*::|(?:[\da-f]+:){3})[\da-f.:/]*`;
const SPACED_MASK = String.raw`(?: (?:255|0)(?:\.\d+){3})?`;
const MASK_HEADER = /mask|prefix|length|bits|cidr/i;
/** Without a header, a bare number beside an address could be its label. */
const MASK_LIKE = /^(?:(?:255|0)(?:\.\d+){3}|\/\d+)$/;
const ADDRESS_LIKE = new RegExp(`^${ADDRESS}\\S*${SPACED_MASK}$`, 'i');

// The start of: 10.1.0.0 255.255.0.0 Head office
const BLOCK_BEFORE_SPACES = /^ *(?<block>\S+) +(?:(?<mask>(?:255|0)(?:\.\d+){3}) +)?/gm;

/** The operator's names for blocks of addresses. */
export class Labels {
  /** The prefix lengths in use, the longest first. */
  private readonly prefixes: number[];

  constructor(private readonly byBlock: ReadonlyMap<string, { block: Block; label: string }>) {
    this.prefixes = [...new Set([...byBlock.values()].map(({ block }) => block.prefix))].sort((a, b) => b - a);
  }

  get size(): number {
    return this.byBlock.size;
  }

  /** The label of the smallest block that holds the whole of this one. */
  labelOf({ version, first, prefix }: Block): string | null {
    for (const length of this.prefixes) {
      const found = length <= prefix && this.byBlock.get(keyOf(blockAround({ version, value: first }, length)));
      if (found) return found.label;
    }
    return null;
  }
}

function keyOf({ version, first, prefix }: Block): string {
  return `${version} ${first.toString(16)} ${prefix}`;
}

export async function loadLabels(path: string): Promise<Labels> {
  try {
    return parseLabels(await readAll(decodeText(createReadStream(path), 'the file', new ByteBudget(MAX_BYTES))));
  } catch (error) {
    throw new NetdeskError('settings', `NETDESK_LABELS_FILE is wrong. ${messageOf(error).replace(/\.?$/, '.')}`);
  }
}

/** Reads `cidr,label` as a spreadsheet may save it. A row that cannot be read is an error, never skipped. */
export function parseLabels(text: string): Labels {
  const rows = rowsOf(text);
  const first = rows.findIndex(({ cells }) => cells.some((cell) => ADDRESS_LIKE.test(cell)));
  const header = rows[first - 1]?.cells ?? [];
  const isHeader = (cells: readonly string[]): boolean => cells.join() === header.join();
  const cells = rows[first]?.cells;
  if (!cells) throw new Error('It has no row with a subnet and a label, such as 10.1.0.0/16,Office');
  const named = header.findIndex((cell, column) => BLOCK_HEADER.test(cell) && ADDRESS_LIKE.test(cells[column] ?? ''));
  const blockColumn = named >= 0 ? named : cells.findIndex((cell) => ADDRESS_LIKE.test(cell));
  const hasMaskColumn = isMask(cells[blockColumn + 1], header[blockColumn + 1]) && !cells[blockColumn]?.includes('/');
  const others = cells.map((cell, column) => (hasMaskColumn && column === blockColumn + 1 ? '' : cell));
  const labelColumn = findLabelColumn(named >= 0 ? header : [], others, blockColumn);
  const byBlock = new Map<string, { block: Block; label: string }>();
  for (const { cells, line } of rows.slice(first).filter((row) => !isHeader(row.cells))) {
    const [address = '', label = ''] = [cells[blockColumn], cells[labelColumn]];
    const mask = hasMaskColumn && cells[blockColumn + 1];
    const written = mask ? attachMask(address, mask) : joinMasks(address);
    const block = readBlock(written);
    if (typeof block === 'string') throw new Error(`On line ${line}, ${quote(written)} is not a subnet: ${block}`);
    if (label === '') throw new Error(`On line ${line}, ${written} has no label`);
    const earlier = byBlock.get(keyOf(block))?.label ?? label;
    if (earlier !== label)
      throw new Error(`On line ${line}, ${formatBlock(block)} is labelled ${quote(earlier)} already`);
    byBlock.set(keyOf(block), { block, label });
  }
  return new Labels(byBlock);
}

function isMask(cell = '', heading = ''): boolean {
  return MASK_LIKE.test(cell) || (MASK_HEADER.test(heading) && /^\d+$/.test(cell));
}

function findLabelColumn(header: readonly string[], cells: readonly string[], blockColumn: number): number {
  const candidates = [
    ...LABEL_HEADERS.map((name) => header.findIndex((cell) => name.test(cell))),
    cells.findIndex((cell, column) => column > blockColumn && cell !== ''),
    cells.findIndex((cell, column) => column < blockColumn && cell !== ''),
  ];
  return candidates.find((column) => column >= 0) ?? blockColumn + 1;
}

function rowsOf(text: string): { cells: string[]; line: number }[] {
  // The separator is whatever stands beside the first address.
  const beside = new RegExp(
    `^(?!#)(?:(?:.*?[,;|\\t"])? *${ADDRESS}${SPACED_MASK}"? *([,;|\\t])|.*([,;|\\t]) *"?${ADDRESS}${SPACED_MASK}"? *$)`,
    'im',
  ).exec(text);
  const delimiter = beside?.[1] ?? beside?.[2];
  const rows: { cells: string[]; line: number }[] = [];
  parse(
    delimiter
      ? text
      : text.replace(BLOCK_BEFORE_SPACES, (_, block, mask) => `${mask ? attachMask(block, mask) : block}\t`),
    {
      delimiter: delimiter ?? '\t',
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== undefined && delimiter !== '\t',
      on_record: (record: string[], { lines }) => {
        const cells = record.map((cell) => cell.trim());
        if (cells.some(Boolean)) rows.push({ cells, line: lines });
        return null;
      },
    },
  );
  return rows;
}
