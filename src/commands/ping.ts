import * as z from 'zod';
import { formatIp, type Ip } from '../core/address/ip.js';
import { defineCommand } from '../core/bot/command.js';
import { button, type Reply } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { TOO_BIG } from '../core/probe/outcome.js';
import { PROBE_DEADLINE_MS, pacerOf } from '../core/probe/pacer.js';
import { findPathMtu } from '../core/probe/path-mtu.js';
import { NOTHING_SENT, PING_KEPT_SECONDS, type PingResult, ping, type Series } from '../core/probe/ping.js';
import { chooseMethod, DEFAULT_SIZE, FALLBACK_PORT, requireIcmp } from '../core/probe/prober.js';
import {
  formatTarget,
  parseTarget,
  resolveTargetAddress,
  type Target,
  type TargetOptions,
  versionFrom,
} from '../core/probe/target.js';
import type { Services } from '../core/services.js';
import { pingReply } from './probe/ping-reply.js';
import type { PingedHost } from './probe/ping-row.js';
import { splitTargets } from './probe/words.js';

const MAX_HOSTS = 32;
/** The timeout is longer than the three seconds after which a router gives up on a neighbour and says so. */
const DEFAULTS = { count: 4, timeout: 4000, interval: 250, size: DEFAULT_SIZE } as const;
const MTU_TRIES = { usual: 3, withLoss: 10 } as const;
const MTU_EXTRA_WAIT_MS = 300;

export const command = defineCommand({
  name: 'ping',
  summary: 'Ping hosts by ICMP, or try a TCP port',
  details: [
    'host:port connects by TCP, and reports open, refused or timed out. A name is pinged at the first address that the bot has a route to, IPv4 before IPv6.',
    'The options of Linux and Windows work too: -n 4, -W 2, -i 0.5, -M do, -f -l 1472.',
    `Where ICMP is not permitted, it connects to port ${FALLBACK_PORT} and says so.`,
    `It takes up to ${MAX_HOSTS} hosts. A result is cached for ${PING_KEPT_SECONDS} seconds.`,
  ],
  examples: ['ping example.com', 'ping example.com:443', 'ping 192.0.2.1 192.0.2.2 -c 10', 'ping example.com --mtu'],
  args: z.object({
    host: z.array(z.string()).describe('A host, host:port or URL, or several'),
    count: z.int().min(1).max(100).default(DEFAULTS.count).describe('Probes for each host, at most 100'),
    timeout: z
      .int()
      .min(1)
      .max(10_000)
      .default(DEFAULTS.timeout)
      .describe('Milliseconds to wait for a reply, at most 10,000'),
    interval: z.int().min(50).max(5000).default(DEFAULTS.interval).describe('Milliseconds between probes, 50 to 5,000'),
    size: z.int().min(0).max(9000).default(DEFAULTS.size).describe('Bytes of data in an ICMP probe, at most 9,000'),
    ipv4: z.boolean().optional().describe('Use IPv4'),
    ipv6: z.boolean().optional().describe('Use IPv6'),
    fresh: z.boolean().optional().describe('Ping again, even if the result is cached'),
    dontFragment: z.boolean().optional().describe('Forbid fragments, so that a probe that is too big is reported'),
    mtu: z.boolean().optional().describe('Find the largest packet that reaches the host in one piece'),
  }),
  positionals: ['host'],
  short: { c: 'count', s: 'size', 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: PROBE_DEADLINE_MS,
  async run(args, { caller, services, signal, audit, progress }): Promise<Reply> {
    const { count, size, fresh, timeout: timeoutMs, interval: intervalMs } = args;
    const targets = readTargets(args.host);
    const icmpOptions = [...(args.mtu ? ['--mtu'] : []), ...(args.dontFragment ? ['--dont-fragment'] : [])];
    const [icmpOption] = icmpOptions;
    if (icmpOption && [...targets.values()].some(({ port }) => port !== undefined)) {
      throw new NetdeskError('usage', `${icmpOption} uses ICMP, which has no ports. Give the host alone.`);
    }
    const [version, total] = [versionFrom(args), targets.size * count];
    services.use(pacerOf).checkBudget(total, timeoutMs);
    audit([...targets.keys()]);

    // Every target passes the policy before any is pinged.
    const resolved = await resolveAll(services, targets, {
      policy: policyFor(caller, services.settings),
      signal,
      version,
      fresh,
    });
    audit(resolved.flatMap(({ ip, name }) => (ip && name ? [formatIp(ip)] : [])));

    for (const { ip } of resolved) if (ip && icmpOption) await requireIcmp(services, ip.version, icmpOption);

    let done = 0;
    const onProbe = (): void => progress({ label: 'Pinging', done: ++done, total });
    const pinged = resolved.map(async ({ port, ip, ...about }): Promise<PingedHost> => {
      if (!ip) return { ...about, address: null, method: { port }, result: NOTHING_SENT, ageMs: null };
      const method = await chooseMethod(services, ip.version, port);
      const fragments = args.dontFragment ? 'forbidden' : undefined;
      const series: Series = { ...method, ip, count, size, timeoutMs, intervalMs, fragments };
      const { result, ageMs } = await ping(services, series, { signal, fresh: fresh || args.mtu, onProbe });
      const pathMtu = args.mtu ? await measureMtu(services, series, result, signal) : undefined;
      return { ...about, address: formatIp(ip), method, result, ageMs, pathMtu };
    });
    const changed = (Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]).filter((key) => args[key] !== DEFAULTS[key]);
    const again = [
      ...targets.keys(),
      ...changed.map((key) => `--${key}=${args[key]}`),
      ...(version ? [`-${version}`] : []),
      ...icmpOptions,
    ];
    return {
      ...pingReply(await Promise.all(pinged), signal),
      buttons: [button('Refresh', 'ping', ...again, '--fresh')],
    };
  },
});

