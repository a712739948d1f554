import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvHeader, csvLine } from '../../../src/core/table/csv.js';
import { type CollectOptions, MAX_FIELDS, RowCollector, SHOWN_ROWS } from '../../../src/core/table/row-collector.js';
import type { OutputOptions, Row } from '../../../src/core/table/table.js';

function collect(rows: Row[], destination: CollectOptions['destination'], output: Partial<OutputOptions> = {}) {
  const collector = new RowCollector({ destination, output: { format: 'text', where: [], ...output } });
  for (const row of rows) collector.add(row);
  const collection = collector.finish();
  return { ...collection, text: collection.chunks && Buffer.concat(collection.chunks).toString() };
}

const toCsv = (rows: Row[], fields: string[]) =>
  rows.length === 0 ? '' : csvHeader(fields) + rows.map((row) => csvLine(row, fields)).join('');
const numbered = (length: number) => Array.from({ length }, (_, n) => ({ n }));

it('writes the same CSV and JSON as for rows in memory, whenever new fields appear', () => {
  const cell = fc.oneof(fc.integer(), fc.constant(null), fc.string({ unit: fc.constantFrom(...'a,"\n=é ') }));
  const row = fc.dictionary(fc.constantFrom('a', 'b', 'c', '__proto__'), cell, { minKeys: 1, noNullPrototype: true });
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const fields = [...new Set(rows.flatMap(Object.keys))];
      expect(collect(rows, 'stream', { format: 'csv' }).text).toBe(toCsv(rows, fields));
      expect(JSON.parse(`[${collect(rows, 'terminal', { format: 'json' }).text}]`)).toEqual(rows);
    }),
  );
});

it('keeps the first rows to show, and all of them only where they can be used', () => {
  const rows = numbered(1000);
  expect(collect(rows, 'terminal')).toMatchObject({ rows: rows.slice(0, SHOWN_ROWS), total: 1000, text: undefined });
  expect(collect(rows, 'chat').text).toBe(toCsv(rows, ['n']));
  expect(collect(rows, 'chat', { countBy: 'n' }).text).toBeUndefined();
});

it('streams CSV before the end when the fields are known', async () => {
  const collector = new RowCollector({ destination: 'stream', output: { format: 'csv', where: [] } }, ['n']);
  const written: Uint8Array[] = [];
  const emit = async (chunk: Uint8Array) => void written.push(chunk);
  const rows = numbered(30_000);
  for (const row of rows) collector.add(row);
  await collector.drain(emit);
  expect(written.length).toBeGreaterThan(1);
  expect(collector.finish()).toMatchObject({ streamed: true, chunks: undefined });
  await collector.drain(emit);
  expect(Buffer.concat(written).toString()).toBe(toCsv(rows, ['n']));
});

it('lets go of what chat could not attach, and goes on counting', () => {
  const rows = Array(120).fill({ text: 'x'.repeat(100_000) });
  expect(collect(rows, 'chat')).toMatchObject({ total: 120, chunks: undefined });
});

it('refuses a row that would make the table too wide', () => {
  const collector = new RowCollector({ destination: 'terminal', output: { format: 'text', where: [] } });
  const taken = numbered(MAX_FIELDS + 1).map(({ n }) => collector.add({ [`key${n}`]: n }));
  expect(taken.indexOf(false)).toBe(MAX_FIELDS);
  expect(collector.add({ key0: 1 })).toBe(true);
});
