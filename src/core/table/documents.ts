import type { Json, JsonObject } from '../json.js';
import { forEachPaced, mapBatches } from '../paced.js';
import { csvHeader, csvLine } from './csv.js';
import type { Table } from './table.js';

/** The rows of all the tables under one header. */
export async function csvChunks(tables: readonly Table[]): Promise<readonly Uint8Array[]> {
  const collected = tables[0]?.collected;
  if (collected) return collected.chunks ?? [];
  const rows = tables.flatMap((one) => one.rows);
  const fields = new Set(tables.flatMap((one) => one.fields ?? []));
  await forEachPaced(rows, (row) => {
    for (const field in row) fields.add(field);
  });
  const names = [...fields];
  const lines = await mapBatches(rows, (batch) => Buffer.from(batch.map((row) => csvLine(row, names)).join('')));
  return names.length === 0 ? [] : [Buffer.from(csvHeader(names)), ...lines];
}

/** A line for each key and each row: short enough for chat, and easy to grep. `main` may hold more rows than `data`. */
export async function jsonChunks(data: JsonObject, main: Table | undefined): Promise<Uint8Array[]> {
  let chunks: Uint8Array[] = [];
  for (const [key, value] of Object.entries(data)) {
    const name = Buffer.from(`${chunks.length === 0 ? '{' : ','}\n  ${JSON.stringify(key)}: `);
    const items = (key === main?.key && main.collected?.chunks) || (await itemChunks(value));
    const written = items
      ? [Buffer.from('['), ...items, Buffer.from('\n  ]')]
      : [Buffer.from(JSON.stringify(value ?? null))];
    chunks = chunks.concat(name, written);
  }
  return [...chunks, Buffer.from(chunks.length === 0 ? '{}\n' : '\n}\n')];
}

/** For a list of rows. As one string, a million of them would take several times the memory of their bytes. */
async function itemChunks(value: Json | undefined): Promise<Uint8Array[] | undefined> {
  if (!Array.isArray(value) || typeof value[0] !== 'object') return undefined;
  const chunks = await mapBatches(value, (batch) =>
    Buffer.from(batch.map((item) => `,\n    ${JSON.stringify(item)}`).join('')),
  );
  return chunks.map((chunk, index) => (index === 0 ? chunk.subarray(1) : chunk));
}
