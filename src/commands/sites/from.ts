import { parseArguments } from '../../core/bot/arguments.js';
import type { Catalog, Command, Context } from '../../core/bot/command.js';
import { commandLineOf } from '../../core/bot/command-line.js';
import { parametersOf } from '../../core/bot/parameters.js';
import { type Button, button, note, partsOf, type Reply, table } from '../../core/bot/reply.js';
import { survivesInButton, wordsOf } from '../../core/bot/typed-line.js';
import { type SiteAnswer, sitesOf } from '../../core/sites/sites.js';
import { compareStates, type SiteRow, siteRowOf } from './comparison.js';

type Values = Readonly<Record<string, unknown>>;

/** What `--from` does. */
export async function runAtSites(
  command: Command,
  args: Values,
  names: readonly string[],
  context: Context,
): Promise<Reply> {
  const { caller, services, signal, progress } = context;
  // A site applies its own defaults, so one with an older version still takes the job.
  const given = parametersOf(command).filter(({ key, default: usual }) => String(args[key]) !== String(usual));
  const values = Object.fromEntries(given.map(({ key }) => [key, args[key]]));
  // A site limits the rate of each asker. A monitor counts as one of its own, so that it leaves its user's rate alone.
  const asker = [caller.platform, caller.userId, ...(caller.monitorId ? ['monitor', caller.monitorId] : [])].join(':');
  const question = { command: command.name, values, asker };
  const answers = await services.use(sitesOf).ask(names, question, { signal, onProgress: progress });
  // Each site writes the targets to its own audit line.
  context.audit(answers.map(({ site }) => `site:${site}`));
  const [only] = answers;
  if (only && answers.length === 1) return oneSiteReply(only, context.catalog);
  const rows = answers.map(siteRowOf);
  const outcomes = rows.map(({ outcome }) => outcome);
  const { title, unusualFirst } = compareStates(rows);
  return {
    title,
    state: rows.map(({ site, state }) => `${site}: ${state}`).join('; '),
    outcome: (['failed', 'negative'] as const).find((outcome) => outcomes.includes(outcome)),
    parts: [table(rows, ['site', 'finding'], { key: 'sites' })],
    buttons: unusualFirst
      .filter(({ error }) => !error)
      .map(({ site }) =>
        button(`From ${site}`, ...commandLineOf(command, { ...values, fresh: undefined, from: [site] })),
      ),
    data: { sites: rows },
  };
}

async function oneSiteReply(answer: SiteAnswer, catalog: Catalog): Promise<Reply> {
  const row: SiteRow = siteRowOf(answer);
  const data = { sites: [row] };
  const from = note(`From the site ${row.site}.`);
  if ('error' in answer) return { title: row.finding, state: row.state, outcome: 'failed', parts: [], data };
  const { reply } = answer;
  const parts = partsOf(reply).map((part) =>
    part.kind === 'table' && part.key !== undefined ? { ...part, key: `sites.result.${part.key}` } : part,
  );
  const buttons = await Promise.all((reply.buttons ?? []).map((one) => atSameSite(one, row.site, catalog)));
  return { ...reply, state: row.state, parts: [...parts, from], buttons: buttons.flat(), data };
}

/** A site's button may only run a network command, and only at that site. Any other is dropped. */
async function atSameSite({ label, argv }: Button, site: string, catalog: Catalog): Promise<Button[]> {
  const [name = '', ...words] = argv;
  const command = (await catalog.get(name)?.())?.command;
  if (!command?.runsAtSites || !argv.every(survivesInButton)) return [];
  try {
    const { values } = parseArguments(command, wordsOf(words));
    return [button(label, ...commandLineOf(command, { ...values, from: [site] }))];
  } catch {
    return [];
  }
}
