import { MAX_FIELDS } from '../../../table/row-collector.js';
import { plural } from '../../../words.js';
import { fieldNames, looksLikeData, rowOf } from '../common/fields.js';
import { isPrompt } from '../common/prompt.js';
import type { Finding, Format, FormatReader, Line } from '../format.js';
import { Columns, wordSpansOf } from './table/columns.js';

const MAX_LINE_LENGTH = 4000;
/** How far down the header may be. */
const MAX_PREAMBLE = 12;
const MAX_HEADER_WORDS = 100;
const RULE = /^(?=.*[-=─═━]{2})[\s\-=+|:\u2500-\u257f]+$/;
const BORDER = /[|│┃║]/;

interface TableLayout {
  readonly header: Line;
  readonly heads: readonly string[];
  /** How many rows of the sample clearly keep to the columns. */
  readonly score: number;
  cellsOf(text: string): (string | null)[] | undefined;
}

export const tableFormat: Format = {
  name: 'table',
  isGeneric: true,
  maxLineLength: MAX_LINE_LENGTH,
  fit: ({ finding, share }) => (finding.isCertain && share >= 0.5 ? share * 0.85 : 0),
  open(sink, sample): FormatReader {
    const layout = findLayout(sample);
    const fields = fieldNames(layout?.heads ?? []);
    let count = 0;
    return {
      fields,
      read(text, number): boolean {
        if (RULE.test(text) || text === layout?.header.text) return true;
        const cells = layout && number > layout.header.number && !isPrompt(text) && layout.cellsOf(text);
        // A line with a single cell is more likely a footer or a wrapped value than a row.
        if (!cells || cells.filter(Boolean).length < 2) return false;
        count++;
        sink.row(rowOf(fields, cells));
        return true;
      },
      finish: (): Finding => ({
        title: `${plural(count, 'row')} of ${plural(fields.length, 'column')}`,
        summary: { rows: count, fields },
        isCertain:
          layout !== undefined && count > 0 && layout.score >= count * 0.6 && layout.score * fields.length >= 3,
      }),
    };
  },
};

/** Tries each of the first lines as the header. */
function findLayout(sample: readonly Line[]): TableLayout | undefined {
  const lines = sample
    .filter(({ text }) => text !== '' && text.length <= MAX_LINE_LENGTH && !isPrompt(text))
    .slice(0, 200);
  let best: TableLayout | undefined;
  for (const [index, header] of lines.slice(0, MAX_PREAMBLE).entries()) {
    if (RULE.test(header.text)) continue;
    const below = lines.slice(index + 1).map(({ text }) => text);
    const layout = BORDER.test(header.text) ? bordered(header, below) : fixedWidth(header, below);
    const isUsable = layout && layout.heads.length >= 2 && layout.heads.length <= MAX_FIELDS;
    // A row makes a fair header for the rows below it, so a later line must do clearly better.
    if (isUsable && (!best || layout.score > best.score * 1.5)) best = layout;
  }
  return best;
}

function bordered(header: Line, below: readonly string[]): TableLayout {
  const hasFrame = BORDER.test(header.text.trimStart().charAt(0));
  const split = (text: string): string[] => {
    const cells = text.split(BORDER).map((cell) => cell.trim());
    return hasFrame ? cells.slice(1, -1) : cells;
  };
  const heads = split(header.text);
  const cellsOf: TableLayout['cellsOf'] = (text) => {
    const cells = split(text);
    return cells.length === heads.length ? cells.map((cell) => cell || null) : undefined;
  };
  const isDrawn = hasFrame || RULE.test(below[0] ?? '');
  return { header, heads, cellsOf, score: isDrawn ? below.filter(cellsOf).length : 0 };
}

/** Words with single spaces between them. Any sentence looks like that, so it takes `--as table`. */
function unpadded(header: Line, below: readonly string[]): TableLayout | undefined {
  const heads = header.text.trim().split(' ');
  const cellsOf: TableLayout['cellsOf'] = (text) =>
    [text.trim().split(/\s+/)].find(({ length }) => length === heads.length);
  return below.some(cellsOf) ? { header, heads, cellsOf, score: 0 } : undefined;
}

function fixedWidth(header: Line, below: readonly string[]): TableLayout | undefined {
  const words = wordSpansOf(header.text);
  const isRuled = RULE.test(below[0] ?? '');
  const isData = words.some(({ text }) => /^[:=]$|=./.test(text) || (looksLikeData(text) && /\D/.test(text)));
  if (isData || words.length > MAX_HEADER_WORDS) return undefined;
  if (!isRuled && !/\S(?: {2,}|\t)\S/.test(header.text)) return unpadded(header, below);
  const rows = below.filter((text) => !RULE.test(text)).map(wordSpansOf);
  const columns = new Columns(words, rows, isRuled ? wordSpansOf(below[0] ?? '') : []);
  const heads = columns.heads.map(({ text }) => text);
  if (heads.some((head) => head.endsWith(':') || head.split(' ').length > 5)) return undefined;
  const clear = rows.filter((row) => {
    const filled = columns.cellsOf(row)?.filter(Boolean).length ?? 0;
    return filled >= 2 && columns.alignedIn(row) >= Math.max(2, filled / 2);
  });
  return { header, heads, score: clear.length, cellsOf: (text) => columns.cellsOf(wordSpansOf(text)) };
}
