import type { Json, JsonObject } from '../json.js';
import { forEachPaced, mapPaced } from '../paced.js';
import { sortRows } from './row-order.js';
import type { RowShaper } from './row-shaper.js';
import type { Row, SortField, Table } from './table.js';

/** The key of a table whose one row is all of the data. */
export const WHOLE_DATA = '';

interface Shaping {
  readonly shaper: RowShaper;
  readonly sort?: readonly SortField[];
}

/** A reply's `data`, with the table options applied to the rows that its tables name. */
export async function shapeData(data: JsonObject, tables: readonly Table[], shaping: Shaping): Promise<JsonObject> {
  let shaped: Json | undefined = data;
  for (const key of new Set(tables.map((one) => one.key))) {
    if (key === undefined) throw new Error('A table that is no aside must name its key.');
    shaped = await shapeRowsAt(shaped, key === WHOLE_DATA ? [] : key.split('.'), shaping);
  }
  return (shaped ?? {}) as JsonObject;
}

async function shapeRowsAt(
  value: Json | undefined,
  path: readonly string[],
  shaping: Shaping,
): Promise<Json | undefined> {
  if (value === null || typeof value !== 'object') return value;
  const { shaper, sort } = shaping;
  const [key, ...rest] = path;
  if (!Array.isArray(value)) {
    const object = value as JsonObject;
    if (key === undefined) return shaper.select(object);
    return key in object ? { ...object, [key]: await shapeRowsAt(object[key], rest, shaping) } : object;
  }
  if (key === undefined) {
    // Filtered first, so that only the rows that stay are sorted.
    const kept: Row[] = [];
    await forEachPaced<Row>(value, (row) => shaper.matches(row) && kept.push(row));
    return mapPaced(await sortRows(kept, sort), (row) => shaper.withChosenFields(row));
  }
  const items = await Promise.all(value.map((item) => shapeRowsAt(item, path, shaping)));
  return items.filter((item) => item !== undefined);
}
