import { randomInt } from 'node:crypto';
import { checkArguments, parseArguments } from '../../core/bot/arguments.js';
import { type Catalog, type Command, type Context, loadCommands } from '../../core/bot/command.js';
import { commandLineOf } from '../../core/bot/command-line.js';
import { route } from '../../core/bot/route.js';
import { NetdeskError } from '../../core/errors.js';
import type { MonitorPlan } from '../../core/monitors/stored-monitor.js';
import { rightsOf } from '../../core/policy/roles.js';
import { maskUrl } from '../../core/web/http/mask.js';
import { formatCount, listOf, quote } from '../../core/words.js';
import { parseDuration } from './duration.js';
import { withoutLogin } from './login.js';
import { formatSpan } from './words.js';

export const MAX_LENGTH_MS = 7 * 86_400_000;
const USUAL_EVERY_MS = 30_000;
/** A monitor too short for this many usual intervals gets shorter ones. */
const USUAL_MIN_RUNS = 4;
const MIN_EVERY_IN_TERMINAL_MS = 100;
const MAX_LINE_LENGTH = 2000;
/** No vowels, so that no id is a word, and nothing that is easily misread. */
const ID_CHARACTERS = 'bcdfghjkmnpqrstvwxz23456789';
const ID_LENGTH = 8;

interface MonitorArguments {
  readonly command: readonly string[];
  readonly every?: string;
  readonly for: string;
  readonly until?: MonitorPlan['until'];
  readonly from?: readonly string[];
}

/** Checks all that can be checked without a run. */
export async function planOf(args: MonitorArguments, context: Context): Promise<MonitorPlan> {
  const lengthMs = parseDuration(args.for, '--for');
  if (lengthMs > MAX_LENGTH_MS) throw new NetdeskError('limit', '--for must be at most a week (7d).');
  const givenEveryMs = args.every === undefined ? undefined : parseDuration(args.every, '--every');
  const { command, values } = await readInnerCommand(args, context.catalog);

  const [minMs, reason] = shortestInterval(command, context);
  const everyMs = givenEveryMs ?? Math.max(minMs, Math.min(USUAL_EVERY_MS, Math.floor(lengthMs / USUAL_MIN_RUNS)));
  if (everyMs < minMs) throw new NetdeskError('limit', `--every must be at least ${formatSpan(minMs)}${reason}.`);
  if (everyMs > lengthMs) {
    const [every, length] = [everyMs, lengthMs].map(formatSpan);
    throw new NetdeskError(
      'usage',
      `It would end after ${length}, before its second run in ${every}. Give a longer --for.`,
    );
  }

  const words = commandLineOf(command, { ...values, fresh: undefined }).map(withoutLogin);
  if (words.join(' ').length > MAX_LINE_LENGTH)
    throw new NetdeskError('limit', `A monitor's command may have at most ${formatCount(MAX_LINE_LENGTH)} characters.`);
  return {
    id: Array.from({ length: ID_LENGTH }, () => ID_CHARACTERS[randomInt(ID_CHARACTERS.length)]).join(''),
    argv: commandLineOf(command, { ...values, fresh: true }).map(withoutLogin),
    line: words.map(maskUrl).join(' '),
    everyMs,
    endsAt: Date.now() + lengthMs,
    until: args.until,
  };
}

async function readInnerCommand(
  { command: typed, from }: MonitorArguments,
  catalog: Catalog,
): Promise<{ command: Command; values: Record<string, unknown> }> {
  const [first = ''] = typed;
  // In `monitor "ping db1"`, the whole command is one word.
  const { command, words } = await route(catalog, { line: typed.length === 1 ? first : typed }).catch(
    withSubcommandHint,
  );
  if (!canBeMonitored(command)) {
    const names = (await loadCommands(catalog)).filter(canBeMonitored).map(({ name }) => name);
    throw new NetdeskError(
      'usage',
      `monitor repeats ${listOf(names, 'or')}, and ${quote(maskUrl(withoutLogin(first)))} is none of them.`,
    );
  }
  if (from && !command.runsAtSites) throw new NetdeskError('usage', `${command.name} does not take --from.`);
  const { values: own } = parseArguments(command, words);
  const values = from ? { ...own, from } : own;
  checkArguments(command, values);
  return { command, values };
}

/** Someone who types `monitor ls` or `monitor cancel` does not look for a network command. */
function withSubcommandHint(error: unknown): never {
  if (!(error instanceof NetdeskError) || error.code !== 'unknown-command') throw error;
  throw new NetdeskError(error.code, `${error.message} To see or end monitors, use monitor list and monitor stop.`);
}

function canBeMonitored({ runsAtSites, minRepeatMs }: Command): boolean {
  return runsAtSites === true || minRepeatMs !== undefined;
}

function shortestInterval({ name, minRepeatMs = 0 }: Command, { caller, services }: Context): [number, string] {
  const [ms, reason] = rightsOf(caller).isRateLimited
    ? [services.settings.NETDESK_MONITOR_MIN_SECONDS * 1000, ' (NETDESK_MONITOR_MIN_SECONDS)']
    : [MIN_EVERY_IN_TERMINAL_MS, ''];
  return minRepeatMs > ms ? [minRepeatMs, ` for ${name}`] : [ms, reason];
}
