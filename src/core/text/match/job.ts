import type { RE2JS } from 're2js';
import { maskSpans, secretSpans } from '../../secrets/mask.js';
import { type Collection, RowCollector } from '../../table/row-collector.js';
import type { Emit, Job, RowJobOptions } from '../job.js';
import { LineSplitter } from '../lines.js';
import { fieldNames, rowOf } from '../parse/common/fields.js';
import { compilePattern, groupFields, type PatternOptions } from './pattern.js';

export type MatchOptions = PatternOptions & RowJobOptions;

export interface Matches {
  readonly collection: Collection;
  readonly matches: number;
  readonly lines: number;
  readonly matchedLines: number;
  /** Lines of which only the start was searched. */
  readonly cutLines: number;
}

export const job: Job<MatchOptions, Matches> = {
  url: import.meta.url,
  async run(text: AsyncIterable<Buffer>, options: MatchOptions, emit: Emit): Promise<Matches> {
    const compiled = compilePattern(options);
    const fields = fieldNames(['line', ...groupFields(compiled)]);
    const collector = new RowCollector(options, fields);
    const counts = { matches: 0, lines: 0, matchedLines: 0, cutLines: 0 };
    const splitter = new LineSplitter((line, number, isWhole) => {
      counts.lines++;
      if (!isWhole) counts.cutLines++;
      if (!compiled.test(line)) return;
      const before = counts.matches;
      for (const groups of matchesIn(line, compiled, options.masksSecrets)) {
        counts.matches++;
        collector.add(rowOf(fields, [number, ...groups]));
      }
      if (counts.matches > before) counts.matchedLines++;
    });
    for await (const chunk of text) {
      splitter.write(chunk);
      await collector.drain(emit);
    }
    splitter.finish();
    const collection = collector.finish();
    await collector.drain(emit);
    return { collection, ...counts };
  },
};

/** The groups of each match. A group that took no part is `null`. */
function* matchesIn(line: string, compiled: RE2JS, masks: boolean): Generator<(string | null)[]> {
  const secrets = masks ? secretSpans(line) : [];
  const count = compiled.groupCount();
  const groups = count === 0 ? [0] : Array.from({ length: count }, (_, index) => index + 1);
  const matcher = compiled.matcher(line);

  while (matcher.find()) {
    // `a*` matches nothing between any two characters, which nobody is looking for. `^$` finds an empty line.
    if (matcher.start() === matcher.end() && line !== '') continue;
    yield groups.map((group) =>
      matcher.start(group) < 0 ? null : maskSpans(line, secrets, [matcher.start(group), matcher.end(group)]),
    );
  }
}
