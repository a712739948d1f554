import type { JsonObject } from '../json.js';
import type { Part } from '../table/parts.js';

// A command needs only this module to build its reply.
export { type Facts, facts, type Note, note, type Part, type Picture, picture, table } from '../table/parts.js';

/** What a command answers: plain data with plain text in it. Only renderers escape. */
export interface Reply {
  /** The finding, in one line. */
  readonly title: string;
  /** A negative answer (invalid, not found, down) exits with 1; a `failed` one could not answer and exits with 2. */
  readonly outcome?: 'negative' | 'failed';
  /**
   * For a network command: the finding in a few words that stay the same while nothing changes, such as `open` or
   * `192.0.2.1`. It holds no time, TTL or other figure that varies. Sites and monitors compare answers by it.
   */
  readonly state?: string;
  /** Falsy entries are skipped, so that a part can be written `condition && note(…)`. */
  readonly parts: readonly (Part | false | null | undefined)[];
  readonly buttons?: readonly Button[];
  /** What `--json` prints. */
  readonly data: JsonObject;
  readonly document?: Document;
}

/** A click is one more request, and passes the same checks. */
export interface Button {
  readonly label: string;
  readonly argv: readonly string[];
  /** The line needs the text that the reply was about. The button is left out where that cannot be read again. */
  readonly readsInput?: true;
}

/** UTF-8 output to be kept as it is: the terminal prints nothing else, and chat shows or attaches it. */
export interface Document {
  readonly name: string;
  readonly chunks: readonly Uint8Array[];
}

export function button(label: string, ...argv: string[]): Button {
  return { label, argv };
}

export function partsOf(reply: Reply): Part[] {
  return reply.parts.filter((part): part is Part => Boolean(part));
}

/** A failure with no finding to show. */
export function isError({ outcome, data }: Reply): boolean {
  return outcome === 'failed' && Object.keys(data).every((key) => key === 'error');
}

/** A reply's `state`. An error's is its kind, because its message may hold a time. */
export function stateOf(reply: Reply): string {
  if (!isError(reply)) return reply.state ?? reply.title;
  return (reply.data.error as JsonObject | undefined)?.code === 'refused' ? 'not allowed' : 'no answer';
}

export function exitCodeOf({ outcome }: Reply): 0 | 1 | 2 {
  return outcome === 'failed' ? 2 : outcome === 'negative' ? 1 : 0;
}
