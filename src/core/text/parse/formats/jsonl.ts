import type { Row } from '../../../table/table.js';
import { plural } from '../../../words.js';
import type { Format, FormatReader } from '../format.js';
import { isJsonObject, readJson } from './json/objects.js';

export const jsonl: Format = {
  name: 'jsonl',
  isGeneric: true,
  fit: ({ rows, share }) => (rows.length > 0 && share >= 1 / 3 ? share : 0),
  open(sink): FormatReader {
    let count = 0;
    return {
      read(text): boolean {
        const json = text.trimStart().replace(/,$/, '');
        // An array written with an object a line, or all on one, is read too.
        if (json === '[' || json === ']') return true;
        const rows = /^\[?\{/.test(json) && /\}\]?$/.test(json) ? readObjects(json) : undefined;
        for (const row of rows ?? []) sink.row(row);
        count += rows?.length ?? 0;
        return rows !== undefined;
      },
      finish: () => ({ title: plural(count, 'JSON record'), summary: { rows: count } }),
    };
  },
};

function readObjects(json: string): Row[] | undefined {
  const value = readJson(json);
  const items = Array.isArray(value) ? value : [value];
  return items.every(isJsonObject) ? items : undefined;
}
