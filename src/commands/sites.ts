import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { note, type Reply, table } from '../core/bot/reply.js';
import { formatDuration, plural } from '../core/words.js';

export const command = defineCommand({
  name: 'sites',
  summary: 'List the sites that --from can ask, and since when each is up',
  details: ['If a site is down, the exit code is 1. Such a site stays in the list for a week.'],
  examples: ['sites'],
  args: z.object({}),
  trusted: true,
  async run(_, { services }): Promise<Reply> {
    // Loaded late, so that help does not load the Redis client.
    const { sitesOf } = await import('../core/sites/sites.js');
    const sites = await services.use(sitesOf).list();
    const up = sites.filter((site) => site.up).length;
    const shown = sites.map(({ site, up, since, processes }) => ({
      site,
      state: up ? 'up' : 'down',
      for: formatDuration(Math.max(0, Date.now() - Date.parse(since)) / 1000),
      processes,
    }));
    const fields = ['site', 'up', 'since', 'processes'];
    return {
      title: sites.length === 0 ? 'No site has connected' : `${up} of ${plural(sites.length, 'site')} up`,
      outcome: up === 0 || up < sites.length ? 'negative' : undefined,
      parts: [
        table(shown, ['site', 'state', 'for', 'processes'], { aside: true }),
        table(sites, fields, { key: 'sites', fields, hidden: true }),
        sites.length === 0 && note('Start one with NETDESK_SITE=<name> netdesk site, on the same Redis.'),
      ],
      data: { sites },
    };
  },
});
