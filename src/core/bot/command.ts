import type * as z from 'zod';
import type { Caller } from '../policy/roles.js';
import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import type { OutputOptions } from '../table/table.js';
import type { Input } from '../work/input.js';
import type { Reply } from './reply.js';
import type { Request } from './request.js';

export interface Command<Schema extends z.ZodObject = z.ZodObject> {
  /** One word, or two for a subcommand: `subnet split`. */
  readonly name: string;
  /** At most 100 characters, which is Discord's limit. */
  readonly summary: string;
  /** Sentences for `help <command>` and the command reference: defaults, limits, what is not obvious. */
  readonly details?: readonly string[];
  /** Command lines. The first one is shown with errors. */
  readonly examples: readonly [string, ...string[]];
  /**
   * Each key with a `.describe()`. A key that is not positional is an option (`noNames` is `--no-names`).
   * Booleans are flags. Other values arrive as strings, and an array option is split at commas.
   */
  readonly args: Schema;
  /** The keys that bare words fill, in order. An array comes last and takes the rest. */
  readonly positionals?: readonly (keyof Schema['shape'] & string)[];
  /** A sentence for someone who gives more arguments than it takes, if a habit makes that common. */
  readonly tooManyAdvice?: string;
  /** One-character options: `{ c: 'count' }`. */
  readonly short?: Readonly<Record<string, keyof Schema['shape'] & string>>;
  /** A positional whose quotes, dashes and backslashes are kept as typed. */
  readonly verbatim?: keyof Schema['shape'] & string;
  /** A list that holds another command's line. After its first word, only this command's long options are taken out. */
  readonly innerCommand?: keyof Schema['shape'] & string;
  /** `text`: what follows the arguments is input, never split. `list`: more values may come from a file. */
  readonly reads?: 'text' | 'list';
  /** The command sends packets or reveals the operator's network, so the caller must be trusted. */
  readonly trusted?: boolean;
  /** As a slash command it answers the asker alone, because a public answer would show the text that was given. */
  readonly privateAsSlash?: boolean;
  /** Set by `atSites`: the command takes `--from`, and a site will run it. */
  readonly runsAtSites?: boolean;
  /** A monitor may repeat it this often at most. A command that runs at sites can be monitored without it. */
  readonly minRepeatMs?: number;
  /** How long it may run. The default is 30 seconds. */
  readonly deadlineMs?: number;
  run(args: z.output<Schema>, context: Context): Reply | Promise<Reply>;
}

export interface Context {
  readonly caller: Caller;
  readonly mode: Request['mode'];
  readonly services: Services;
  /** Aborts at the deadline and on Ctrl-C. The command then has a second to return what it has gathered. */
  readonly signal: AbortSignal;
  readonly input: Input;
  /** The dispatcher applies these to the reply's tables. Only a command that collects its own rows needs them. */
  readonly output: OutputOptions;
  readonly catalog: Catalog;
  /** Set where output can be written as it is made. */
  readonly stream: Request['stream'];
  /** Set where lines can be printed while the command runs. */
  readonly printLine: Request['printLine'];
  /** Set where the bot can post again later. */
  readonly followUp: Request['followUp'];
  /** Cheap to call often: adapters pace what they show. */
  progress(progress: Progress): void;
  /** Refuses an untrusted caller. `what` is the subject of the refusal, such as "--resolve". */
  requireTrust(what: string): void;
  /** Names the hosts or ranges that packets go to, for the audit line. Never pass pasted text. */
  audit(targets: readonly string[]): void;
  /** Runs another command for the same caller. */
  run(argv: readonly string[]): Promise<Reply>;
  /** Makes a request of its own, with its own deadline and audit line. An error comes as a reply. */
  dispatch(request: Request): Promise<Reply | undefined>;
}

/** A command loads on first use, so that a quick one does not pay for the others' libraries. */
export type CommandLoader = () => Promise<{ readonly command: Command }>;

/** The commands that serve one job. */
export interface CommandGroup {
  /** The word for `help <topic>`. */
  readonly topic: string;
  readonly title: string;
  readonly commands: Readonly<Record<string, CommandLoader>>;
}

/** Commands by name. */
export interface Catalog extends ReadonlyMap<string, CommandLoader> {
  readonly groups: readonly CommandGroup[];
}

export function defineCatalog(groups: readonly CommandGroup[]): Catalog {
  return Object.assign(new Map(groups.flatMap(({ commands }) => Object.entries(commands))), { groups });
}

export function defineCommand<Schema extends z.ZodObject>(command: Command<Schema>): Command {
  return command as unknown as Command;
}

/** The command is wrapped once, so that every request gets the same object. */
export function wrapLoader(load: CommandLoader, wrap: (command: Command) => Command): CommandLoader {
  let loaded: ReturnType<CommandLoader> | undefined;
  return () => (loaded ??= load().then(({ command }) => ({ command: wrap(command) })));
}

export async function loadCommands(catalog: Catalog): Promise<Command[]> {
  return Promise.all([...catalog.values()].map(async (load) => (await load()).command));
}
