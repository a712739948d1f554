import type { CollectOptions } from '../table/row-collector.js';
import type { Context } from './command.js';

/** What a job that collects its own rows must know of the request. Pass it `context.stream` as its `emit`. */
export function collectOptionsOf({ caller, output, stream }: Context): CollectOptions {
  return { output, destination: caller.platform !== 'terminal' ? 'chat' : stream ? 'stream' : 'terminal' };
}
