import { shorten } from '../../words.js';

// Registries differ and answers can be damaged, so each field is read alone and a wrong one counts as absent.

const MAX_TEXT_LENGTH = 200;
const MAX_ITEMS = 200;
const SPACES = /\s+/g;

export function memberOf(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    ? (value as Record<string, unknown>)[key]
    : undefined;
}

/** A single value counts as a list of one. */
export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value.slice(0, MAX_ITEMS) : value === undefined || value === null ? [] : [value];
}

/** On one line, and `null` where it is empty or no text. */
export function textIn(value: unknown): string | null {
  return typeof value === 'string' ? shorten(value.replace(SPACES, ' ').trim(), MAX_TEXT_LENGTH) || null : null;
}

export function textsIn(value: unknown): string[] {
  return itemsOf(value).flatMap((item) => textIn(item) ?? []);
}
