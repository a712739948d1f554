import * as z from 'zod';
import { collectOptionsOf } from '../core/bot/collect.js';
import { defineCommand } from '../core/bot/command.js';
import { note, type Reply } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { MAX_ATTACHED_BYTES, MAX_FIELDS, SHOWN_ROWS } from '../core/table/row-collector.js';
import { NO_TABLE_OPTIONS } from '../core/table/table.js';
import { MAX_LINE_LENGTH } from '../core/text/lines.js';
import { MAX_RANKED_VALUES } from '../core/text/parse/common/top-values.js';
import { FORMAT_NAMES } from '../core/text/parse/formats/index.js';
import { MAX_PATTERNS } from '../core/text/parse/formats/log/patterns.js';
import { job } from '../core/text/parse/job.js';
import { DETECTION_LINES } from '../core/text/parse/parser.js';
import { formatCount, formatMegabytes, listOf } from '../core/words.js';
import { parsedReply, patternsReply } from './parse/reply.js';

export const command = defineCommand({
  name: 'parse',
  summary: 'Turn a pasted log or command output into a finding and a table',
  details: [
    `It recognises ${listOf(FORMAT_NAMES)}, within the first ${formatCount(DETECTION_LINES)} lines.`,
    `Any other log whose entries have a time is read as log: its messages are grouped into at most ${formatCount(MAX_PATTERNS)} patterns, and the errors come first.`,
    `The top lists rank the first ${formatCount(MAX_RANKED_VALUES)} different values; --count-by takes ten times as many.`,
    'Lines that it does not understand are counted, and --unparsed shows them. In chat, passwords and other secrets are masked.',
    `A line may be ${formatMegabytes(MAX_LINE_LENGTH)} long, and a table may have ${formatCount(MAX_FIELDS)} fields. At most ${SHOWN_ROWS} rows are shown; --csv and --json give them all, in chat up to ${formatMegabytes(MAX_ATTACHED_BYTES)}.`,
  ],
  examples: [
    'parse Reply from 192.0.2.7: bytes=32 time=12ms TTL=57',
    'parse --where result=failed --count-by ip',
    'parse --as log --where isError=true',
    'parse --as kv --fields SRC,DPT --csv',
  ],
  args: z.object({
    as: z.enum(FORMAT_NAMES).optional().describe('The format, where it is not recognised'),
    table: z.int().min(1).optional().describe('Which table to show, where the text has several'),
    patterns: z.boolean().optional().describe('List all the patterns of a log, in place of its entries'),
    unparsed: z.boolean().optional().describe('Show the lines that were not understood'),
  }),
  reads: 'text',
  deadlineMs: 120_000,
  async run({ as: named, table, patterns, unparsed }, context): Promise<Reply> {
    if (patterns && (unparsed || table !== undefined || (named ?? 'log') !== 'log')) {
      throw new NetdeskError('usage', '--patterns works only with the format log, and not with --unparsed or --table.');
    }
    const as = patterns ? 'log' : named;
    if (table !== undefined && as !== undefined && as !== 'table') {
      throw new NetdeskError('usage', `--table works with the format table, but --as names ${as}.`);
    }
    // Under --patterns the table options are about the patterns, so the entries are not collected for them.
    const output = patterns ? NO_TABLE_OPTIONS : context.output;
    const options = { ...collectOptionsOf(context), output, as, table, unparsed };
    const parsed = await context.input.run(job, options, context.stream);
    if (parsed) return patterns ? patternsReply(parsed) : parsedReply(parsed, options);
    return {
      title: 'No format fits this text',
      outcome: 'negative',
      parts: [
        note(`The formats are ${listOf(FORMAT_NAMES)}.`),
        note('Name one with --as, or try extract or match on the same text. --as log groups the lines of any text.'),
      ],
      buttons: [{ label: 'Addresses', argv: ['extract', '--type', 'ip'], readsInput: true }],
      data: { format: null, rows: [], summary: null, unparsedLines: null, formats: FORMAT_NAMES },
    };
  },
});
