import type { JsonObject } from '../../json.js';
import { NO_TABLE_OPTIONS, type Row } from '../../table/table.js';
import { type ParseOptions, Parser } from './parser.js';

export interface ParseResult {
  readonly format: string;
  /** The finding, in one line. */
  readonly title: string;
  readonly rows: readonly Row[];
  readonly summary: JsonObject;
  readonly unparsedLines: number;
}

/** Reads a whole text into rows, with nothing masked. `undefined` if no format fits; an unknown `as` throws. */
export function parse(text: string, { as, table }: Pick<ParseOptions, 'as' | 'table'> = {}): ParseResult | undefined {
  const parser = new Parser({
    as,
    table,
    output: NO_TABLE_OPTIONS,
    destination: 'memory',
    masksSecrets: false,
  });
  parser.write(Buffer.from(text.replace(/^\ufeff/, '').replace(/\r+\n?/g, '\n')));
  const parsed = parser.finish();
  if (!parsed) return undefined;
  const { format, finding, collection, unparsed } = parsed;
  return {
    format,
    title: finding.title,
    rows: collection.rows,
    summary: finding.summary,
    unparsedLines: unparsed.count,
  };
}
