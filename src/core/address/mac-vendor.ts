import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { matchAt } from '../sticky-patterns.js';
import type { Mac } from './mac.js';

/** IEEE assigns blocks of 36, 28 and 24 bits; the longest one names the real maker. */
const PREFIX_DIGITS = [9, 7, 6];
// "005056": "VMware, Inc.\n3401 Hillview Avenue\n…"
const ENTRY_START = /"(?<prefix>[\dA-F]{6,9})":\s*"/g;
// VMware, Inc., up to the escaped line break or the closing quote
const FIRST_LINE = /(?:[^"\\]|\\[^n])*/y;

interface VendorRegistry {
  /** The file's bytes, a character each. */
  readonly text: string;
  /** Where each prefix's entry begins. */
  readonly starts: ReadonlyMap<string, number>;
}

let registry: VendorRegistry | undefined;

/**
 * IEEE's registry is large, so it loads on first use. A server calls this at its start instead.
 * Most of it is postal addresses, so indexing the file is several times as quick as parsing it.
 */
export function loadVendors(): VendorRegistry {
  if (registry) return registry;
  const text = readFileSync(createRequire(import.meta.url).resolve('oui-data')).toString('latin1');
  const starts = new Map<string, number>();
  for (let entry = ENTRY_START.exec(text); entry; entry = ENTRY_START.exec(text)) {
    starts.set(entry.groups?.prefix ?? '', ENTRY_START.lastIndex);
  }
  registry = { text, starts };
  return registry;
}

export function vendorOf({ hex }: Mac): string | null {
  const { text, starts } = loadVendors();
  for (const digits of PREFIX_DIGITS) {
    const start = starts.get(hex.slice(0, digits).toUpperCase());
    if (start === undefined) continue;
    const name = Buffer.from(matchAt(FIRST_LINE, text, start)?.[0] ?? '', 'latin1').toString();
    return (JSON.parse(`"${name}"`) as string).trim();
  }
  return null;
}
