import type { MessagePort } from 'node:worker_threads';
import type { ErrorCode } from '../errors.js';
import type { EncodingDoubt } from '../text/decode/encodings.js';
import type { Feed } from './feed.js';

export interface Task {
  readonly url: string;
  readonly options: unknown;
  readonly feed: Feed;
}

export interface PortedTask extends Task {
  readonly port: MessagePort;
}

/** The worker asks, and the main thread answers each `pull`, `emit` and `items` in kind, which gives back-pressure. */
export type ToMain =
  | { kind: 'pull' }
  | { kind: 'emit'; chunk: Uint8Array }
  | { kind: 'doubt'; doubt: EncodingDoubt }
  | { kind: 'result'; result: unknown }
  /** More of the list at that path in the result. In one message, a long list would hold up the main thread. */
  | { kind: 'items'; path: readonly string[]; items: unknown[] }
  | { kind: 'done' }
  | { kind: 'refusal'; code: ErrorCode; message: string };

export type ToWorker = { kind: 'pull'; chunk: Uint8Array | null } | { kind: 'emit' | 'items' };
