import { NetdeskError } from '../errors.js';
import { forEachPaced } from '../paced.js';
import { csvChunks, jsonChunks } from '../table/documents.js';
import { MAX_ATTACHED_BYTES, RowCollector, SHOWN_ROWS } from '../table/row-collector.js';
import { sortRows } from '../table/row-order.js';
import { RowShaper } from '../table/row-shaper.js';
import { shapeData, WHOLE_DATA } from '../table/shape-data.js';
import {
  type Collected,
  hasTableOptions,
  NO_TABLE_OPTIONS,
  type OutputOptions,
  type Row,
  type SortField,
  type Table,
  type ValueCount,
} from '../table/table.js';
import { formatCount, formatMegabytes, plural, quote } from '../words.js';
import { type Document, type Note, note, partsOf, type Reply, table } from './reply.js';

/** Applies `--where`, `--sort`, `--fields`, `--count-by`, `--csv` and `--json` to any command's reply. */
export async function applyOutput(reply: Reply, options: OutputOptions): Promise<Reply> {
  const { format } = options;
  const shaped = hasTableOptions(options) || format === 'csv' ? await reshape(reply, options) : reply;
  if (format === 'text') return shaped;
  requireAllRows(shaped);
  const document = await (format === 'json' ? jsonDocument(shaped) : csvDocument(shaped));
  // Notes say what is missing or was capped. JSON has keys for that, and CSV has nowhere to put it.
  const notes = format === 'csv' ? partsOf(shaped).filter(({ kind }) => kind === 'note') : [];
  return { title: shaped.title, outcome: shaped.outcome, data: shaped.data, parts: notes, document };
}

export function mainTables(reply: Reply): Table[] {
  return partsOf(reply).filter((part): part is Table => part.kind === 'table' && !part.aside);
}

async function reshape(reply: Reply, options: OutputOptions): Promise<Reply> {
  const found = mainTables(reply);
  // A reply with no table is one row.
  const tables = found.length > 0 ? found : [table([reply.data], Object.keys(reply.data), { key: WHOLE_DATA })];
  const notes = partsOf(reply).filter(({ kind }) => kind === 'note');
  const collected = tables[0]?.collected;
  if (collected?.counts)
    return withCounts({ ...reply, parts: [uncomparedNote(collected), ...notes] }, collected.counts, options);
  if (collected) {
    const { total, offered = total } = collected;
    const outcome = reply.outcome ?? (total === 0 && offered > 0 ? 'negative' : undefined);
    return {
      ...reply,
      outcome,
      parts: [...tables, matched(total, offered, options), uncomparedNote(collected), ...notes],
    };
  }

  const shaper = new RowShaper(
    options,
    tables.flatMap((one) => one.fields ?? one.columns.map(({ field }) => field)),
  );
  const rows = tables.flatMap((one) => one.rows);
  const shapedRows = new Map<Row, Row | undefined>();
  await forEachPaced(rows, (row) => shapedRows.set(row, shaper.shape(row)));
  const counts = shaper.finish();
  if (counts) return withCounts({ ...reply, parts: [uncomparedNote(shaper), ...notes] }, counts, options);

  const keep = async (some: readonly Row[]): Promise<Row[]> => {
    const sorted = await sortRows(
      some.filter((row) => shapedRows.get(row)),
      options.sort,
    );
    return sorted.map((row) => shapedRows.get(row) ?? row);
  };
  const columns = options.fields?.map((field) => ({ field }));
  // CSV has the rows of all the tables under one header, so they are sorted as one.
  const groups = options.format === 'csv' ? tables.slice(0, 1).map((first) => ({ ...first, rows })) : tables;
  const shown = await Promise.all(
    groups.map(async (one) => ({
      ...one,
      rows: await keep(one.rows),
      columns: columns ?? one.columns,
      fields: shaper.fields,
      hidden: false,
    })),
  );
  const kept = shown.reduce((sum, one) => sum + one.rows.length, 0);
  return {
    title: reply.title,
    outcome: reply.outcome ?? (kept === 0 && rows.length > 0 ? 'negative' : undefined),
    parts: [...shown, matched(kept, rows.length, options), uncomparedNote(shaper), ...notes],
    data: await shapeData(reply.data, tables, { shaper, sort: options.sort }),
  };
}

function matched(kept: number, offered: number, { where }: OutputOptions): Note | false {
  return where.length > 0 && note(`${formatCount(kept)} of ${plural(offered, 'row')} matched.`);
}

function uncomparedNote({ uncompared = 0 }: Pick<Collected, 'uncompared'>): Note | false {
  const rows = plural(uncompared, 'row');
  return uncompared > 0 && note(`Left out ${rows} with a value that --where could not compare.`);
}

/** A document with some of the rows would pass for the whole. */
function requireAllRows(reply: Reply): void {
  const collected = mainTables(reply)[0]?.collected;
  if (!collected || collected.chunks || collected.streamed) return;
  throw new NetdeskError(
    'limit',
    `The ${plural(collected.total, 'row')} come to more than the ${formatMegabytes(MAX_ATTACHED_BYTES)} that can be ` +
      'attached. Narrow them with --where, --fields or --count-by, or run netdesk in a terminal.',
  );
}

async function withCounts(
  reply: Reply,
  largestFirst: readonly ValueCount[],
  { countBy, format, sort }: OutputOptions,
): Promise<Reply> {
  const counts = await sortRows(
    largestFirst,
    sort?.map((one) => countSortField(one, countBy)),
  );
  const columns = [
    { field: 'value', label: countBy },
    { field: 'count', bar: true },
  ];
  const counted = table(counts, columns, { key: 'counts', fields: ['value', 'count'] });
  const besideRows = Object.entries(reply.data).filter(([, value]) => !Array.isArray(value));
  return {
    title: reply.title,
    outcome: reply.outcome ?? (counts.length === 0 ? 'negative' : undefined),
    parts: [format === 'text' && counts.length > SHOWN_ROWS ? await firstRowsOf(counted) : counted, ...reply.parts],
    data: { ...Object.fromEntries(besideRows), counts },
  };
}

function countSortField({ field, isDescending }: SortField, countBy: string | undefined): SortField {
  if (field === 'count' || field === 'value') return { field, isDescending };
  if (field === countBy) return { field: 'value', isDescending };
  throw new NetdeskError('usage', `With --count-by, --sort takes count or value, not ${quote(field)}.`);
}

/** The first rows to draw, and the rest as chat would attach them. */
async function firstRowsOf(whole: Table): Promise<Table> {
  const collector = new RowCollector({ output: NO_TABLE_OPTIONS, destination: 'chat' }, whole.fields);
  await forEachPaced(whole.rows, (row) => collector.add(row));
  const { rows, ...collected } = collector.finish();
  return { ...whole, rows, collected };
}

export async function csvDocument(reply: Reply): Promise<Document> {
  return { name: 'netdesk.csv', chunks: await csvChunks(mainTables(reply)) };
}

async function jsonDocument(reply: Reply): Promise<Document> {
  return { name: 'netdesk.json', chunks: await jsonChunks(reply.data, mainTables(reply)[0]) };
}