/** The ping before it shows how long an answer takes, and whether one silent probe means anything. */
async function measureMtu(
  services: Services,
  { ip, timeoutMs }: Series,
  { replies, misses }: PingResult,
  signal: AbortSignal,
): Promise<PingedHost['pathMtu']> {
  if (replies.length === 0 && !misses.some(({ reason }) => reason === TOO_BIG)) return undefined;
  const slowestMs = Math.max(0, ...replies.map(({ timeMs }) => timeMs));
  const options = {
    tries: misses.some(({ reason }) => reason !== TOO_BIG) ? MTU_TRIES.withLoss : MTU_TRIES.usual,
    timeoutMs: replies.length > 0 ? Math.min(timeoutMs, MTU_EXTRA_WAIT_MS + 3 * slowestMs) : timeoutMs,
    signal,
  };
  return (await findPathMtu(services, ip, options)) ?? 'unknown';
}

/** By the way that a command line writes each. */
function readTargets(words: readonly string[]): Map<string, Target> {
  const targets = new Map(
    splitTargets(words)
      .map(parseTarget)
      .map((one) => [formatTarget(one), one]),
  );
  if (targets.size === 0) throw new NetdeskError('usage', 'ping needs a host.');
  if (targets.size <= MAX_HOSTS) return targets;
  throw new NetdeskError(
    'limit',
    `That is ${targets.size} hosts; ping takes at most ${MAX_HOSTS}. For a range, use sweep.`,
  );
}

interface ResolvedTarget extends Pick<PingedHost, 'target' | 'name' | 'unresolved'> {
  readonly port?: number;
  readonly ip?: Ip;
}

/** One refusal refuses them all, and ends the other lookups. A name that does not resolve affects only its own row. */
async function resolveAll(
  services: Services,
  targets: Map<string, Target>,
  options: TargetOptions,
): Promise<ResolvedTarget[]> {
  const finished = new AbortController();
  const signal = AbortSignal.any([options.signal, finished.signal]);
  const all = [...targets.values()].map(async (endpoint): Promise<ResolvedTarget> => {
    const { port } = endpoint;
    const target = formatTarget({ ...endpoint, absolute: false });
    try {
      const found = await resolveTargetAddress(services, endpoint, { ...options, signal });
      if (typeof found === 'string') return { target, port, unresolved: { message: found, isFailure: false } };
      return { target, port, ip: found.ip, name: found.name ?? undefined };
    } catch (error) {
      if (!(error instanceof NetdeskError) || error.code !== 'failed') throw error;
      return { target, port, unresolved: { message: error.message, isFailure: true } };
    }
  });
  return Promise.all(all).finally(() => finished.abort());
}
