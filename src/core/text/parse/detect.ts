import type { Row } from '../../table/table.js';
import type { Format, FormatReader, Line, Trial } from './format.js';

/** A layout that explains every line loses to a program's format that explains a fifth of them. */
const GENERIC_WEIGHT = 0.2;
/** No two programs' formats both explain this much of a text, so the rest need no trial. */
const CLEAR_FIT = 0.9;

/** The format that fits the sample best. Of equals, the first wins. */
export function detectFormat(formats: readonly Format[], sample: readonly Line[]): Format | undefined {
  let best: Format | undefined;
  let bestScore = 0;
  for (const format of formats) {
    if (format.isGeneric && bestScore >= GENERIC_WEIGHT) continue;
    const score = format.fit(tryOut(format, sample)) * (format.isGeneric ? GENERIC_WEIGHT : 1);
    if (score > bestScore) [best, bestScore] = [format, score];
    if (bestScore >= CLEAR_FIT) break;
  }
  return best;
}

/** Whether the line was understood. A blank one always is. */
export function offerLine(format: Format, reader: FormatReader, text: string, number: number): boolean {
  if (text !== '') return text.length <= (format.maxLineLength ?? text.length) && reader.read(text, number);
  reader.blank?.();
  return true;
}

function tryOut(format: Format, sample: readonly Line[]): Trial {
  const rows: Row[] = [];
  let missed = 0;
  const reader = format.open({ row: (row) => void rows.push(row), reject: () => void missed++ }, sample);
  for (const { text, number } of sample) if (!offerLine(format, reader, text, number)) missed++;
  const finding = reader.finish();
  const lines = sample.map(({ text }) => text).filter(Boolean);
  return { lines, rows, finding, share: 1 - missed / Math.max(1, lines.length) };
}
