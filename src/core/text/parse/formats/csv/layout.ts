import { MAX_FIELDS } from '../../../../table/row-collector.js';
import { isFirstOfRows, looksLikeData } from '../../common/fields.js';
import { isPrompt } from '../../common/prompt.js';
import type { Line } from '../../format.js';
import { splitRecord } from './record.js';

const SEPARATORS = ['\t', ';', ',', '|'];
/** Times, MACs and sentences have these too, so they count only under a header of three or more plain names. */
const RARE_SEPARATORS = [':', '^', '~'];
// hostname, but not the fe80 of an address
const PLAIN_NAME = /^(?![\da-f]+$)\p{L}[\p{L}\w-]+$/iu;
// sep=;, which Excel reads
const SEPARATOR_LINE = /^"?sep=(?<separator>.)"?$/;
/** How far down the header may be. */
const MAX_PREAMBLE = 20;

export interface CsvLayout {
  readonly separator: string;
  readonly heads: readonly string[];
  readonly hasHeader: boolean;
  /** The number of the header's line, or of the first record's. */
  readonly start: number;
  readonly agreement: number;
}

/** The separator that cuts the most lines into the same number of cells, and the first line that it cuts so. */
export function findCsvLayout(sample: readonly Line[]): CsvLayout | undefined {
  const lines = sample.filter(({ text }) => text !== '' && !isPrompt(text));
  // Windows Firewall and other W3C logs name their columns in a comment.
  const declared = lines.slice(0, MAX_PREAMBLE).find(({ text }) => text.startsWith('#Fields: '));
  if (declared) {
    return {
      separator: ' ',
      heads: declared.text.split(' ').slice(1),
      hasHeader: true,
      start: declared.number,
      agreement: 1,
    };
  }
  const announced = SEPARATOR_LINE.exec(lines[0]?.text ?? '')?.groups?.separator;
  const layouts = (announced ? [announced] : [...SEPARATORS, ...RARE_SEPARATORS]).flatMap(
    (separator) => layoutFor(separator, lines.slice(announced ? 1 : 0)) ?? [],
  );
  return layouts.sort((a, b) => b.agreement - a.agreement || b.heads.length - a.heads.length)[0];
}

function layoutFor(separator: string, lines: readonly Line[]): CsvLayout | undefined {
  const records = lines.flatMap(({ text, number }) => {
    const cells = splitRecord(text, separator);
    return cells === 'open' || cells.length < 2 || cells.length > MAX_FIELDS ? [] : [{ cells, number }];
  });
  const widths = new Map<number, number>();
  for (const { cells } of records) widths.set(cells.length, (widths.get(cells.length) ?? 0) + 1);
  const [[usual = 0] = []] = [...widths].sort((a, b) => b[1] - a[1]);
  // Empty cells at the end of a tab-separated line are trimmed away, so its header may be wider than most rows.
  const fits = (width: number): boolean => width === usual || (separator === '\t' && width > usual);
  const candidates = records.slice(0, MAX_PREAMBLE).filter(({ cells }) => fits(cells.length));
  // A spreadsheet pads a title to the width of the table.
  const first = candidates.find(({ cells }) => cells.filter(Boolean).length > cells.length / 2) ?? candidates[0];
  const arePlainNames = first && first.cells.length > 2 && first.cells.every((cell) => PLAIN_NAME.test(cell));
  if (!first || (RARE_SEPARATORS.includes(separator) && !arePlainNames)) return undefined;
  const isFramed = separator === '|' && first.cells[0] === '';
  const hasHeader =
    !(isFramed && isFirstOfRows(first.cells, records[records.indexOf(first) + 1]?.cells ?? [])) &&
    !first.cells.some((cell) => looksLikeData(cell) && /\D/.test(cell)) &&
    first.cells.filter(looksLikeData).length < first.cells.length / 2;
  const width = first.cells.findLastIndex((cell) => cell !== '' || !hasHeader) + 1;
  const isPadded = records.every(({ cells }) => cells.slice(width).every((cell) => cell === ''));
  const heads = first.cells.slice(0, isPadded ? width : undefined).map((cell) => (hasHeader ? cell : ''));
  const agreement = records.filter(({ cells }) => fits(cells.length)).length;
  return { separator, heads, hasHeader, start: first.number, agreement: hasHeader ? agreement : agreement - 0.5 };
}
