import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { PasteSplitter } from '../../src/adapters/terminal/paste-splitter.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A number stands for a pause of that many milliseconds. */
function split(...steps: (string | number)[]) {
  const seen: string[][] = [];
  const splitter = new PasteSplitter({
    onKeys: (keys) => seen.push(['keys', keys]),
    onPaste: (text) => seen.push(['paste', text]),
  });
  for (const step of [...steps, 10_000]) {
    if (typeof step === 'number') vi.advanceTimersByTime(step);
    else splitter.write(step);
  }
  return seen;
}

it('finds a marked paste wherever the chunks are cut', () => {
  const stream = 'ip \x1b[200~a\r\nexit\rb\x1b[201~\r';
  fc.assert(
    fc.property(fc.integer({ min: 1, max: stream.length }), (size) => {
      const chunks = stream.match(new RegExp(`.{1,${size}}`, 'gs'));
      expect(split(...chunks)).toEqual([
        ['keys', 'ip '],
        ['paste', 'a\nexit\nb'],
        ['keys', '\r'],
      ]);
    }),
  );
});

it('takes lines that come with no pause for a paste, even a line or a character at a time', () => {
  const paste = [['paste', 'ping gw\nexit\nlast']];
  expect(split('ping gw\rexit\rlast')).toEqual(paste);
  expect(split('ping gw\r', 100, 'exit\r', 250, 'last')).toEqual(paste);
  expect(split(...[...'ping gw\rexit\rlast'].flatMap((character) => [character, 1]))).toEqual(paste);
});

it('lets typing through, and a whole line that nothing follows', () => {
  expect(split('a', 40, '\r', 40, 'b', 40, 'mask /8\r', 500, '\r\x1b[A').map(([kind]) => kind)).toEqual(
    Array(5).fill('keys'),
  );
});

it('runs no part of a marked paste that stalls', () => {
  expect(split('\x1b[200~a\r', 5000, 'exit\r\x1b[201~')).toEqual([
    ['paste', 'a\n'],
    ['paste', 'exit\n'],
  ]);
});

it('drops an unfinished paste at Ctrl-C', () => {
  expect(split('\x1b[200~a\rb', '\x03')).toEqual([['keys', '\x03']]);
});
