import * as z from 'zod';
import { joinMasks } from '../core/address/join-masks.js';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { PROBE_DEADLINE_MS, pacerOf } from '../core/probe/pacer.js';
import { chooseMethod } from '../core/probe/prober.js';
import { parseRange, planSweep } from '../core/probe/range.js';
import { MAX_CONNECTIONS, sweep } from '../core/probe/sweep.js';
import type { Services } from '../core/services.js';
import { BoundedQueue } from '../core/work/queue.js';
import { lookUpNames } from './probe/names.js';
import { sweepReply } from './probe/sweep-reply.js';
import { splitTargets } from './probe/words.js';

export const command = defineCommand({
  name: 'sweep',
  summary: 'Find the live hosts of a subnet or range',
  details: [
    'A range is a subnet (its usable hosts), first-last, or three octets for a /24. With --port, a host is up if that TCP port is open.',
    'It takes at most NETDESK_SWEEP_MAX_HOSTS addresses (by default 4,096, a /20), and sends at most NETDESK_PROBE_PER_SECOND packets a second (by default 1,000).',
    'From chat it reaches only what NETDESK_PROBE_ALLOW lists. Denied addresses inside a range are skipped and reported.',
  ],
  examples: ['sweep 192.168.1.0/24', 'sweep 10.0.0.10-10.0.0.50 --port 22', 'sweep 192.168.1 --csv'],
  args: z.object({
    range: z.array(z.string()).describe('A subnet, a range such as 10.0.0.10-50, or three octets'),
    timeout: z.int().min(1).max(10_000).default(1000).describe('Milliseconds to wait for a reply, at most 10,000'),
    retries: z.int().min(0).max(5).default(1).describe('Further tries for a silent address, at most 5'),
    port: z.int().min(1).max(65_535).optional().describe('Connect to this TCP port instead of pinging'),
    noNames: z.boolean().optional().describe('Do not look up the names of live hosts'),
  }),
  positionals: ['range'],
  short: { p: 'port' },
  trusted: true,
  deadlineMs: PROBE_DEADLINE_MS,
  async run({ range, timeout: timeoutMs, retries, port, noNames }, context): Promise<Reply> {
    const { caller, services, signal } = context;
    const { settings } = services;
    const ranges = splitTargets([joinMasks(range.join(' '))]).map(parseRange);
    if (ranges.length === 0) throw new NetdeskError('usage', 'sweep needs a subnet or a range.');
    const labels = ranges.map(({ label }) => label);
    context.audit(labels);
    const { targets, skipped } = planSweep(
      ranges,
      policyFor(caller, settings, 'listed'),
      settings.NETDESK_SWEEP_MAX_HOSTS,
    );
    const method = await chooseMethod(services, targets[0]?.version ?? 4, port);
    const batches = method.port === undefined ? 1 : Math.ceil(targets.length / MAX_CONNECTIONS);
    services.use(pacerOf).checkBudget(targets.length * (retries + 1), batches * timeoutMs * (retries + 1));

    const onProgress = (done: number): void => context.progress({ label: 'Sweeping', done, total: targets.length });
    const hosts = await services
      .use(sweepQueueOf)
      .run(signal, () => sweep(services, targets, { ...method, timeoutMs, retries, signal, onProgress }));
    const live = hosts.filter(({ outcome }) => outcome.kind === 'reply').map(({ ip }) => ip);
    return sweepReply(
      { labels, method, hosts, skipped, naming: await lookUpNames(noNames ? [] : live, context) },
      signal,
    );
  },
});

function sweepQueueOf({ settings }: Services): BoundedQueue {
  return new BoundedQueue(settings, 'sweeps');
}
