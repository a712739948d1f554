import { expect, it } from 'vitest';
import { drawMap } from '../../../src/core/probe/block-map.js';
import type { Outcome } from '../../../src/core/probe/outcome.js';
import { parseRange, planSweep } from '../../../src/core/probe/range.js';

function mapOf(text: string, kinds: Record<number, Outcome['kind']>) {
  const { targets } = planSweep(text.split(' ').map(parseRange), { allow: [], deny: [], reach: 'any' }, 4096);
  return drawMap(targets.map((ip, index) => ({ ip, at: 0, outcome: { kind: kinds[index] ?? 'timeout' } as Outcome })));
}

it('draws a mark for each address', () => {
  expect(mapOf('10.0.0.64/26', { 0: 'reply', 31: 'refused', 61: 'stopped' })?.split('\n')).toEqual([
    `.64  #${'.'.repeat(30)}`,
    `.96 o${'.'.repeat(29)}?`,
    '# up   o refused   . no reply   ? not probed',
  ]);
});

it('folds a large block, and still shows a lone live host', () => {
  const lines = mapOf('10.0.0.0/20', { 300: 'reply' })?.split('\n');
  expect(lines).toHaveLength(18);
  expect(lines?.[1]).toBe(` .1.0 .....#${'.'.repeat(26)}`);
  expect(lines?.at(-1)).toBe('One mark is 8 addresses.');
});

it('labels IPv6 rows', () => {
  expect(mapOf('fd00::/122', {})?.match(/^ ?:\w+/gm)).toEqual([' :0', ':20']);
});

it('draws nothing for scattered ranges', () => {
  expect(mapOf('10.0.0.0/28 10.5.0.0/28', {})).toBeUndefined();
});
