import type { MessagePort } from 'node:worker_threads';
import { NetdeskError } from '../errors.js';
import type { EncodingDoubt } from '../text/decode/encodings.js';
import type { Job } from '../text/job.js';
import { decodeFeed, type Pull } from './feed.js';
import type { PortedTask, ToMain, ToWorker } from './protocol.js';

const ITEMS_A_MESSAGE = 2000;

/** The worker thread's entry point. */
export default async function work({ url, options, feed, port }: PortedTask): Promise<void> {
  const { job } = (await import(url)) as { job: Job<unknown, unknown> };
  const ask = asker(port);
  const request = async (): Promise<Uint8Array | null> => {
    const answer = await ask({ kind: 'pull' });
    return answer.kind === 'pull' ? answer.chunk : null;
  };
  // One chunk is always on its way, so that reading and working overlap.
  let next = request();
  const pull: Pull = () => {
    const current = next;
    next = request();
    return current;
  };
  try {
    const emit = async (chunk: Uint8Array): Promise<void> => void (await ask({ kind: 'emit', chunk }));
    const onDoubt = (doubt: EncodingDoubt): void => port.postMessage({ kind: 'doubt', doubt } satisfies ToMain);
    const result = await job.run(decodeFeed(pull, feed, onDoubt), options, emit);
    const tails = [...cutLongLists(result, [])];
    port.postMessage({ kind: 'result', result } satisfies ToMain, [...movableBuffers(result)]);
    for (const tail of tails) await ask(tail);
    port.postMessage({ kind: 'done' } satisfies ToMain);
  } catch (error) {
    if (!(error instanceof NetdeskError)) throw error;
    port.postMessage({ kind: 'refusal', code: error.code, message: error.message } satisfies ToMain);
  }
}

function asker(port: MessagePort): (question: ToMain & { kind: ToWorker['kind'] }) => Promise<ToWorker> {
  const waiting: Record<ToWorker['kind'], ((answer: ToWorker) => void)[]> = { pull: [], emit: [], items: [] };
  port.on('message', (answer: ToWorker) => waiting[answer.kind].shift()?.(answer));
  return (question) =>
    new Promise((resolve) => {
      waiting[question.kind].push(resolve);
      port.postMessage(question);
    });
}

/** Takes the ends off the long lists in a result, in pieces. */
function* cutLongLists(value: unknown, path: readonly string[]): Generator<ToMain & { kind: 'items' }> {
  if (Array.isArray(value)) {
    const tail = value[0] instanceof Uint8Array ? [] : value.splice(ITEMS_A_MESSAGE);
    for (let start = 0; start < tail.length; start += ITEMS_A_MESSAGE) {
      yield { kind: 'items', path, items: tail.slice(start, start + ITEMS_A_MESSAGE) };
    }
  } else if (value?.constructor === Object) {
    for (const [key, item] of Object.entries(value)) yield* cutLongLists(item, [...path, key]);
  }
}

/** Byte arrays that own their memory. Long lists are entered only if they hold such arrays. */
function movableBuffers(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (value instanceof Uint8Array) {
    if (value.byteLength === value.buffer.byteLength) found.add(value.buffer as ArrayBuffer);
  } else if (Array.isArray(value)) {
    if (value[0] instanceof Uint8Array) for (const item of value) movableBuffers(item, found);
  } else if (value && typeof value === 'object') {
    for (const item of Object.values(value)) movableBuffers(item, found);
  }
  return found;
}
