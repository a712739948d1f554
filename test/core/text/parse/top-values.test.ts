import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Ordinals } from '../../../../src/core/text/parse/common/ordinals.js';
import { TopValues } from '../../../../src/core/text/parse/common/top-values.js';

it('ranks as counting every value would', () => {
  const events = fc.array(fc.tuple(fc.stringMatching(/^[ab]{0,4}$/), fc.integer({ min: 1, max: 3 })), {
    size: 'large',
  });
  fc.assert(
    fc.property(events, (added) => {
      const tally = new TopValues('value');
      const counts = new Map<string, number>();
      for (const [value, times] of added) {
        tally.add(value, times);
        counts.set(value, (counts.get(value) ?? 0) + times);
      }
      const top = tally.top();
      expect(top.map(({ count }) => count)).toEqual([...counts.values()].sort((a, b) => b - a).slice(0, 5));
      expect(top.map(({ value }) => counts.get(value))).toEqual(top.map(({ count }) => count));
      expect(tally.distinct).toBe(counts.size);
    }),
  );
});

it('tells many similar strings apart, up to its capacity', () => {
  const addresses = Array.from({ length: 2 ** 16 }, (_, n) => `10.0.${n >> 8}.${n & 255}`);
  const ordinals = new Ordinals(addresses.length);
  const misnumbered = () => addresses.filter((address, n) => ordinals.of(address) !== n);
  expect([misnumbered(), misnumbered()]).toEqual([[], []]);
  expect(ordinals.of('10.1.0.0')).toBeUndefined();
});
