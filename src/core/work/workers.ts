import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { NetdeskError } from '../errors.js';
import type { Services } from '../services.js';
import type { EncodingDoubt } from '../text/decode/encodings.js';
import type { Emit } from '../text/job.js';
import type { Pull } from './feed.js';
import type { PortedTask, Task, ToMain, ToWorker } from './protocol.js';
import { BoundedQueue } from './queue.js';

interface Link {
  readonly pull: Pull;
  readonly emit: Emit;
  readonly onDoubt: (doubt: EncodingDoubt) => void;
  readonly signal: AbortSignal;
}

export function workersOf(services: Services): Workers {
  return new Workers(services);
}

/** Threads for large inputs, behind a bounded queue, so that the event loop stays free for acknowledgements. */
export class Workers {
  private readonly pool: Piscina<PortedTask, void>;
  private readonly queue: BoundedQueue;

  constructor(private readonly services: Services) {
    this.queue = new BoundedQueue(services.settings, 'large inputs');
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: services.settings.NETDESK_WORKERS,
      idleTimeout: 30_000,
      // A job waits for messages, which a thread that blocks on Atomics would not see.
      atomics: 'disabled',
      resourceLimits: { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 16 },
    });
    this.pool.on('error', (error) => services.events.emit('fault', { during: 'an idle worker', error }));
  }

  run<Result>(task: Task, link: Link): Promise<Result> {
    return this.queue.run(link.signal, () => this.runNow<Result>(task, link));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private async runNow<Result>(task: Task, link: Link): Promise<Result> {
    const { port1: ours, port2: port } = new MessageChannel();
    const cancel = new AbortController();
    const stop = (): void => cancel.abort(link.signal.reason);
    link.signal.addEventListener('abort', stop, { once: true });
    try {
      const working = this.pool
        .run({ ...task, port }, { transferList: [port] as never, signal: cancel.signal })
        .catch((error) => this.explain(error, cancel.signal));
      const [result] = await Promise.all([serve(ours, link), working]);
      return result as Result;
    } catch (error) {
      // After a failed download the thread would wait for its next chunk for ever.
      cancel.abort(error);
      throw error;
    } finally {
      link.signal.removeEventListener('abort', stop);
      ours.close();
    }
  }

  private explain(error: unknown, signal: AbortSignal): never {
    signal.throwIfAborted();
    this.services.events.emit('fault', { during: 'a worker', error });
    throw new NetdeskError('failed', 'The worker that was reading this input crashed. Try again, or send less of it.');
  }
}

function serve(port: MessagePort, { pull, emit, onDoubt }: Link): Promise<unknown> {
  return new Promise((resolve, reject) => {
    let result: unknown;
    const answer = (message: ToWorker): void => port.postMessage(message);
    port.on('message', (message: ToMain) => {
      if (message.kind === 'pull') pull().then((chunk) => answer({ kind: 'pull', chunk }), reject);
      else if (message.kind === 'emit') emit(message.chunk).then(() => answer({ kind: 'emit' }), reject);
      else if (message.kind === 'doubt') onDoubt(message.doubt);
      else if (message.kind === 'result') result = message.result;
      else if (message.kind === 'items') {
        listAt(result, message.path).push(...message.items);
        setImmediate(answer, { kind: 'items' });
      } else if (message.kind === 'done') resolve(result);
      else reject(new NetdeskError(message.code, message.message));
    });
  });
}

function listAt(result: unknown, path: readonly string[]): unknown[] {
  return path.reduce((value, key) => (value as Record<string, unknown>)[key], result) as unknown[];
}
