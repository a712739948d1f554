import fc from 'fast-check';
import { expect, it } from 'vitest';
import { KeywordIndex } from '../../src/core/keyword-index.js';

it('gives the items that a plain search in lower case would', () => {
  const text = (min: number, max: number) =>
    fc.string({ unit: fc.constantFrom(...'abABяЯ-'), minLength: min, maxLength: max });
  const items = fc.array(fc.record({ keywords: fc.array(text(1, 4), { maxLength: 3 }) }), { maxLength: 32 });
  fc.assert(
    fc.property(items, text(0, 30), (all, searched) => {
      const holds = (keyword: string) => searched.toLowerCase().includes(keyword.toLowerCase());
      expect(new KeywordIndex(all).itemsFor(searched)).toEqual(all.filter(({ keywords }) => keywords.some(holds)));
    }),
  );
});

it('misses no item of a list that is longer than 32', () => {
  const items = Array.from({ length: 40 }, (_, n) => ({ keywords: [`<${n}>`] }));
  const index = new KeywordIndex(items);
  for (const item of items) expect(index.itemsFor(item.keywords[0])).toContain(item);
});
