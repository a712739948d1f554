import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testBot } from '../support/bot.js';

const FOLDER = new URL('./fixtures/', import.meta.url);

/** Where a list of strings is expected, a row stands for its value or its CIDR, in any order. */
function comparable(got, wanted) {
  if (got === null || typeof got !== 'object' || wanted === null || typeof wanted !== 'object') return got;
  if (!Array.isArray(got))
    return Object.fromEntries(Object.entries(got).map(([key, value]) => [key, comparable(value, wanted[key])]));
  if (typeof wanted[0] !== 'string') return got.map((item, index) => comparable(item, wanted[index]));
  return got.map((item) => item?.value ?? item?.cidr ?? item).sort((a, b) => wanted.indexOf(a) - wanted.indexOf(b));
}

/** `{ "$not": "ping" }` stands for any value but that one. */
function withNegations(_, value) {
  return value?.$not === undefined ? value : expect.not.toBeOneOf([value.$not]);
}

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith('.jsonl')))('%s', (name) => {
  const { ask } = testBot();
  const cases = readFileSync(new URL(name, FOLDER), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line, withNegations));

  test.each(cases)('$about', async ({ argv, stdin, exit, expect: wanted }) => {
    const { text, exitCode } = await ask([...argv, '--json'], { input: stdin });
    expect(comparable(JSON.parse(text), wanted)).toMatchObject(wanted);
    if (exit !== undefined) expect(exitCode).toBe(exit);
  });
});
