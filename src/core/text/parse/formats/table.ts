import type { Format, Line, Trial } from '../format.js';
import { TableReader } from './table/reader.js';
import { surveyByForce, surveyTables } from './table/survey.js';

const MAX_LINE_LENGTH = 4000;
/** Just under the best fit of `csv`, so that cells between tabs stay CSV. */
const BEST_FIT = 0.85;
/** A preamble and a legend are not understood, but they belong to the table. */
const LEAST_SHARE_COUNTED = 0.75;

export const tableFormat: Format = {
  name: 'table',
  isGeneric: true,
  maxLineLength: MAX_LINE_LENGTH,
  fit,
  open(sink, sample, options): TableReader {
    const skipsBlanks = isDoubleSpaced(sample);
    const lines = sample.filter(({ text }) => text.length <= MAX_LINE_LENGTH && !(skipsBlanks && text === ''));
    const survey = surveyTables(lines);
    const isForced = options?.as === 'table' && survey.tables.length === 0;
    return new TableReader(sink, isForced ? surveyByForce(lines) : survey, { picked: options?.table, skipsBlanks });
  },
};

/** Mail and ticket systems may put a blank line after every line. Then a blank line does not end a table. */
function isDoubleSpaced(sample: readonly Line[]): boolean {
  const filled = sample.filter(({ text }) => text !== '');
  return filled.length > 2 && filled.every(({ number }, index) => number - 1 !== filled[index - 1]?.number);
}

/** A known header settles it. Any other table must compete with a report that explains more of the lines. */
function fit({ finding, share }: Trial): number {
  if (!finding.isCertain) return 0;
  return finding.summary.kind ? BEST_FIT : Math.max(share, LEAST_SHARE_COUNTED) * BEST_FIT;
}
