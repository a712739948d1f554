import { commandLineOf } from '../bot/command-line.js';
import { type Dispatcher, errorReply } from '../bot/dispatcher.js';
import { parametersOf } from '../bot/parameters.js';
import type { Reply } from '../bot/reply.js';
import type { Request } from '../bot/request.js';
import { NetdeskError } from '../errors.js';
import { formatMegabytes, quote } from '../words.js';
import { encodeResult, MAX_JOB_LENGTH, MAX_RESULT_LENGTH, siteJobSchema } from './protocol.js';

/** The site stops this much before the caller's deadline, so that what it has gathered still arrives. */
const RETURN_TRIP_MS = 2000;

export interface SiteJobOptions extends Pick<Request, 'onProgress'> {
  readonly site: string;
  readonly dispatcher: Dispatcher;
  /** Redis's time. */
  readonly now: number;
  readonly signal: AbortSignal;
}

/** Runs what came off a site's queue, which anyone with access to Redis may have written, and gives the result. */
export async function runSiteJob(data: unknown, options: SiteJobOptions): Promise<string> {
  try {
    const result = encodeResult(await replyTo(data, options));
    if (result.length <= MAX_RESULT_LENGTH) return result;
    throw new NetdeskError(
      'limit',
      `The answer is larger than the ${formatMegabytes(MAX_RESULT_LENGTH)} that a site may send.`,
    );
  } catch (error) {
    if (!(error instanceof NetdeskError)) throw error;
    return encodeResult(await errorReply(error, 'text'));
  }
}

async function replyTo(data: unknown, { site, dispatcher, now, signal, onProgress }: SiteJobOptions): Promise<Reply> {
  const job = siteJobSchema.safeParse(data).data;
  if (!job || JSON.stringify(job).length > MAX_JOB_LENGTH) {
    throw new NetdeskError('failed', `The site ${site} cannot read the job. It may run another version.`);
  }
  if (now > job.startBy)
    throw new NetdeskError('timeout', `The job reached the site ${site} too late, and was not run.`);
  const command = (await dispatcher.catalog.get(job.command)?.())?.command;
  if (!command?.runsAtSites) throw new NetdeskError('refused', `The site ${site} does not run ${quote(job.command)}.`);
  // Without `from`, a job cannot be passed on to another site.
  const keys = parametersOf(command).flatMap(({ key }) => (key === 'from' ? [] : key));
  const unknown = Object.keys(job.values).find((key) => !keys.includes(key));
  if (unknown)
    throw new NetdeskError('refused', `The site ${site} has no option ${quote(unknown)}. It may run an older version.`);

  const timeLimit = new AbortController();
  const timer = setTimeout(() => timeLimit.abort(), dispatcher.deadlineOf(command) - RETURN_TRIP_MS);
  const reply = await dispatcher.handle({
    // Whoever queued it, the job has the rights of a caller in chat.
    caller: { platform: 'site', userId: `${site}:${job.asker}`, role: 'trusted' },
    line: commandLineOf(command, job.values),
    signal: AbortSignal.any([signal, timeLimit.signal]),
    onProgress,
  });
  clearTimeout(timer);
  if (!reply) throw new NetdeskError('internal', `The site ${site} gave no answer.`);
  return reply;
}
