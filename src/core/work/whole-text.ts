import { NetdeskError } from '../errors.js';
import type { Job } from '../text/job.js';
import { formatMegabytes } from '../words.js';

export const job: Job<{ maxBytes: number }, string> = {
  url: import.meta.url,
  inlineBytes: Number.POSITIVE_INFINITY,
  async run(text: AsyncIterable<Buffer>, { maxBytes }: { maxBytes: number }): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of text) {
      size += chunk.length;
      if (size > maxBytes) throw new NetdeskError('limit', `This command reads at most ${formatMegabytes(maxBytes)}.`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  },
};
