import { NetdeskError } from '../errors.js';
import type { Json, JsonObject } from '../json.js';
import { forEachPaced, mapPaced } from '../paced.js';
import { csvChunks, jsonChunks } from '../table/documents.js';
import { MAX_ATTACHED_BYTES, RowCollector, SHOWN_ROWS } from '../table/row-collector.js';
import { RowShaper } from '../table/row-shaper.js';
import type { OutputOptions, Row, Table, ValueCount } from '../table/table.js';
import { formatCount, formatMegabytes, plural } from '../words.js';
import { type Document, type Note, note, partsOf, type Reply, table } from './reply.js';

const WHOLE_DATA = '';

/** Applies `--where`, `--fields`, `--count-by`, `--csv` and `--json` to any command's reply. */
export async function applyOutput(reply: Reply, options: OutputOptions): Promise<Reply> {
  const { format, where, fields, countBy } = options;
  const reshapes = where.length > 0 || fields !== undefined || countBy !== undefined;
  const shaped = reshapes || format === 'csv' ? await reshape(reply, options) : reply;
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
  if (collected?.counts) return withCounts({ ...reply, parts: notes }, collected.counts, options);
  if (collected) {
    const { total, offered = total } = collected;
    const outcome = reply.outcome ?? (total === 0 && offered > 0 ? 'negative' : undefined);
    return { ...reply, outcome, parts: [...tables, matched(total, offered, options), ...notes] };
  }

  const shaper = new RowShaper(
    options,
    tables.flatMap((one) => one.fields ?? one.columns.map(({ field }) => field)),
  );
  const rows = tables.flatMap((one) => one.rows);
  const shapedRows = new Map<Row, Row | undefined>();
  await forEachPaced(rows, (row) => shapedRows.set(row, shaper.shape(row)));
  const counts = shaper.finish();
  if (counts) return withCounts({ ...reply, parts: notes }, counts, options);

  const keep = (some: readonly Row[]): Row[] =>
    some.map((row) => shapedRows.get(row)).filter((row) => row !== undefined);
  const columns = options.fields?.map((field) => ({ field }));
  const shown = tables.map((one) => ({
    ...one,
    rows: keep(one.rows),
    columns: columns ?? one.columns,
    fields: shaper.fields,
    hidden: false,
  }));
  const kept = shown.reduce((sum, one) => sum + one.rows.length, 0);
  return {
    title: reply.title,
    outcome: reply.outcome ?? (kept === 0 && rows.length > 0 ? 'negative' : undefined),
    parts: [...shown, matched(kept, rows.length, options), ...notes],
    data: await shapeData(reply.data, tables, shaper),
  };
}

function matched(kept: number, offered: number, { where }: OutputOptions): Note | false {
  return where.length > 0 && note(`${formatCount(kept)} of ${plural(offered, 'row')} matched.`);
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

/** The same data, with the rows under the key's path shaped or dropped. */
async function shapeRowsAt(
  value: Json | undefined,
  path: readonly string[],
  shaper: RowShaper,
): Promise<Json | undefined> {
  if (value === null || typeof value !== 'object') return value;
  const [key, ...rest] = path;
  if (!Array.isArray(value)) {
    const object = value as JsonObject;
    if (key === undefined) return shaper.select(object);
    return key in object ? { ...object, [key]: await shapeRowsAt(object[key], rest, shaper) } : object;
  }
  const items =
    key === undefined
      ? await mapPaced(value, (row) => shaper.select(row))
      : await Promise.all(value.map((item) => shapeRowsAt(item, path, shaper)));
  return items.filter((item) => item !== undefined);
}

async function shapeData(data: JsonObject, tables: readonly Table[], shaper: RowShaper): Promise<JsonObject> {
  let shaped: Json | undefined = data;
  for (const key of new Set(tables.map((one) => one.key))) {
    if (key === undefined) throw new Error('A table that is no aside must name its key.');
    shaped = await shapeRowsAt(shaped, key === WHOLE_DATA ? [] : key.split('.'), shaper);
  }
  return (shaped ?? {}) as JsonObject;
}

async function withCounts(
  reply: Reply,
  counts: readonly ValueCount[],
  { countBy, format }: OutputOptions,
): Promise<Reply> {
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

/** The first rows to draw, and the rest as chat would attach them. */
async function firstRowsOf(whole: Table): Promise<Table> {
  const collector = new RowCollector({ output: { format: 'text', where: [] }, destination: 'chat' }, whole.fields);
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
