import * as z from 'zod';
import { looksLikeDn } from '../core/address/names.js';
import { guessKind, type Kind } from '../core/address/validate.js';
import { collectOptionsOf } from '../core/bot/collect.js';
import { type Context, defineCommand } from '../core/bot/command.js';
import { mainTables } from '../core/bot/output.js';
import { note, type Part, partsOf, type Reply } from '../core/bot/reply.js';
import { hasTableOptions, type OutputOptions } from '../core/table/table.js';
import { type Inspection, isLog, job } from '../core/text/inspect.js';
import { formatCount } from '../core/words.js';
import { extractionReply } from './extract/reply.js';
import { parsedReply } from './parse/reply.js';

const PARSED_ROWS = 8;
const OVERHEARD_ROWS = 5;

const COMMANDS: Readonly<Record<Kind, string>> = {
  ip: 'ip',
  cidr: 'subnet',
  mask: 'mask',
  mac: 'mac',
  email: 'name',
  host: 'name',
  url: 'name',
};

export const command = defineCommand({
  name: 'inspect',
  summary: 'Do what suits a paste: explain a value, or parse and extract',
  details: [
    'One address, subnet, mask, MAC or name runs its command. More text is parsed if a format fits, and its addresses are extracted. It sends no packets.',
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
    if (parsed) return mergeReplies(parsed, extracted, context.output);
    return { ...extracted, parts: [...extracted.parts, extracted.outcome && note('help lists the commands.')] };
  },
});

/** The command line for a text that is one value. A faulty address counts, because its command says what is wrong. */
function commandForValue({ start, found }: Inspection): string[] | undefined {
  const text = start.trim();
  if (text.length > 300 || text.includes('\n')) return undefined;
  if (/^(?:[\da-f]{2} ){5}[\da-f]{2}$/i.test(text)) return ['mac', text];
  if (/^\d+(?:\.\d+){3}\s+(?:\/\s?\d+|(?:255|0)(?:\.\d+){3})$/.test(text)) return ['subnet', text];
  if (looksLikeDn(text) && /dc\s*=[\w -]+$/i.test(text)) return ['name', text];
  if (!/^[\p{L}\d[:/][\p{L}\p{M}\w.:/@%[\]?=&#~+-]*$/u.test(text) || !/[.:/-]|^[\da-f]{12}$/i.test(text))
    return undefined;
  const kind = guessKind(text);
  const { host = [], ipv4 = [], ipv6 = [], url = [] } = found.values;
  // A range such as 10.0.0.1-10.0.0.9 is spelt like a name, but is none.
  if (kind === 'host' && host.length === 0 && ipv4.length > 0) return undefined;
  // "thanks." and "12:30" have the shape of a name and an address, and a defanged value is for `extract` to restore.
  const isValue = {
    name: host.length + ipv4.length + ipv6.length + url.length > 0 || /^[\p{L}\d-]+(?:\.[\p{L}\d-]+)+\.?$/u.test(text),
    ip: /^\d+(?:\.\w+){3}(?::\d+)?$|:.*:.*:|::/.test(text),
  }[COMMANDS[kind]];
  return (isValue ?? true) && !/\[(?:[.:]|at|dot)\]/i.test(text) ? [COMMANDS[kind], text] : undefined;
}

/** Only one kind of row can be the main table, which the table options and the attached file are about. */
function mergeReplies(parsed: Reply, extracted: Reply, output: OutputOptions): Reply {
  const outcome = parsed.outcome && extracted.outcome;
  const data = { ...parsed.data, ...extracted.data };
  if (output.format !== 'text' || hasTableOptions(output)) return { ...parsed, outcome, data };
  if (extracted.outcome) return { ...parsed, data };
  const values = partsOf(extracted).filter((part) => part.kind !== 'table' || !part.aside);
  return { title: parsed.title, outcome, parts: [...partsOf(parsed).map(asPreview), ...values], data };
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
    data: {},
  };
}
