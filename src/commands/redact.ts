import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { type Note, note, type Reply } from '../core/bot/reply.js';
import { MAX_KNOWN_WORDS } from '../core/text/redact/known-words.js';
import { job, MAX_READ_TWICE, type RedactionSummary } from '../core/text/redact/redactor.js';
import { SENSITIVE_KINDS, type SensitiveKind } from '../core/text/redact/sensitive.js';
import { formatCount, formatMegabytes, listOf, plural } from '../core/words.js';

const NOUNS: Readonly<Record<SensitiveKind, string>> = {
  secret: 'secret',
  name: 'device name',
  user: 'user name',
  login: 'URL login',
  location: 'location',
  contact: 'contact',
  ipv4: 'IPv4 address',
  ipv6: 'IPv6 address',
  mac: 'MAC address',
  id: 'device id',
  host: 'host',
  email: 'e-mail address',
};

const CAVEAT = 'Read it before you send it: secrets and names in descriptions, banners and other free text may remain.';

export const command = defineCommand({
  name: 'redact',
  summary: 'Replace the secrets, names and addresses in a log or a configuration with placeholders',
  details: [
    'Passwords, keys, tokens, SNMP communities, device and user names, addresses, MACs, hosts and e-mail addresses are replaced. The same value always gets the same placeholder, such as [ipv4-1].',
    'Masks, default routes, well-known multicast groups and software versions stay. Each line keeps its number.',
    'With --keep-subnets, two addresses that shared n leading bits still share exactly n. The key is made for one request and is not kept.',
    CAVEAT,
  ],
  examples: [
    'redact Accepted key for lee@example.com from 203.0.113.7',
    'redact --file app.log',
    'redact --keep-subnets --file router.cfg',
  ],
  args: z.object({
    keepSubnets: z.boolean().optional().describe('Replace each address with another valid one, and keep the subnets'),
  }),
  reads: 'text',
  privateAsSlash: true,
  deadlineMs: 120_000,
  async run({ keepSubnets }, { input, output, stream }): Promise<Reply> {
    const chunks: Uint8Array[] = [];
    const isText = output.format === 'text' && !output.fields;
    const keep = async (chunk: Uint8Array): Promise<void> => void chunks.push(chunk);
    const summary = await input.run(job, { keepSubnets }, isText && stream ? stream : keep);
    const { replaced, distinct } = summary;
    return {
      title:
        replaced === 0 ? 'Nothing to replace' : `Replaced ${plural(distinct, 'value')} in ${plural(replaced, 'place')}`,
      parts: notesOn(summary),
      data: { text: isText ? null : Buffer.concat(chunks).toString(), ...summary },
      document: { name: 'redacted.txt', chunks },
    };
  },
});

function notesOn({ kinds, distinct, unnumbered, readTwice, tooManyNames }: RedactionSummary): (Note | false)[] {
  const counts = SENSITIVE_KINDS.filter((kind) => kinds[kind] > 0).map((kind) => plural(kinds[kind], NOUNS[kind]));
  return [
    counts.length > 0 && note(`Replaced ${listOf(counts)}.`),
    unnumbered > 0 && note(`After ${plural(distinct, 'value')}, ${plural(unnumbered, 'placeholder')} got no number.`),
    !readTwice &&
      note(
        `The text is too large to read twice. After the first ${formatMegabytes(MAX_READ_TWICE)}, a new name is replaced only from the place that names it onwards.`,
      ),
    tooManyNames &&
      note(`After ${formatCount(MAX_KNOWN_WORDS)} names, others were replaced only where the text names them.`),
    note(CAVEAT),
  ];
}
