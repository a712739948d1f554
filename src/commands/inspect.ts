import * as z from 'zod';
import { collectOptionsOf } from '../core/bot/collect.js';
import { type Context, defineCommand } from '../core/bot/command.js';
import { mainTables } from '../core/bot/output.js';
import { note, type Part, partsOf, type Reply } from '../core/bot/reply.js';
import { hasTableOptions, type OutputOptions } from '../core/table/table.js';
import { type Inspection, isLog, job } from '../core/text/inspect.js';
import { isMostlyUnparsed } from '../core/text/parse/unparsed.js';
import { formatCount } from '../core/words.js';
import { extractionReply } from './extract/reply.js';
import { commandForValue } from './inspect/single-value.js';
import { parsedReply } from './parse/reply.js';

const PARSED_ROWS = 8;
const OVERHEARD_ROWS = 5;
/** One line up to this length, with nothing in it to extract, is talk and not a paste. */
const MAX_TALK_LENGTH = 200;

export const command = defineCommand({
  name: 'inspect',
  summary: 'Read any paste: explain a single value, or parse the text and extract its addresses',
  details: [
    'A single address, subnet, mask, MAC or name is explained by its own command. Other text is parsed if a format fits, and its addresses are extracted. It sends no packets.',
    'The table options apply to the parsed rows if there are any, and otherwise to the extracted values.',
  ],
  examples: ['inspect 192.168.33.21/30', 'inspect Reply from 192.0.2.7: bytes=32 time=12ms TTL=57'],
  args: z.object({}),
  reads: 'text',
  deadlineMs: 120_000,
  async run(_, context): Promise<Reply> {
    // The reply needs the rows too, so they cannot go straight to a terminal.
    const options = collectOptionsOf({ ...context, stream: undefined });
    const inspection = await context.input.run(job, options);
    const parsed = inspection.parsed && parsedReply(inspection.parsed, options);
    if (context.mode === 'overheard') return overheardReply(inspection, parsed, context);
    const argv = commandForValue(inspection);
    if (argv) return context.run(argv);
    const extracted = await extractionReply(inspection.found, context);
    const isDoubtful = inspection.parsed !== undefined && isMostlyUnparsed(inspection.parsed.unparsed);
    if (parsed) return mergeReplies(parsed, extracted, context.output, isDoubtful);
    const isTalk =
      context.mode === 'addressed' &&
      !inspection.start.trim().includes('\n') &&
      inspection.start.length <= MAX_TALK_LENGTH;
    if (extracted.outcome && isTalk && context.output.format === 'text') return context.run(['help', '--short']);
    return { ...extracted, parts: [...extracted.parts, extracted.outcome && note('help lists the commands.')] };
  },
});

/** Only one kind of row can be the main table, which the table options and the attached file are about. */
function mergeReplies(parsed: Reply, extracted: Reply, output: OutputOptions, isDoubtful: boolean): Reply {
  const outcome = parsed.outcome && extracted.outcome;
  const data = { ...parsed.data, ...extracted.data };
  if (output.format !== 'text' || hasTableOptions(output)) return { ...parsed, outcome, data };
  if (extracted.outcome) return { ...parsed, data };
  // The values are from the whole text, so they come before a finding about a small part of it.
  if (isDoubtful) return { ...extracted, parts: [...extracted.parts, note(`${parsed.title}. parse shows it.`)], data };
  const values = partsOf(extracted).filter((part) => part.kind !== 'table' || !part.aside);
  return {
    title: parsed.title,
    outcome,
    parts: [...partsOf(parsed).map(asPreview), ...values],
    buttons: parsed.buttons,
    data,
  };
}

function asPreview(part: Part): Part {
  if (part.kind !== 'table' || part.aside) return part;
  const total = part.collected?.total ?? part.rows.length;
  const rows = part.rows.slice(0, PARSED_ROWS);
  const title = total > rows.length ? `${rows.length} of ${formatCount(total)} rows; parse gives all` : part.title;
  return { ...part, rows, title, aside: true, collected: undefined };
}

/** For a watched channel: a finding and the first few values, or a negative answer, which nobody sees. */
async function overheardReply(inspection: Inspection, parsed: Reply | undefined, context: Context): Promise<Reply> {
  if (!isLog(inspection)) return { title: 'Not a log', outcome: 'negative', parts: [], data: {} };
  const extracted = await extractionReply(inspection.found, context);
  const [first] = mainTables(extracted).filter(({ rows }) => rows.length > 0);
  return {
    title: (parsed ?? extracted).title,
    parts: [
      first && { ...first, rows: first.rows.slice(0, OVERHEARD_ROWS) },
      note('For all of it, use Inspect on the message.'),
    ],
    buttons: parsed?.buttons,
    data: {},
  };
}
