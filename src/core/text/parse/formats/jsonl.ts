import type { Row } from '../../../table/table.js';
import { plural } from '../../../words.js';
import type { Format, FormatReader } from '../format.js';

const MAX_DEPTH = 100;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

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
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return undefined;
  }
  // An id past 2^53 would come out as another number, so it becomes a string.
  if (/[:,[]\s?-?\d{16}/.test(json)) value = JSON.parse(json.replace(TOKEN, quoteIfUnsafe));
  const items = [value].flat();
  const areObjects = items.every((item) => item !== null && typeof item === 'object' && !Array.isArray(item));
  return areObjects && isShallow(value, MAX_DEPTH) ? (items as Row[]) : undefined;
}

function quoteIfUnsafe(token: string): string {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

/** Masking and printing recurse, and must not run out of stack. */
function isShallow(value: unknown, depth: number): boolean {
  if (value === null || typeof value !== 'object') return true;
  return depth > 0 && Object.values(value).every((item) => isShallow(item, depth - 1));
}
