import * as z from 'zod';
import { type Command, type CommandLoader, wrapLoader } from '../../core/bot/command.js';
import type { Reply } from '../../core/bot/reply.js';

/** Gives a network command the option `--from`. The command itself knows nothing of sites. */
export function atSites(load: CommandLoader): CommandLoader {
  return wrapLoader(load, withFrom);
}

function withFrom(local: Command): Command {
  const from = z.array(z.string()).min(1).optional().describe('Run it at these sites, or at all');
  const command: Command = {
    ...local,
    args: local.args.safeExtend({ from }),
    runsAtSites: true,
    async run({ from: sites, ...values }, context): Promise<Reply> {
      if (sites === undefined) return local.run(values, context);
      return (await import('./from.js')).runAtSites(command, values, sites as string[], context);
    },
  };
  return command;
}
