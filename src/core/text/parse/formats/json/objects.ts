import type { Json, JsonObject } from '../../../../json.js';

export const MAX_JSON_DEPTH = 100;
// "a \" b" or -1.5e3
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
// : 9007199254740993
const LONG_NUMBER = /[:,[\s]-?\d{16}/;

// A string, or what programs and people write although JSON forbids it: NaN, or a comma before a closing bracket
const STRING_OR_SLIP = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<notANumber>NaN|-?Infinity)|(?<comma>,(?=\s*[\]}]))/g;

/** The text with such slips put right. `NaN` and `Infinity` become strings. */
export function withoutSlips(text: string): string {
  return text.replace(STRING_OR_SLIP, (token, notANumber, comma) => (comma ? '' : notANumber ? `"${token}"` : token));
}

/** `undefined` for what is no JSON, or is nested too deeply. */
export function readJson(text: string): Json | undefined {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  // An id past 2^53 would come out as another number, so it becomes a string.
  if (LONG_NUMBER.test(text)) value = JSON.parse(text.replace(STRING_OR_NUMBER, quoteIfUnsafe));
  return isShallow(value, MAX_JSON_DEPTH) ? value : undefined;
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return value !== null && typeof value === 'object' && !Array.isArray(value);
}

function quoteIfUnsafe(token: string): string {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

/** Masking and printing recurse, and must not run out of stack. */
function isShallow(value: unknown, depth: number): boolean {
  if (value === null || typeof value !== 'object') return true;
  return depth > 0 && Object.values(value).every((item) => isShallow(item, depth - 1));
}
