import * as z from 'zod';
import { type Endpoint, formatEndpoint } from '../core/address/endpoint.js';
import { formatIp, type Ip } from '../core/address/ip.js';
import { socketAddressOf } from '../core/address/socket-address.js';
import { defineCommand } from '../core/bot/command.js';
import { button, type Reply } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { PROBE_DEADLINE_MS, pacerOf } from '../core/probe/pacer.js';
import { NOTHING_SENT, PING_KEPT_SECONDS, ping } from '../core/probe/ping.js';
import { chooseMethod, DEFAULT_SIZE, FALLBACK_PORT } from '../core/probe/prober.js';
import { parseTarget, resolveTarget, type TargetOptions, versionFrom } from '../core/probe/target.js';
import type { Services } from '../core/services.js';
import { type PingedHost, pingReply } from './probe/ping-reply.js';
import { splitTargets } from './probe/words.js';

const MAX_HOSTS = 32;
/** The timeout is longer than the three seconds after which a router gives up on a neighbour and says so. */
const DEFAULTS = { count: 4, timeout: 4000, interval: 250, size: DEFAULT_SIZE } as const;

export const command = defineCommand({
  name: 'ping',
  summary: 'Ping hosts by ICMP, or try a TCP port',
  details: [
    'host:port connects by TCP, and tells open, refused and timed out apart. A name is pinged at its first IPv4 address, or else its first IPv6 one.',
    `Where ICMP is not permitted, it connects to port ${FALLBACK_PORT} and says so.`,
    `It takes up to ${MAX_HOSTS} hosts. A result is cached for ${PING_KEPT_SECONDS} seconds.`,
  ],
  examples: ['ping example.com', 'ping example.com:443', 'ping 192.0.2.1 192.0.2.2 -c 10'],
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
  }),
  positionals: ['host'],
  short: { c: 'count', s: 'size', 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: PROBE_DEADLINE_MS,
  async run(args, { caller, services, signal, audit, progress }): Promise<Reply> {
    const { count, size, fresh, timeout: timeoutMs, interval: intervalMs } = args;
    const targets = readTargets(args.host);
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
    audit(resolved.flatMap(({ ip, target }) => (ip && !targets.get(target)?.ip ? [formatIp(ip)] : [])));

    let done = 0;
    const onProbe = (): void => progress({ label: 'Pinging', done: ++done, total });
    const pinged = resolved.map(async ({ target, port, ip, unresolved }): Promise<PingedHost> => {
      if (!ip) return { target, address: null, method: { port }, result: NOTHING_SENT, ageMs: null, unresolved };
      const method = await chooseMethod(services, ip.version, port);
      const series = { ...method, ip, count, size, timeoutMs, intervalMs };
      return { target, address: formatIp(ip), method, ...(await ping(services, series, { signal, fresh, onProbe })) };
    });
    const changed = (Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]).filter((key) => args[key] !== DEFAULTS[key]);
    const again = [
      ...targets.keys(),
      ...changed.map((key) => `--${key}=${args[key]}`),
      ...(version ? [`-${version}`] : []),
    ];
    return {
      ...pingReply(await Promise.all(pinged), signal),
      buttons: [button('Refresh', 'ping', ...again, '--fresh')],
    };
  },
});

/** By the way that each is written in the reply. */
function readTargets(words: readonly string[]): Map<string, Endpoint> {
  const targets = new Map(
    splitTargets(words)
      .map(parseTarget)
      .map((one) => [formatEndpoint({ ...one, host: one.ip ? socketAddressOf(one.ip) : one.host }), one]),
  );
  if (targets.size === 0) throw new NetdeskError('usage', 'ping needs a host.');
  if (targets.size <= MAX_HOSTS) return targets;
  throw new NetdeskError(
    'limit',
    `That is ${targets.size} hosts; ping takes at most ${MAX_HOSTS}. For a range, use sweep.`,
  );
}

interface ResolvedTarget extends Pick<PingedHost, 'target' | 'unresolved'> {
  readonly port?: number;
  readonly ip?: Ip;
}

/** One refusal refuses them all, and ends the other lookups. A name that does not resolve affects only its own row. */
async function resolveAll(
  services: Services,
  targets: Map<string, Endpoint>,
  options: TargetOptions,
): Promise<ResolvedTarget[]> {
  const finished = new AbortController();
  const signal = AbortSignal.any([options.signal, finished.signal]);
  const all = [...targets].map(async ([target, endpoint]): Promise<ResolvedTarget> => {
    const { port } = endpoint;
    try {
      const ip = await resolveTarget(services, endpoint, { ...options, signal });
      return typeof ip === 'string'
        ? { target, port, unresolved: { message: ip, isFailure: false } }
        : { target, port, ip };
    } catch (error) {
      if (!(error instanceof NetdeskError) || error.code !== 'failed') throw error;
      return { target, port, unresolved: { message: error.message, isFailure: true } };
    }
  });
  return Promise.all(all).finally(() => finished.abort());
}
