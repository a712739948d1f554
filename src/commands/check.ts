import * as z from 'zod';
import { KINDS, type Kind, type Verdict, validate } from '../core/address/validate.js';
import { defineCommand } from '../core/bot/command.js';
import { LIST_LIMITS } from '../core/bot/list-input.js';
import { note, type Reply, table } from '../core/bot/reply.js';
import { mapPaced } from '../core/paced.js';
import { formatCount, plural, shorten } from '../core/words.js';
import { readValues } from './check/values.js';
import { columnOption, LIST_KINDS } from './subnet/block-list.js';

const NOUNS: Readonly<Record<Kind, string>> = {
  ip: 'IP address',
  cidr: 'CIDR block',
  mask: 'mask',
  mac: 'MAC address',
  email: 'e-mail address',
  host: 'host name',
  url: 'URL',
};

export const command = defineCommand({
  name: 'check',
  summary: 'Say whether values are valid, and if not, exactly why',
  details: ['Without --as, each value is checked as the kind that it looks like.', LIST_LIMITS, LIST_KINDS],
  examples: ['check 10.1.300.4 first.last@example.com', 'check --as mask 255.192.255.0'],
  args: z.object({
    values: z.array(z.string()).default([]).describe('The values to check'),
    as: z.enum(KINDS).optional().describe('What they should be'),
    column: columnOption,
  }),
  positionals: ['values'],
  reads: 'list',
  async run({ values: words, as: kind, column }, context): Promise<Reply> {
    const { items, notes } = await readValues(words, { kind, column }, context);
    const hasNames = items.some(({ name }) => name);
    const results = await mapPaced(items, ({ text, name = null, line = null }) => ({
      ...validate(text, kind),
      ...(hasNames && { name, line }),
    }));
    const [only] = results;
    const invalid = results.filter(({ valid }) => !valid).length;
    const summary =
      invalid === 0
        ? `All ${plural(results.length, 'value')} are valid`
        : `${formatCount(invalid)} of ${plural(results.length, 'value')} ${invalid === 1 ? 'is' : 'are'} not valid`;
    return {
      title: only && results.length === 1 ? sentence(only) : summary,
      outcome: invalid > 0 ? 'negative' : undefined,
      parts: [
        table(results, ['input', 'kind', 'valid', 'reason', ...(hasNames ? ['name'] : [])], {
          key: 'results',
          hidden: results.length === 1,
        }),
        ...notes.map(note),
      ],
      data: { results, ...(notes.length > 0 && { listNotes: notes }) },
    };
  },
});

function sentence({ input, kind, reason, canonical }: Verdict): string {
  const value = shorten(input, 100) || '""';
  if (reason) return `${value} is not a valid ${NOUNS[kind]}: ${reason}`;
  return `${value} is a valid ${NOUNS[kind]}${canonical === input ? '' : ` (${canonical})`}`;
}
