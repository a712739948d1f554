import { type Json, type JsonObject, setField } from '../json.js';
import { secretSpans } from './find.js';
import { isSecretKey } from './keys.js';
import type { SecretSpan } from './spans.js';

export { secretSpans } from './find.js';
export { isSecretKey, isSpacedSecretKey } from './keys.js';
export type { SecretSpan } from './spans.js';

export const MASK = '********';

const LONG_OPTION = /^--[\w-]+$/;
// name, Variable_name, ParameterKey
const NAME_FIELD = /^(?:(?:setting|property|parameter|variable|option|config)(?:[ _-]?(?:name|key))?|key|name)$/i;
// value, VARIABLE_VALUE, ParameterValue
const VALUE_FIELD = /^(?:(?:setting|property|parameter|variable|option|config)[ _-]?)?value$/i;

/** A stretch of the text, with whatever of it lies in one of the spans masked. */
export function maskSpans(
  text: string,
  spans: readonly SecretSpan[],
  [from, to]: SecretSpan = [0, text.length],
): string {
  let masked = '';
  let position = from;
  for (let index = firstEndingAfter(spans, from); index < spans.length; index++) {
    const [start = to, end = to] = spans[index] ?? [];
    if (start >= to) break;
    masked += text.slice(position, Math.max(position, start)) + MASK;
    position = Math.min(end, to);
  }
  return masked + text.slice(position, to);
}

function firstEndingAfter(spans: readonly SecretSpan[], position: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle]?.[1] ?? 0) > position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The same value with secrets masked at any depth: under a secret key, beside a secret name, and inside text. */
export function maskSecrets<T extends Json | undefined>(value: T): T {
  if (typeof value === 'string') return maskSpans(value, secretSpans(value)) as T;
  if (value === null || typeof value !== 'object') return value;
  return (Array.isArray(value) ? value.map(maskItem) : maskObject(value as JsonObject)) as T;
}

/** As in `['--password', …]`. */
function maskItem(item: Json, index: number, list: readonly Json[]): Json {
  const before = list[index - 1];
  return typeof before === 'string' && LONG_OPTION.test(before) && isSecretKey(before) ? MASK : maskSecrets(item);
}

function maskObject(object: JsonObject): JsonObject {
  const keys = Object.keys(object);
  const masked = { ...object };
  for (const key of keys) {
    const value = object[key];
    const isSecret =
      isSecretKey(key) || (VALUE_FIELD.test(key) && keys.some((other) => namesSecret(other, object[other])));
    setField(masked, key, isSecret && value !== '' && value !== null ? MASK : maskSecrets(value));
  }
  return masked;
}

/** As in `{ name: 'DB_PASSWORD', value: … }`. */
function namesSecret(key: string, name: Json | undefined): boolean {
  return NAME_FIELD.test(key) && typeof name === 'string' && isSecretKey(name);
}
