import { expect, it } from 'vitest';
import { FIXTURE_LINES, valuesIn } from './fixture-lines.js';

it.each(FIXTURE_LINES)('$file: $line', ({ line, values }) => {
  expect(valuesIn(line)).toBe(values);
});
