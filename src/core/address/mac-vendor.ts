import { createRequire } from 'node:module';
import type { Mac } from './mac.js';

/** IEEE assigns blocks of 36, 28 and 24 bits; the longest one names the real maker. */
const PREFIX_DIGITS = [9, 7, 6];

let registry: Readonly<Record<string, string>> | undefined;

/** The maker's name in IEEE's registry, which is large and so loads on first use. */
export function vendorOf({ hex }: Mac): string | null {
  registry ??= createRequire(import.meta.url)('oui-data') as Record<string, string>;
  for (const digits of PREFIX_DIGITS) {
    const entry = registry[hex.slice(0, digits).toUpperCase()];
    if (entry) return entry.split('\n', 1)[0]?.trim() ?? null;
  }
  return null;
}
