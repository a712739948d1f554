import { rightsOf } from '../policy/roles.js';
import type { RowJobOptions } from '../text/job.js';
import type { Context } from './command.js';

/** What a job that collects its own rows must know of the request. Pass it `context.stream` as its `emit`. */
export function collectOptionsOf({ caller, output, stream }: Context): RowJobOptions {
  const { sharesProcess, seesSecrets } = rightsOf(caller);
  return { output, destination: sharesProcess ? 'chat' : stream ? 'stream' : 'terminal', masksSecrets: !seesSecrets };
}
