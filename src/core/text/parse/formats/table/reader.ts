import { NetdeskError } from '../../../../errors.js';
import { note, type Part } from '../../../../table/parts.js';
import { formatCount, plural, shorten } from '../../../../words.js';
import { fieldNames, rowOf } from '../../common/fields.js';
import type { Finding, FormatReader, RowSink } from '../../format.js';
import { Coverage } from './coverage.js';
import type { CellTexts, RowTaker } from './findings/finder.js';
import { newFinders } from './findings/index.js';
import type { TableLayout } from './layout.js';
import type { TableLine } from './lines.js';
import { mainFieldsOf } from './main-fields.js';
import { OutsideLines } from './outside-lines.js';
import { TableScanner } from './scanner.js';
import type { Survey } from './survey.js';
import { type FoundTable, MAX_TABLES, TableList } from './table-list.js';

const LISTED_TABLES = 20;
const ROWS_BELOW_LIST = 20;
/** nmap begins each line of a script's output with a bar. */
const DETAIL_MARK = /^[|_\s]+/;
/** How much of a text must be tables, without a known header and with one. */
const MIN_COVERAGE = { unknown: 0.5, known: 0.15 };

interface TableOptions {
  /** The number of the table that the user asked for. */
  readonly picked: number | undefined;
  readonly skipsBlanks: boolean;
}

/** Gives the rows of one table, counts the others, and gathers the findings. */
export class TableReader implements FormatReader {
  /** Not known beforehand for a table that begins below the sample. */
  readonly fields: readonly string[] | undefined;
  private readonly scanner: TableScanner;
  private readonly list = new TableList();
  private readonly coverage = new Coverage();
  private readonly finders = newFinders();
  private readonly outside: OutsideLines;
  private current: { table: FoundTable; section: string | null; takers: RowTaker[] } | undefined;
  private rowFields: readonly string[] | undefined;
  private unreadRows = 0;

  constructor(
    private readonly sink: RowSink,
    private readonly survey: Survey,
    private readonly options: TableOptions,
  ) {
    const shown = survey.tables[this.shownNumber - 1];
    this.fields = this.rowFields = shown && this.fieldsOf(shown);
    this.outside = new OutsideLines((line) => sink.reject(line));
    this.scanner = new TableScanner(
      {
        header: (layout) => this.begin(layout),
        row: (cells, details) => this.add(cells, details),
        other: (line) => this.skip(line),
      },
      survey.layouts,
    );
  }

  read(text: string, number: number): boolean {
    this.scanner.add({ text, number });
    return true;
  }

  blank(): void {
    if (!this.options.skipsBlanks) this.scanner.add({ text: '', number: 0 });
  }

  finish(): Finding {
    this.scanner.finish();
    this.outside.discard();
    const { tables } = this.list;
    const shown = tables[this.shownNumber - 1];
    if (!shown && this.options.picked !== undefined) {
      const found = tables.length === 0 ? 'no table' : `only ${plural(tables.length, 'table')}`;
      throw new NetdeskError('usage', `There is no table ${this.shownNumber}: this text has ${found}.`);
    }
    const [rows, fields] = [shown?.rows ?? 0, this.rowFields ?? []];
    const [first, ...further] = this.finders.flatMap((finder) => finder.finish() ?? []);
    const parts = first?.parts.filter(Boolean) ?? [];
    const which = tables.length > 1 ? `Table ${this.shownNumber} of ${formatCount(tables.length)}: ` : '';
    return {
      title: first?.title ?? `${which}${plural(rows, 'row')} of ${plural(fields.length, 'column')}`,
      summary: { rows, fields, tables: tables.length, ...first?.summary },
      parts: [...parts, ...further.map(({ title }) => note(`${title}.`)), ...this.describeTables(tables)],
      mainFields: mainFieldsOf(fields),
      shownRows: parts.length > 0 ? ROWS_BELOW_LIST : undefined,
      isCertain: rows > 0 && this.coverage.share >= MIN_COVERAGE[first ? 'known' : 'unknown'],
    };
  }

  private get shownNumber(): number {
    return this.options.picked ?? 1;
  }

  private fieldsOf({ names, number }: FoundTable): string[] {
    const { sectioned, detailed } = this.survey;
    const hasDetails = names.at(-1) === '' || detailed.has(number);
    const added = [...(hasDetails ? ['details'] : []), ...(sectioned.has(number) ? ['section'] : [])];
    return fieldNames([...names.slice(0, namedWidthOf(names)), ...added]);
  }

  private begin(layout: TableLayout): void {
    this.coverage.addTableLines(layout.header.length);
    const found = this.list.tableOf(layout);
    const section = this.outside.introduce() ?? null;
    const isJudged = this.options.picked === undefined || found?.number === this.shownNumber;
    const takers = isJudged ? this.finders.flatMap((finder) => finder.open(layout.names) ?? []) : [];
    this.current = found && { table: found, section, takers };
  }

  private skip(line: TableLine): void {
    this.coverage.addOtherLine(line);
    this.outside.add(line);
  }

  private add(cells: CellTexts, details: readonly TableLine[]): void {
    this.coverage.addDetailLines(details.length);
    this.coverage.addTableLines(1);
    this.outside.discard();
    if (!this.current) {
      this.unreadRows++;
      return;
    }
    const { table: found, section, takers } = this.current;
    found.rows++;
    for (const take of takers) take(cells, section);
    if (found.number !== this.shownNumber) return;
    this.rowFields ??= this.fieldsOf(found);
    const own = cells.slice(0, namedWidthOf(found.names));
    const tail = cells[own.length];
    if (own.length < found.names.length || this.survey.detailed.has(found.number)) {
      own.push([tail, ...details.map(({ text }) => text.replace(DETAIL_MARK, ''))].filter(Boolean).join('; ') || null);
    } else {
      // The fields were settled before these came.
      if (tail) own.push([own.pop(), tail].filter(Boolean).join('  '));
      for (const line of details) this.sink.reject(line);
    }
    this.sink.row(rowOf(this.rowFields, [...own, section]));
  }

  private describeTables(tables: readonly FoundTable[]): (Part | false)[] {
    if (tables.length < 2) return [];
    const others = tables.filter(({ number }) => number !== this.shownNumber);
    const described = others.slice(0, LISTED_TABLES).map(({ number, names, rows }) => {
      return `Table ${number} has ${plural(rows, 'row')}: ${shorten(`${names.filter(Boolean).join(', ')}.`, 60)}`;
    });
    const more = others.length > LISTED_TABLES ? [`There are ${formatCount(others.length - LISTED_TABLES)} more.`] : [];
    const shows = `These rows are table ${this.shownNumber}. parse --table ${others[0]?.number} shows another.`;
    return [
      note([...described, ...more, shows].join('\n')),
      this.unreadRows > 0 &&
        note(`${plural(this.unreadRows, 'row')} passed the limit of ${formatCount(MAX_TABLES)} tables a text.`),
    ];
  }
}

/** How many columns there are, apart from a last one without a name. */
function namedWidthOf(names: readonly string[]): number {
  return names.length - (names.at(-1) === '' ? 1 : 0);
}
