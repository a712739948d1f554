import * as z from 'zod';
import { splitList } from '../core/address/lists.js';
import { KINDS, type Kind, type Verdict, validate } from '../core/address/validate.js';
import { defineCommand } from '../core/bot/command.js';
import { checkListLength, LIST_LIMITS, readList } from '../core/bot/list-input.js';
import { type Reply, table } from '../core/bot/reply.js';
import { mapPaced } from '../core/paced.js';
import { formatCount, plural, shorten } from '../core/words.js';

const NOUNS: Readonly<Record<Kind, string>> = {
  ip: 'IP address',
  cidr: 'CIDR block',
  mask: 'mask',
  mac: 'MAC address',
  email: 'e-mail address',
  host: 'host name',
  url: 'URL',
};

const SPACED_MAC = /^\s*(?:\w{2} ){5}\w{2}\s*$/;

export const command = defineCommand({
  name: 'check',
  summary: 'Say whether values are valid, and if not, exactly why',
  details: ['Without --as, each value is checked as the kind that it looks like.', LIST_LIMITS],
  examples: ['check 10.1.300.4 first.last@example.com', 'check --as mask 255.192.255.0'],
  args: z.object({
    values: z.array(z.string()).default([]).describe('The values to check'),
    as: z.enum(KINDS).optional().describe('What they should be'),
  }),
  positionals: ['values'],
  reads: 'list',
  async run({ values: words, as: kind }, context): Promise<Reply> {
    const split = (line: string): string[] =>
      SPACED_MAC.test(line) && (kind ?? 'mac') === 'mac' ? [line.trim()] : splitList(line);
    // A word that is empty or has a space in it was quoted, and is one value.
    const typed = SPACED_MAC.test(words.join(' '))
      ? split(words.join(' '))
      : words.flatMap((word) => (/\s|^$|^#/.test(word) ? word : split(word)));
    const values = [...typed, ...(await readList(context, words.length > 0)).split('\n').flatMap(split)];
    checkListLength(context, values.length);
    const results = await mapPaced(values, (value) => validate(value, kind));
    const [only] = results;
    const invalid = results.filter(({ valid }) => !valid).length;
    const summary =
      invalid === 0
        ? `All ${plural(results.length, 'value')} are valid`
        : `${formatCount(invalid)} of ${plural(results.length, 'value')} ${invalid === 1 ? 'is' : 'are'} not valid`;
    return {
      title: only && results.length === 1 ? sentence(only) : summary,
      outcome: invalid > 0 ? 'negative' : undefined,
      parts: [table(results, ['input', 'kind', 'valid', 'reason'], { key: 'results', hidden: results.length === 1 })],
      data: { results },
    };
  },
});

function sentence({ input, kind, reason, canonical }: Verdict): string {
  const value = shorten(input, 100) || '""';
  if (reason) return `${value} is not a valid ${NOUNS[kind]}: ${reason}`;
  return `${value} is a valid ${NOUNS[kind]}${canonical === input ? '' : ` (${canonical})`}`;
}
