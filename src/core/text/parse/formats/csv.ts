import { note } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { MAX_LINE_LENGTH } from '../../lines.js';
import { fieldNames, rowOf } from '../common/fields.js';
import { FlowCounts } from '../common/firewall.js';
import { FirewallKeys } from '../common/firewall-keys.js';
import type { Finding, Format, FormatReader, Line, RowSink } from '../format.js';
import { fitOfCsv } from './csv/fit.js';
import { type CsvLayout, findCsvLayout } from './csv/layout.js';
import { splitRecord } from './csv/record.js';

export const csv: Format = {
  name: 'csv',
  isGeneric: true,
  fit: fitOfCsv,
  open: (sink, sample) => new CsvReader(sink, findCsvLayout(sample) ?? oneColumn(sample)),
};

const MAX_RECORD_LINES = 200;
// sep=; or #Version: 1.5 or a row of empty cells
const PREAMBLE = /^(?:"?sep=.|#[A-Z]|[,;|"]+$)/;
// #Time Format: Local
const DIRECTIVE = /^#[A-Z]\w*(?: \w+)?:/;
const EMPTY_OR_RULE = /^(?:-{3,})?$/;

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
  private readonly firewallKeys = new FirewallKeys();
  /** Set if the header is that of a firewall's log. */
  private readonly flows: FlowCounts | undefined;

  constructor(
    private readonly sink: RowSink,
    private readonly layout: CsvLayout,
  ) {
    this.fields = fieldNames(layout.heads);
    this.flows = this.firewallKeys.areFirewallLog(this.fields) ? new FlowCounts() : undefined;
  }

  read(text: string, number: number): boolean {
    const { start, hasHeader, separator } = this.layout;
    if (number < start) return PREAMBLE.test(text);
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
    const { flows, count, fields } = this;
    const summary = { rows: count, fields, separator, hasHeader, ...flows?.summary() };
    if (flows) {
      const title = `${plural(count, 'entry', 'entries')}${flows.describe()}`;
      return { title, summary, columns: this.firewallKeys.columns, parts: flows.parts('entries') };
    }
    return {
      title: `${plural(count, 'row')} of ${plural(fields.length, 'column')}`,
      summary,
      parts: [!hasHeader && note('The first line is no header, so the columns are numbered.')],
    };
  }

  private take(cells: string[]): boolean {
    const { heads, separator, hasHeader } = this.layout;
    if (cells.every((cell) => EMPTY_OR_RULE.test(cell))) return true;
    if (separator === '\t' && cells.length > 1) while (cells.length < heads.length) cells.push('');
    while (cells.length > heads.length && cells.at(-1) === '') cells.pop();
    if (cells.length !== heads.length) return DIRECTIVE.test(cells.join(separator));
    // Files that were joined repeat the header.
    if (hasHeader && cells.every((cell, index) => cell === heads[index])) return true;
    this.count++;
    const row = rowOf(this.fields, cells);
    const flow = this.flows && this.firewallKeys.flowOf(row);
    if (flow) this.flows?.add(flow);
    this.sink.row(row);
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
