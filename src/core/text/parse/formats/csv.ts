import { note } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { MAX_LINE_LENGTH } from '../../lines.js';
import { fieldNames, rowOf } from '../common/fields.js';
import { isPrompt } from '../common/prompt.js';
import type { Finding, Format, FormatReader, Line, RowSink, Trial } from '../format.js';
import { type CsvLayout, findCsvLayout } from './csv/layout.js';
import { splitRecord } from './csv/record.js';

export const csv: Format = {
  name: 'csv',
  isGeneric: true,
  fit,
  open: (sink, sample) => new CsvReader(sink, findCsvLayout(sample) ?? oneColumn(sample)),
};

const MAX_RECORD_LINES = 200;

function oneColumn(sample: readonly Line[]): CsvLayout {
  const { text = '', number = 0 } = sample.find((line) => line.text !== '') ?? {};
  return { separator: ',', heads: [text.replace(/^"(.*)"$/, '$1')], hasHeader: true, start: number, agreement: 0 };
}

class CsvReader implements FormatReader {
  readonly fields: readonly string[];
  /** The lines of a record whose quoted cell has not ended yet. */
  private open: Line[] = [];
  private openLength = 0;
  private count = 0;

  constructor(
    private readonly sink: RowSink,
    private readonly layout: CsvLayout,
  ) {
    this.fields = fieldNames(layout.heads);
  }

  read(text: string, number: number): boolean {
    const { start, hasHeader, separator } = this.layout;
    if (number < start) return /^(?:"?sep=.|#[A-Z]|[,;|"]+$)/.test(text);
    if (number === start && hasHeader) return true;
    if (this.open.length === 0) {
      const cells = splitRecord(text, separator);
      if (cells !== 'open') return this.take(cells);
    }
    this.open.push({ text, number });
    this.openLength += text.length;
    // Inside a quoted cell, only a quote of its own can end it.
    const mayEnd = this.open.length > 1 && splitRecord(`"${text}`, separator) !== 'open';
    const cells = mayEnd ? splitRecord(this.open.map((line) => line.text).join('\n'), separator) : 'open';
    if (cells !== 'open' && this.take(cells)) [this.open, this.openLength] = [[], 0];
    else if (mayEnd || this.open.length > MAX_RECORD_LINES || this.openLength > MAX_LINE_LENGTH) this.giveUpRecord();
    return true;
  }

  blank(): void {
    if (this.open.length > 0) this.read('', this.layout.start + 1);
  }

  finish(): Finding {
    this.giveUpRecord();
    const { separator, hasHeader } = this.layout;
    return {
      title: `${plural(this.count, 'row')} of ${plural(this.fields.length, 'column')}`,
      summary: { rows: this.count, fields: this.fields, separator, hasHeader },
      parts: [!hasHeader && note('The first line is no header, so the columns are numbered.')],
    };
  }

  private take(cells: string[]): boolean {
    const { heads, separator, hasHeader } = this.layout;
    if (cells.every((cell) => /^(?:-{3,})?$/.test(cell))) return true;
    if (separator === '\t' && cells.length > 1) while (cells.length < heads.length) cells.push('');
    while (cells.length > heads.length && cells.at(-1) === '') cells.pop();
    if (cells.length !== heads.length) return /^#[A-Z]\w*( \w+)?:/.test(cells.join(separator));
    // Files that were joined repeat the header.
    if (hasHeader && cells.every((cell, index) => cell === heads[index])) return true;
    this.count++;
    this.sink.row(rowOf(this.fields, cells));
    return true;
  }

  /** A stray quote spoils its own line, and not those after it. */
  private giveUpRecord(): void {
    for (const line of this.open.splice(0).filter(({ text }) => text !== '')) {
      const cells = splitRecord(line.text, this.layout.separator);
      if (cells === 'open' || !this.take(cells)) this.sink.reject(line);
    }
    this.openLength = 0;
  }
}

/** Sentences have commas too. Their "columns" have long names, and a space after each comma. */
function fit({ lines, rows, share, finding }: Trial): number {
  const { fields, separator, hasHeader } = finding.summary as {
    fields: string[];
    separator: string;
    hasHeader: boolean;
  };
  const isTitled = rows.length + 1 >= lines.length - 4;
  if (fields.length < 2 || rows.length === 0 || (share < 0.5 && !isTitled)) return 0;
  if (!hasHeader) return fields.length >= 4 && rows.length >= 3 ? share * 0.5 : 0;
  const areNames = fields.every(
    (name) => name.length <= 60 && name.split(' ').length <= 6 && !/[=!{}@]|: |\.\w+\.[a-z]+$/.test(name),
  );
  const isSpaced = lines.filter((line) => line.includes(`${separator} `)).length > rows.length;
  const hasFigures = fields.some((field) => rows.every((row) => /^\S*\d\S*$/.test(String(row[field]))));
  const hasEnough =
    fields.length * rows.length >= 4 || hasFigures || lines.every((line) => !line.includes(' ') || isPrompt(line));
  return areNames && hasEnough && (!isSpaced || hasFigures) ? share * 0.9 : 0;
}
