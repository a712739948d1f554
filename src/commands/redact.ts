import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { note, type Reply } from '../core/bot/reply.js';
import { job, MAX_NUMBERED } from '../core/text/extract/redactor.js';
import { formatCount, plural } from '../core/words.js';

export const command = defineCommand({
  name: 'redact',
  summary: 'Replace the addresses, hosts and e-mail addresses in a log with placeholders',
  details: [
    'The same value always gets the same placeholder, such as [ipv4-1]. MACs, the logins in URLs and look-alikes go too.',
    'User names, secrets and host names with no domain stay: read the result before you send it.',
    `The result is UTF-8, with the line ends that the text had. Past ${formatCount(MAX_NUMBERED)} distinct values, new ones get a placeholder with no number.`,
  ],
  examples: ['redact Accepted key for lee@example.com from 203.0.113.7', 'redact --file app.log'],
  args: z.object({}),
  reads: 'text',
  privateAsSlash: true,
  deadlineMs: 120_000,
  async run(_args, { input, output, stream }): Promise<Reply> {
    const chunks: Uint8Array[] = [];
    const isText = output.format === 'text' && !output.fields;
    const keep = async (chunk: Uint8Array): Promise<void> => void chunks.push(chunk);
    const summary = await input.run(job, null, isText && stream ? stream : keep);
    const { replaced, distinct, unnumbered } = summary;
    return {
      title:
        replaced === 0 ? 'Nothing to replace' : `Replaced ${plural(distinct, 'value')} in ${plural(replaced, 'place')}`,
      parts: [
        unnumbered > 0 &&
          note(`Past ${formatCount(MAX_NUMBERED)} values, ${plural(unnumbered, 'placeholder')} got no number.`),
      ],
      data: { text: isText ? null : Buffer.concat(chunks).toString(), ...summary },
      document: { name: 'redacted.txt', chunks },
    };
  },
});
