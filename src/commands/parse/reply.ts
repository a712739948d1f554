import { type Button, note, type Part, type Reply, table } from '../../core/bot/reply.js';
import { collectedTable, MAX_FIELDS } from '../../core/table/row-collector.js';
import { hasTableOptions, type Row, type Table } from '../../core/table/table.js';
import { MAX_LINE_LENGTH } from '../../core/text/lines.js';
import type { Parsed, ParseOptions } from '../../core/text/parse/parser.js';
import type { Unparsed } from '../../core/text/parse/unparsed.js';
import { formatCount, formatMegabytes, listOf, plural, shorten } from '../../core/words.js';

const COLUMNS_IN_CHAT = 6;
const COLUMNS_IN_TERMINAL = 20;

/** `options` are those that the parser was given. */
export function parsedReply(parsed: Parsed, options: ParseOptions): Reply {
  const { format, alternative, finding, collection, unparsed } = parsed;
  const rows = rowsTable(parsed, options);
  const data = { format, rows: rows.rows, summary: finding.summary, unparsedLines: unparsed.count };
  if (options.unparsed) {
    return { title: `${plural(unparsed.count, 'line')} not understood as ${format}`, parts: [rows], data };
  }
  const parts = (finding.parts ?? []).filter((part) => part !== false);
  const left = collection.fields.filter((field) => !rows.columns.some((column) => column.field === field));
  const leavesFieldsOut =
    !finding.columns && !options.output.fields && left.length > 0 && options.output.format === 'text';
  return {
    title: finding.title,
    outcome: collection.offered === 0 && !finding.isCertain ? 'negative' : undefined,
    parts: [
      ...parts.filter(({ kind }) => kind !== 'note'),
      rows,
      ...parts.filter(({ kind }) => kind === 'note'),
      leavesFieldsOut && note(`More for --fields: ${shorten(left.join(', '), 300)}`),
      ...unparsedNotes(unparsed, format),
      alternative !== undefined &&
        (format === 'log' || unparsed.count > unparsed.prompts) &&
        alternativeNote(alternative),
    ],
    buttons: buttonsFor(parsed, options),
    data,
  };
}

/** Every pattern of a log, as the table that the table options are about. */
export function patternsReply({ format, finding, unparsed }: Parsed): Reply {
  const patterns = finding.summary.patterns as readonly Row[];
  const notes = (finding.parts ?? []).filter((part) => part && part.kind === 'note');
  const fields = ['id', 'template', 'count', 'level', 'firstLine', 'example'];
  return {
    title: `${plural(patterns.length, 'pattern')}: ${finding.title}`,
    parts: [table(patterns, ['id', 'count', 'template'], { key: 'patterns', fields }), ...notes],
    data: { format, patterns, unparsedLines: unparsed.count },
  };
}

function alternativeNote(format: string): Part {
  if (format === 'log') return note('parse --as log groups all the lines.');
  return note(`Some lines are in the format ${format}. parse --as ${format} says more about them.`);
}

/** Each reads the same text again. The reply to a narrowed question has none. */
function buttonsFor({ format, alternative, finding, unparsed }: Parsed, { output }: ParseOptions): Button[] {
  if (hasTableOptions(output)) return [];
  const { errorsWhere } = finding;
  const isLog = format === 'log';
  const hasUnparsed = unparsed.count > unparsed.prompts;
  const buttons = [
    errorsWhere && { label: 'Errors only', argv: ['parse', '--as', format, '--where', errorsWhere] },
    isLog && { label: 'Addresses', argv: ['extract', '--type', 'ip'] },
    isLog && { label: 'All patterns', argv: ['parse', '--patterns'] },
    alternative && (isLog || hasUnparsed) && { label: `Read as ${alternative}`, argv: ['parse', '--as', alternative] },
    hasUnparsed && !isLog && { label: 'Lines not understood', argv: ['parse', '--as', format, '--unparsed'] },
  ];
  return buttons.flatMap((button) => (button ? { ...button, readsInput: true } : []));
}

function rowsTable({ finding, collection }: Parsed, { output, unparsed, destination }: ParseOptions): Table {
  if (unparsed) return collectedTable(collection, collection.fields, output);
  const { fields } = collection;
  const fitting =
    destination === 'chat' ? fieldsForChat(fields, finding.mainFields) : fields.slice(0, COLUMNS_IN_TERMINAL);
  const whole = collectedTable(collection, finding.columns ?? fitting, output);
  return hasTableOptions(output) ? whole : { ...whole, rows: whole.rows.slice(0, finding.shownRows) };
}

function fieldsForChat(fields: readonly string[], mainFields = fields): readonly string[] {
  if (fields.length <= COLUMNS_IN_CHAT) return fields;
  const chosen = mainFields.slice(0, COLUMNS_IN_CHAT);
  return fields.filter((field) => chosen.includes(field));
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
