import { note, type Part, type Reply } from '../../core/bot/reply.js';
import { collectedTable, MAX_FIELDS } from '../../core/table/row-collector.js';
import { hasTableOptions, type Table } from '../../core/table/table.js';
import { MAX_LINE_LENGTH } from '../../core/text/lines.js';
import type { Parsed, ParseOptions } from '../../core/text/parse/parser.js';
import type { Unparsed } from '../../core/text/parse/unparsed.js';
import { formatCount, formatMegabytes, listOf, plural, shorten } from '../../core/words.js';

const COLUMNS_IN_CHAT = 6;
const COLUMNS_IN_TERMINAL = 20;

/** `options` are those that the parser was given. */
export function parsedReply(parsed: Parsed, options: ParseOptions): Reply {
  const { format, finding, collection, unparsed } = parsed;
  const table = rowsTable(parsed, options);
  const data = { format, rows: table.rows, summary: finding.summary, unparsedLines: unparsed.count };
  if (options.unparsed) {
    return { title: `${plural(unparsed.count, 'line')} not understood as ${format}`, parts: [table], data };
  }
  const parts = (finding.parts ?? []).filter((part) => part !== false);
  const left = collection.fields.slice(table.columns.length);
  const leavesFieldsOut = !finding.columns && left.length > 0 && options.output.format === 'text';
  return {
    title: finding.title,
    outcome: collection.offered === 0 && !finding.isCertain ? 'negative' : undefined,
    parts: [
      ...parts.filter(({ kind }) => kind !== 'note'),
      table,
      ...parts.filter(({ kind }) => kind === 'note'),
      leavesFieldsOut && note(`More for --fields: ${shorten(left.join(', '), 300)}`),
      ...unparsedNotes(unparsed, format),
    ],
    data,
  };
}

function rowsTable({ finding, collection }: Parsed, { output, unparsed, destination }: ParseOptions): Table {
  if (unparsed) return collectedTable(collection, collection.fields, output);
  const width = destination === 'chat' ? COLUMNS_IN_CHAT : COLUMNS_IN_TERMINAL;
  const table = collectedTable(collection, finding.columns ?? collection.fields.slice(0, width), output);
  return hasTableOptions(output) ? table : { ...table, rows: table.rows.slice(0, finding.shownRows) };
}

function unparsedNotes({ count, firstLines, capped }: Unparsed, format: string): (Part | false)[] {
  const numbers = firstLines.map(String);
  const which =
    count > numbers.length
      ? `${plural(count, 'line')} (${numbers.join(', ')}, …)`
      : `${count === 1 ? 'Line' : 'Lines'} ${listOf(numbers)}`;
  const [was, them] = count === 1 ? ['was', 'it'] : ['were', 'them'];
  return [
    count > 0 && note(`${which} ${was} not understood as ${format}. parse --unparsed shows ${them}.`),
    capped.length > 0 &&
      note(`${plural(capped.length, 'line')} passed the limit of ${formatMegabytes(MAX_LINE_LENGTH)} a line.`),
    capped.fields > 0 &&
      note(`${plural(capped.fields, 'line')} passed the limit of ${formatCount(MAX_FIELDS)} fields a table.`),
  ];
}
