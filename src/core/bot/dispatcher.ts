import { setMaxListeners } from 'node:events';
import { NetdeskError } from '../errors.js';
import { requireTrust, rightsOf } from '../policy/roles.js';
import type { Services } from '../services.js';
import { hasTableOptions, NO_TABLE_OPTIONS, type OutputOptions } from '../table/table.js';
import { Input } from '../work/input.js';
import { checkRate, claim } from './access.js';
import { checkArguments, type Invocation, parseArguments } from './arguments.js';
import type { Catalog, Command, Context } from './command.js';
import { withDeadline } from './deadline.js';
import { isError, note, type Reply } from './reply.js';
import type { Request } from './request.js';
import { skippedNotes, sourcesOf } from './request-input.js';
import { route } from './route.js';

const DEADLINE_MS = 30_000;
// --json, or —json from a phone
const JSON_OPTION = /^(?:--|[–—])json$/;

/** What is known of a request so far, for its error message and its audit line. */
interface RequestRecord {
  command?: Command;
  output?: OutputOptions;
  input?: Input;
  readonly targets: string[];
}

/** The one path of every request, and the one place where an error becomes a reply. */
export class Dispatcher {
  private readonly stopping = new AbortController();

  constructor(
    readonly catalog: Catalog,
    private readonly services: Services,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  /** Never rejects. There is no reply if another process has the request, or if it was ordinary talk overheard. */
  async handle(request: Request): Promise<Reply | undefined> {
    const started = performance.now();
    if (!(await claim(request, this.services)) || (await request.onAccepted?.()) === false) return undefined;
    const record: RequestRecord = { targets: [] };
    let reply: Reply;
    let outcome: string;
    try {
      reply = await this.answer(request, record);
      outcome = reply.outcome ?? 'ok';
    } catch (thrown) {
      const error = this.toUserError(thrown, record);
      reply = await errorReply(error, record.output?.format ?? guessFormat(request), record.command);
      outcome = error.code;
    }
    if (request.mode === 'overheard' && outcome !== 'ok') return undefined;
    const { platform, userId: user, channelId: channel, monitorId: monitor } = request.caller;
    const [command, durationMs] = [record.command?.name ?? 'unknown', performance.now() - started];
    const undelivered = (await request.deliver?.(reply)) === false || undefined;
    this.services.events.emit('request', {
      platform,
      user,
      channel,
      monitor,
      command,
      targets: record.targets,
      outcome: undelivered && !isError(reply) ? 'undelivered' : outcome,
      undelivered,
      durationMs,
    });
    return reply;
  }

  deadlineOf({ deadlineMs = DEADLINE_MS }: Command): number {
    return deadlineMs;
  }

  /** Tells every running command to hand in what it has. */
  stop(): void {
    this.stopping.abort(new NetdeskError('failed', 'The bot is shutting down. Ask again in a moment.'));
  }

  private async answer(request: Request, record: RequestRecord): Promise<Reply> {
    const overheard = request.mode === 'overheard';
    if (!overheard) await checkRate(request.caller, this.services);
    const { command, words } = await route(this.catalog, request);
    record.command = command;
    const invocation = parseArguments(command, words);
    record.output = invocation.output;
    await checkConditions(invocation.output);
    const reply = await withDeadline(this.deadlineOf(command), [request.signal, this.stopping.signal], (signal) =>
      this.execute(command, invocation, this.contextFor(request, invocation, signal, record)),
    );
    // Ordinary talk in a watched channel costs its author nothing.
    if (overheard && !reply.outcome) await checkRate(request.caller, this.services);
    const shaped = await withOutputOptions(reply, invocation.output);
    const { skipped = [], doubts = [] } = record.input ?? {};
    const doubted = doubts.length > 0 ? doubts.map((await import('../text/decode/encodings.js')).describeDoubt) : [];
    return { ...shaped, parts: [...shaped.parts, ...skippedNotes(skipped), ...doubted.map(note)] };
  }

  private async execute(command: Command, invocation: Invocation, context: Context): Promise<Reply> {
    if (invocation.wantsHelp) return context.run(['help', command.name]);
    if (command.trusted) context.requireTrust(command.name);
    return command.run(checkArguments(command, invocation.values), context);
  }

  private contextFor(request: Request, invocation: Invocation, signal: AbortSignal, record: RequestRecord): Context {
    const { services, catalog } = this;
    const { caller, mode, stream, printLine, followUp, onProgress: progress = () => {} } = request;
    const context: Context = {
      caller,
      mode,
      services,
      signal,
      catalog,
      stream,
      printLine,
      followUp,
      progress,
      output: invocation.output,
      input: new Input({
        sources: sourcesOf(request, invocation, record.command),
        fallback: request.fallback,
        encoding: invocation.encoding,
        sharesProcess: rightsOf(caller).sharesProcess,
        services,
        signal,
        progress,
      }),
      requireTrust: (what) => requireTrust(caller, what),
      audit: (targets) => void record.targets.push(...targets),
      dispatch: (other) => this.handle(other),
      run: async (line) => {
        const { command, words } = await route(catalog, { line });
        const input = new Input({ sources: [], services, signal, progress });
        return this.execute(command, parseArguments(command, words), { ...context, input });
      },
    };
    record.input = context.input;
    return context;
  }

  private toUserError(error: unknown, { command }: RequestRecord): NetdeskError {
    if (error instanceof NetdeskError) return error;
    this.services.events.emit('fault', { during: command?.name ?? 'a request', error });
    return new NetdeskError('internal', 'That failed through a fault in netdesk itself. The log has the details.');
  }
}

/** A faulty `--where` is refused before the command does its work. */
async function checkConditions({ where }: OutputOptions): Promise<void> {
  for (const condition of where) (await import('../table/conditions.js')).readConditions(condition);
}

/** Most requests have no such option, and are spared loading the code for them. */
async function withOutputOptions(reply: Reply, options: OutputOptions): Promise<Reply> {
  if (options.format === 'text' && !hasTableOptions(options)) return reply;
  return (await import('./output.js')).applyOutput(reply, options);
}

/** For a line that could not be parsed. */
function guessFormat({ line }: Request): OutputOptions['format'] {
  const words = typeof line === 'string' ? (line.split('\n', 1)[0] ?? '').split(/\s/) : line;
  return words.some((word) => JSON_OPTION.test(word)) ? 'json' : 'text';
}

export async function errorReply(
  { code, message }: NetdeskError,
  format: OutputOptions['format'],
  command?: Command,
): Promise<Reply> {
  const example = (code === 'usage' || code === 'invalid') && command?.examples[0];
  const parts = [example ? note(`Example: ${example}`) : undefined];
  const reply: Reply = { title: message, outcome: 'failed', parts, data: { error: { code, message } } };
  return format === 'json' ? withOutputOptions(reply, { ...NO_TABLE_OPTIONS, format }) : reply;
}
