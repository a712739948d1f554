import * as z from 'zod';
import { defineCommand } from '../../core/bot/command.js';
import { note, type Reply, table } from '../../core/bot/reply.js';
import { describeUnreadable, isListedFor, monitorsOf } from '../../core/monitors/monitors.js';
import { rightsOf } from '../../core/policy/roles.js';
import { plural } from '../../core/words.js';
import { formatSpan, HEALTH_WORDS, monitorRowOf, stopButton } from './words.js';

const FIELDS = ['id', 'line', 'every', 'ends', 'user', 'until', 'state', 'runs'];
const MAX_NAMED_UNREADABLE = 3;

export const command = defineCommand({
  name: 'monitor list',
  summary: "List this channel's monitors",
  details: ['With --private, your private monitors are listed too. In a terminal it lists all the monitors in Redis.'],
  examples: ['monitor list'],
  args: z.object({}),
  trusted: true,
  async run(_, { caller, services, followUp }): Promise<Reply> {
    const all = services.use(monitorsOf);
    const { monitors: stored, unreadable } = await all.readAll();
    const listed = stored.filter((monitor) => isListedFor(caller, monitor, followUp?.recipient.isPrivate ?? false));
    const shown = listed.map(({ plan, history }) => ({
      id: plan.id,
      now: HEALTH_WORDS[history.current.health],
      left: formatSpan(plan.endsAt - Date.now()),
      command: plan.line,
    }));
    const monitors = listed.map(monitorRowOf);
    const seesAll = rightsOf(caller).managesAllMonitors;
    return {
      title: `${listed.length > 0 ? plural(listed.length, 'monitor') : 'No monitors'}${seesAll ? '' : ' in this channel'}`,
      parts: [
        table(shown, ['id', 'now', 'left', 'command'], { aside: true }),
        table(monitors, FIELDS, { key: 'monitors', fields: FIELDS, hidden: true }),
        ...unreadable.slice(0, MAX_NAMED_UNREADABLE).map((entry) => note(describeUnreadable(entry))),
        unreadable.length > MAX_NAMED_UNREADABLE && note(`In all, ${unreadable.length} cannot be read.`),
        seesAll && !all.survivesRestart && note("REDIS_URL is not set, so a bot's monitors cannot be seen from here."),
      ],
      buttons: listed.map(({ plan }) => ({ ...stopButton(plan), label: `Stop ${plan.id}` })),
      data: { monitors, unreadable: unreadable.map(({ id, problem }) => ({ id, problem })) },
    };
  },
});
