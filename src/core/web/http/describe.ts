import { STATUS_CODES } from 'node:http';
import { formatMegabytes, plural, shorten } from '../../words.js';
import { formatWait } from '../time-limit.js';
import { maskUrl } from './mask.js';
import { formatWebUrl, type WebUrl } from './url.js';
import type { Visit } from './visit.js';

/** With its credentials masked, and short enough for a sentence. */
export function shownUrlOf(url: WebUrl, maxLength = 100): string {
  return shorten(maskUrl(formatWebUrl(url)), maxLength);
}

/** The URL for a button, unless it holds a credential. */
export function buttonUrlOf(url: WebUrl): string | undefined {
  const text = formatWebUrl(url);
  return maskUrl(text) === text ? text : undefined;
}

/** "404 Not Found". The words are the standard's, never the server's. */
export function describeStatus(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

/** A sentence about a body that was not read to its end. */
export function describeBodyEnd({ body, timings }: Visit): string | undefined {
  if (!body || body.end === 'complete') return undefined;
  if (body.end === 'too-large')
    return `The body is longer than the limit of ${formatMegabytes(body.bytes)}, so the rest was not read.`;
  const bytes = plural(body.bytes, 'byte');
  if (body.end === 'broken') return `The connection broke after ${bytes} of the body.`;
  return `The body had not ended at the time limit: ${bytes} came in ${formatWait(timings.download ?? 0)}.`;
}
