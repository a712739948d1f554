import { type Command, type CommandLoader, wrapLoader } from '../../core/bot/command.js';
import type { Reply } from '../../core/bot/reply.js';
import type { JsonObject } from '../../core/json.js';

/** Chat shows five buttons, and this one must be among them. */
const MAX_BUTTONS_BEFORE = 4;

/** Gives a negative answer in chat the button "Tell me when it is back". The command itself knows nothing of monitors. */
export function withTellMeButton(load: CommandLoader): CommandLoader {
  return wrapLoader(load, withButton);
}

function withButton(command: Command): Command {
  return {
    ...command,
    async run(values, context): Promise<Reply> {
      const reply = await command.run(values, context);
      if (!context.followUp || !context.services.settings.NETDESK_MONITOR_MAX || !isNegative(reply)) return reply;
      // Loaded late, because this file is loaded at every start.
      const [{ commandLineOf }, { waitButtons }] = await Promise.all([
        import('../../core/bot/command-line.js'),
        import('./wait-button.js'),
      ]);
      const added = waitButtons('Tell me when it is back', ['--until=up'], commandLineOf(command, values));
      return { ...reply, buttons: (reply.buttons ?? []).toSpliced(MAX_BUTTONS_BEFORE, 0, ...added) };
    },
  };
}

/** An answer from several sites is `failed` if one site is dead, whatever the others found. */
function isNegative({ outcome, data: { sites } }: Reply): boolean {
  return (
    outcome === 'negative' || (Array.isArray(sites) && sites.some((row) => (row as JsonObject).outcome === 'negative'))
  );
}
