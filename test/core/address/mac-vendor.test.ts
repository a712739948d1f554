import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { vendorOf } from '../../../src/core/address/mac-vendor.js';

test("the index of the vendors' file agrees with parsing all of it", () => {
  const parsed: Record<string, string> = createRequire(import.meta.url)('oui-data');
  const differing = Object.entries(parsed).filter(([hex, entry]) => vendorOf({ hex }) !== entry.split('\n')[0].trim());
  expect(Object.keys(parsed).length).toBeGreaterThan(40_000);
  expect(differing).toEqual([]);
});
