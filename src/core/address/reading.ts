import { NetdeskError } from '../errors.js';
import { quote } from '../words.js';

/** A value, or the reason why the text is not one. Readers do not throw, so scanners can try them cheaply. */
export type Reading<T extends object | number> = T | string;

export function valueOrThrow<T extends object | number>(reading: Reading<T>, text: string, what: string): T {
  if (typeof reading !== 'string') return reading;
  throw new NetdeskError('invalid', `${quote(text)} is not ${what}: ${reading}.`);
}

export function valueOrUndefined<T extends object | number>(reading: Reading<T>): T | undefined {
  return typeof reading === 'string' ? undefined : reading;
}
