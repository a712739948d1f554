import * as z from 'zod';
import { collectOptionsOf } from '../core/bot/collect.js';
import { defineCommand } from '../core/bot/command.js';
import { note, type Reply } from '../core/bot/reply.js';
import { collectedTable } from '../core/table/row-collector.js';
import { MAX_LINE_LENGTH } from '../core/text/lines.js';
import { job } from '../core/text/match/job.js';
import { compilePattern, escapePattern, MAX_PATTERN_LENGTH } from '../core/text/match/pattern.js';
import { formatCount, formatMegabytes, plural } from '../core/words.js';

/** At worst every match rescans its line with the whole pattern. This much of that takes some tens of milliseconds. */
const INLINE_STEPS = 4_000_000;

// "timed out"
const IN_QUOTES = /^(?<quote>["']).+\k<quote>$/;
// C:\Temp, sshd[71], PC1$, /search?q= and a+b
const PLAIN_TEXT_WITH_SYMBOLS = /^[A-Za-z]:\\|\w\[\d+\]|\w\$|\w\?\w+=|\w\+\w/;

export const command = defineCommand({
  name: 'match',
  summary: 'Find a pattern in a text: a row for each match, a column for each group',
  details: [
    'Patterns are RE2 regular expressions, matched line by line. Lookahead and backreferences are not supported.',
    'In chat, put a pattern with spaces in backticks or quotes. Quotes around a pattern without a space are part of it.',
    `A pattern may have ${formatCount(MAX_PATTERN_LENGTH)} characters, and the first ${formatMegabytes(MAX_LINE_LENGTH)} of each line is searched. In chat, passwords and other secrets are masked.`,
  ],
  examples: [String.raw`match user=(?<user>\w+) login user=alice ok`, 'match timeout -i', 'match *Users --literal'],
  args: z.object({
    pattern: z.string().describe('A regular expression'),
    literal: z.boolean().optional().describe('Take the pattern as plain text'),
    ignoreCase: z.boolean().optional().describe('Ignore letter case'),
  }),
  positionals: ['pattern'],
  verbatim: 'pattern',
  short: { i: 'ignoreCase' },
  reads: 'text',
  deadlineMs: 60_000,
  async run(args, context): Promise<Reply> {
    const inlineBytes = Math.floor(Math.sqrt(INLINE_STEPS / compilePattern(args).programSize()));
    const options = { ...args, ...collectOptionsOf(context) };
    const found = await context.input.run({ ...job, inlineBytes }, options, context.stream);
    const { collection, matches, lines, matchedLines, cutLines } = found;

    const table = collectedTable(collection, collection.fields, context.output);
    const cut = `Only the first ${formatMegabytes(MAX_LINE_LENGTH)} of ${plural(cutLines, 'long line')} was searched.`;
    return {
      title:
        matches === 0
          ? `No match in ${plural(lines, 'line')}`
          : `${plural(matches, 'match', 'matches')} in ${formatCount(matchedLines)} of ${plural(lines, 'line')}`,
      outcome: matches === 0 ? 'negative' : undefined,
      parts: [table, ...(matches === 0 ? hints(args.pattern, args.literal).map(note) : []), cutLines > 0 && note(cut)],
      data: { rows: table.rows, matches, lines, matchedLines, cutLines },
    };
  },
});

function hints(pattern: string, literal = false): string[] {
  if (IN_QUOTES.test(pattern)) {
    return ['The quotes were taken as part of the pattern. Leave them out, or put the pattern in backticks.'];
  }
  const mayBePlainText = !literal && PLAIN_TEXT_WITH_SYMBOLS.test(pattern);
  return mayBePlainText ? [`To find that very text, add --literal or write ${escapePattern(pattern)}`] : [];
}
