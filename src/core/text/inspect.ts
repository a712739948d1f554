import { type Extraction, Extractor } from './extract/extractor.js';
import type { Job } from './job.js';
import { formatNamed } from './parse/formats/index.js';
import { type Parsed, type ParseOptions, Parser } from './parse/parser.js';

export interface Inspection {
  /** The text's first few kilobytes. */
  readonly start: string;
  readonly parsed: Parsed | undefined;
  readonly found: Extraction;
}

const START_BYTES = 8192;
const MACHINE_MADE =
  /\d:\d\d:\d\d|^\W*\d{4}-\d\d-\d\d[T ]\d|^\[ *\d+\.\d+\]|\b(?:DEBUG|INFO|WARN|WARNING|ERROR|FATAL)\b|\w=\S+ \w+=|\S {3}\S|\S\t\S|^\s+at \S+\(/;

/** Parses and extracts in one reading of the text. */
export const job: Job<ParseOptions, Inspection> = {
  url: import.meta.url,
  async run(text: AsyncIterable<Buffer>, options: ParseOptions): Promise<Inspection> {
    const parser = new Parser(options);
    const extractor = new Extractor();
    let start = Buffer.alloc(0);
    for await (const chunk of text) {
      if (start.length < START_BYTES) start = Buffer.concat([start, chunk.subarray(0, START_BYTES - start.length)]);
      parser.write(chunk);
      extractor.write(chunk);
    }
    return { start: start.toString(), parsed: parser.finish(), found: extractor.finish() };
  },
};

/** Whether a program wrote the text. People mention addresses too, so an address alone does not make a log. */
export function isLog({ start, parsed, found }: Inspection): boolean {
  if (
    parsed &&
    !formatNamed(parsed.format).isGeneric &&
    (parsed.collection.offered ?? 0) + Number(parsed.finding.isCertain ?? false) > 0
  )
    return true;
  const { ipv4 = [], ipv6 = [], mac = [] } = found.values;
  const lines = start.split('\n').filter((line) => line.trim());
  const machineMade = lines.filter((line) => MACHINE_MADE.test(line)).length;
  const isTabular = parsed !== undefined && (parsed.collection.offered ?? 0) >= 3 && parsed.format !== 'sections';
  return (
    ipv4.length + ipv6.length + mac.length > 0 && (isTabular || (machineMade >= 2 && machineMade >= lines.length / 3))
  );
}
