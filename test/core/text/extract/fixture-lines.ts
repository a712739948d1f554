import { readdirSync, readFileSync } from 'node:fs';
import { ScanWindow } from '../../../../src/core/text/extract/scan-window.js';
import { scan } from '../../../../src/core/text/extract/scanner.js';

const FOLDER = new URL('./fixtures/', import.meta.url);

/** Each fixture has a line of a log, and below it "=>" with the values in it, in order. They are model-labelled. */
export const FIXTURE_LINES = readdirSync(FOLDER).flatMap((file) =>
  [...readFileSync(new URL(file, FOLDER), 'utf8').matchAll(/^(.*)\n=> ?(.*)$/gm)].map(([, line = '', values = '']) => ({
    file,
    line,
    values,
  })),
);

/** The values in a line, in the form of the fixtures. */
export function valuesIn(line: string) {
  const found: string[] = [];
  const window: ScanWindow = new ScanWindow({
    take(type, key, start, end, lookalike) {
      if (!lookalike) found.push(`${type} ${window.textOf(key, start, end)}`);
    },
  });
  window.load(line);
  scan(window);
  return found.join(', ');
}
