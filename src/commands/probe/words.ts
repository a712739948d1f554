import { messageOf } from '../../core/errors.js';

const SEPARATOR = /[\s,]+/;
// The ", " of "https://example.com/a,b, example.net"
const SEPARATOR_AFTER_URL = /,?\s+|,$/;

/** Three significant digits, and no finer than a microsecond. */
export function formatMsDigits(ms: number): string {
  return ms.toFixed(ms >= 100 ? 0 : ms >= 10 ? 1 : ms >= 1 ? 2 : 3);
}

/** "db1.example.com (192.0.2.7)", or the target alone where it is the address. */
export function withAddress(target: string, address: string | null): string {
  return address === null || target.includes(address) ? target : `${target} (${address})`;
}

/** Says which name was used, where it is not the one that was typed. */
export function searchListNote(target: string, name: string | null): string | undefined {
  const [host] = target.split(':', 1);
  return name && name !== host ? `${host} is ${name}, by the system's search list.` : undefined;
}

/** The sentence under work that was cut short. */
export function stoppedNote(signal: AbortSignal): string | undefined {
  return signal.aborted ? `${messageOf(signal.reason)} This is what was gathered until then.` : undefined;
}

export type Failure = { code: string; message: string };

export function stoppedFailure(signal: AbortSignal): Failure {
  return { code: 'timeout', message: messageOf(signal.reason) };
}

/** Values that were pasted with commas or spaces between them. A comma inside a URL is part of the URL. */
export function splitTargets(words: readonly string[]): string[] {
  return words.flatMap((word) => word.split(word.includes('://') ? SEPARATOR_AFTER_URL : SEPARATOR)).filter(Boolean);
}
