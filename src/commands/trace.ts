import * as z from 'zod';
import { formatIp, type Ip, parseIp } from '../core/address/ip.js';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { loadLookups } from '../core/lookup/lookups.js';
import { policyFor } from '../core/policy/targets.js';
import { PROBE_DEADLINE_MS, pacerOf } from '../core/probe/pacer.js';
import { requireIcmp } from '../core/probe/prober.js';
import { formatTarget, parseTarget, resolveTargetAddress, versionFrom } from '../core/probe/target.js';
import { trace } from '../core/probe/trace.js';
import type { Services } from '../core/services.js';
import { lookUpNames } from './probe/names.js';
import { type HopOrigins, hopTable, QUICK_ROUNDS, tracedReply } from './probe/trace-reply.js';
import { withAddress } from './probe/words.js';

/** The system repeats a TCP probe after one second, and the answer to that would hide the loss. */
const TIMEOUT_MS = { icmp: 4000, tcp: 900 } as const;
/** Routers limit their answers to about one a second after the first few, so faster rounds would show false loss. */
const INTERVAL_MS = 1000;

export const command = defineCommand({
  name: 'trace',
  summary: 'Show the routers on the way to a host, with their loss and times',
  details: [
    'Each round sends one probe to every hop at the same time. A * is a hop that did not answer.',
    'ICMP probes need the same rights as ping. --port, or host:port, uses TCP, which needs no rights and reaches a host that drops pings.',
    'AS numbers are shown if NETDESK_ASN_FILE is set.',
  ],
  examples: [
    'trace example.com',
    'trace example.com -c 10',
    'trace example.com --port 443',
    'trace example.com -6 --no-names',
  ],
  args: z.object({
    host: z.string().describe('A host or URL'),
    maxHops: z.int().min(1).max(64).default(30).describe('How far to look, at most 64'),
    timeout: z
      .int()
      .min(1)
      .max(10_000)
      .optional()
      .describe('Milliseconds to wait for a hop, at most 10,000 (default 4,000, and 900 for TCP)'),
    ipv4: z.boolean().optional().describe('Use IPv4'),
    ipv6: z.boolean().optional().describe('Use IPv6'),
    noNames: z.boolean().optional().describe('Do not look up the names of the hops'),
    count: z.int().min(1).max(100).default(QUICK_ROUNDS).describe('Rounds of probes, at most 100'),
    interval: z
      .int()
      .min(50)
      .max(5000)
      .optional()
      .describe('Milliseconds between rounds, 50 to 5,000 (default 1,000 for more than 3 rounds)'),
    port: z.int().min(1).max(65_535).optional().describe('Probe this TCP port instead of pinging'),
    fresh: z.boolean().optional().describe('Look the name up again, even if it is cached'),
  }),
  positionals: ['host'],
  short: { m: 'maxHops', n: 'noNames', c: 'count', p: 'port', 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: PROBE_DEADLINE_MS,
  async run(args, context): Promise<Reply> {
    const { caller, services, signal } = context;
    const { maxHops, count: rounds } = args;
    const endpoint = parseTarget(args.host);
    const target = endpoint.host;
    // A pasted URL stands only for its host.
    const hostPort = args.host.includes('://') ? undefined : endpoint.port;
    const port = args.port ?? hostPort;
    if (hostPort && hostPort !== port) throw new NetdeskError('usage', `Give one port, not ${hostPort} and ${port}.`);
    const timeoutMs = args.timeout ?? TIMEOUT_MS[port ? 'tcp' : 'icmp'];
    const intervalMs = args.interval ?? (rounds > QUICK_ROUNDS ? INTERVAL_MS : 0);
    services.use(pacerOf).checkBudget(maxHops * rounds, timeoutMs);
    context.audit([target]);

    const policy = policyFor(caller, services.settings);
    const resolving = { policy, signal, version: versionFrom(args), fresh: args.fresh };
    const found = await resolveTargetAddress(services, endpoint, resolving);
    if (typeof found === 'string') {
      const data = { target, address: null, reached: false, hops: [] };
      return { title: found, state: 'no address', outcome: 'negative', parts: [hopTable(data.hops)], data };
    }
    const { ip, name } = found;
    const address = formatIp(ip);
    if (name) context.audit([address]);
    if (!port)
      await requireIcmp(services, ip.version, 'trace', 'A trace by TCP, with --port 443, needs no such right.');

    const onProgress = (done: number, total: number): void => context.progress({ label: 'Tracing', done, total });
    const path = await trace(services, ip, { maxHops, rounds, intervalMs, port, timeoutMs, signal, onProgress });
    const heard = path.hops.flatMap((hop) => (hop.address ? [parseIp(hop.address)] : []));
    if (path.unsent && heard.length === 0) {
      throw new NetdeskError('failed', `Nothing was sent to ${withAddress(target, address)}: ${path.unsent}.`);
    }
    const [names, origins] = await Promise.all([
      lookUpNames(args.noNames ? [] : heard, context),
      originsOf(services, heard),
    ]);
    const written = formatTarget({ ...endpoint, port: undefined });
    return tracedReply({ ...path, target, written, name, address, port, maxHops, rounds, names, origins }, signal);
  },
});

/** A wrong file costs the trace only its AS numbers. */
async function originsOf(services: Services, ips: readonly Ip[]): Promise<HopOrigins> {
  try {
    const { asn } = services.settings.NETDESK_ASN_FILE ? await loadLookups(services) : {};
    return { byAddress: new Map(asn && ips.map((ip) => [formatIp(ip), asn.originOf(ip)])) };
  } catch (error) {
    if (!(error instanceof NetdeskError)) throw error;
    return { byAddress: new Map(), problem: `There are no AS numbers. ${error.message}` };
  }
}
