import type { Emit, Job } from '../job.js';
import { type Parsed, type ParseOptions, Parser } from './parser.js';

export const job: Job<ParseOptions, Parsed | undefined> = {
  url: import.meta.url,
  async run(text: AsyncIterable<Buffer>, options: ParseOptions, emit: Emit): Promise<Parsed | undefined> {
    const parser = new Parser(options);
    for await (const chunk of text) {
      parser.write(chunk);
      if (parser.hasGivenUp) return undefined;
      await parser.drain(emit);
    }
    const parsed = parser.finish();
    await parser.drain(emit);
    return parsed;
  },
};
