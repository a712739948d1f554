import { expect, it } from 'vitest';
import { lossSentences, verdictOf } from '../../src/commands/probe/trace-findings.js';

/** Each word is a hop: a router's last octet or `*`, and after a colon how many probes it lost. The target is .9. */
function pathOf(text: string, reached = false) {
  const hops = text.split(' ').map((word, index) => {
    const [host, lost = 0] = word.split(':');
    return {
      hop: index + 1,
      address: host === '*' ? null : `192.0.2.${host}`,
      timesMs: [1],
      lost: Number(lost),
      notice: null,
    };
  });
  return { hops, reached, address: '192.0.2.9', maxHops: 30 } as never;
}

it.each([
  ['1 9 9 9 9 *', 'the last answer is from hop 5'],
  ['1 2 2 *', 'the last answer is from hop 3'],
  ['1 2 3 2 3 2', 'loops at 192.0.2.2'],
  ['1 2 * 2 * 2 *', 'loops at 192.0.2.2'],
  [`1${' 9'.repeat(29)}`, 'loops at 192.0.2.9'],
])('the path %s: %s', (path, verdict) => {
  expect(verdictOf(pathOf(path))).toContain(verdict);
});

it('finds the hop where real loss begins', () => {
  expect(lossSentences(pathOf('1:5 2 3:2 * 9:2', true))).toEqual([
    expect.stringContaining('from hop 3 (192.0.2.3) to the host'),
    expect.stringContaining('loss at hop 1 does not go on'),
  ]);
  expect(lossSentences(pathOf('1 * 9', true))).toEqual([]);
});
