import { createRequire } from 'node:module';
import type { Mac } from './mac.js';

/** IEEE assigns blocks of 36, 28 and 24 bits; the longest one names the real maker. */
const PREFIX_DIGITS = [9, 7, 6];

let registry: Readonly<Record<string, string>> | undefined;

/** IEEE's registry is large, so it loads on first use. A server calls this at its start instead. */
export function loadVendors(): Readonly<Record<string, string>> {
  registry ??= createRequire(import.meta.url)('oui-data') as Record<string, string>;
  return registry;
}

export function vendorOf({ hex }: Mac): string | null {
  for (const digits of PREFIX_DIGITS) {
    const entry = loadVendors()[hex.slice(0, digits).toUpperCase()];
    if (entry) return entry.split('\n', 1)[0]?.trim() ?? null;
  }
  return null;
}
