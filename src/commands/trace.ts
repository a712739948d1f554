import * as z from 'zod';
import { formatIp, parseIp } from '../core/address/ip.js';
import { defineCommand } from '../core/bot/command.js';
import { note, type Part, type Reply, table } from '../core/bot/reply.js';
import { NetdeskError } from '../core/errors.js';
import { policyFor } from '../core/policy/targets.js';
import { PROBE_DEADLINE_MS } from '../core/probe/pacer.js';
import { icmpRights } from '../core/probe/prober.js';
import { parseTarget, resolveTarget, versionFrom } from '../core/probe/target.js';
import { type Hop, type Path, PROBES_PER_HOP, trace } from '../core/probe/trace.js';
import { plural } from '../core/words.js';
import { lookUpNames, type ReverseNames } from './probe/names.js';
import { formatMsDigits, stoppedFailure, stoppedNote, withAddress } from './probe/words.js';

export const command = defineCommand({
  name: 'trace',
  summary: 'Show the routers on the way to a host',
  details: [
    `It sends ${PROBES_PER_HOP} ICMP probes to each hop, all hops side by side, and needs the same rights as ping. A * is a hop that did not answer.`,
  ],
  examples: ['trace example.com', 'trace example.com -6 --no-names'],
  args: z.object({
    host: z.string().describe('A host or URL'),
    maxHops: z.int().min(1).max(64).default(30).describe('How far to look, at most 64'),
    timeout: z.int().min(1).max(10_000).default(4000).describe('Milliseconds to wait for a hop, at most 10,000'),
    ipv4: z.boolean().optional().describe('Use IPv4'),
    ipv6: z.boolean().optional().describe('Use IPv6'),
    noNames: z.boolean().optional().describe('Do not look up the names of the hops'),
  }),
  positionals: ['host'],
  short: { m: 'maxHops', n: 'noNames', 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: PROBE_DEADLINE_MS,
  async run(args, context): Promise<Reply> {
    const { caller, services, signal } = context;
    const endpoint = parseTarget(args.host);
    const { host: target, port } = endpoint;
    if (port !== undefined && !args.host.includes('://')) {
      throw new NetdeskError('usage', 'trace uses ICMP, which has no ports. To try a port, use ping.');
    }
    context.audit([target]);
    const policy = policyFor(caller, services.settings);
    const ip = await resolveTarget(services, endpoint, { policy, signal, version: versionFrom(args) });
    if (typeof ip === 'string') {
      const data = { target, address: null, reached: false, hops: [] };
      return { title: ip, outcome: 'negative', parts: [hopTable(data.hops)], data };
    }
    if (!endpoint.ip) context.audit([formatIp(ip)]);
    const rights = await icmpRights(services, ip.version);
    if (rights.access === 'none')
      throw new NetdeskError('failed', `trace needs ICMP. ${rights.problem} ${rights.remedy}`);

    const onProgress = (done: number, total: number): void => context.progress({ label: 'Tracing', done, total });
    const path = await trace(services, ip, { maxHops: args.maxHops, timeoutMs: args.timeout, signal, onProgress });
    const heard = path.hops.flatMap(({ address }) => (address ? [parseIp(address)] : []));
    if (path.unsent && heard.length === 0) {
      throw new NetdeskError('failed', `Nothing was sent to ${withAddress(target, formatIp(ip))}: ${path.unsent}.`);
    }
    const naming = await lookUpNames(args.noNames ? [] : heard, context);
    return traceReply({ ...path, target, address: formatIp(ip), maxHops: args.maxHops, naming }, signal);
  },
});

interface Traced extends Path {
  readonly target: string;
  readonly address: string;
  readonly maxHops: number;
  readonly naming: ReverseNames;
}

function traceReply(traced: Traced, signal: AbortSignal): Reply {
  const { target, address, reached, maxHops, naming, unsent } = traced;
  const hops = traced.hops.map(({ hop, address: from, ...rest }) => ({
    hop,
    address: from,
    name: (from && naming.names.get(from)) ?? null,
    ...rest,
  }));
  const shown = hops.map(({ timesMs, lost, ...hop }) => ({
    ...hop,
    address: hop.address ?? '*',
    ms: hop.address && [...timesMs.map(formatMsDigits), ...'*'.repeat(lost)].join(' '),
  }));
  const last = hops.at(-1);
  const isCutShort = signal.aborted && !reached;
  const sentences = [
    last && !last.address && !isCutShort && `Nothing answered from hop ${last.hop} to hop ${maxHops}.`,
    hops.slice(0, -1).some((hop) => !hop.address) && 'A silent hop before others that answer is not a fault.',
    unsent && `Some probes were not sent: ${unsent}.`,
    naming.problem,
    stoppedNote(signal),
  ];
  return {
    title: `${withAddress(target, address)} ${verdict(traced)}`,
    outcome: isCutShort ? 'failed' : reached ? undefined : 'negative',
    parts: [
      table(shown, ['hop', 'address', 'ms', 'name'], { aside: true }),
      hopTable(hops),
      ...sentences.map((sentence) => (sentence ? note(sentence) : undefined)),
    ],
    data: {
      target,
      address,
      reached,
      stopped: signal.aborted,
      hops,
      error: isCutShort ? stoppedFailure(signal) : undefined,
    },
  };
}

/** The rows as `--csv` and `--fields` see them. */
function hopTable(hops: readonly Hop[]): Part {
  const fields = ['hop', 'address', 'name', 'timesMs', 'lost', 'notice'];
  return table(hops, fields.slice(0, 4), { key: 'hops', hidden: true, fields });
}

function verdict({ hops, reached, address, maxHops }: Traced): string {
  const heard = hops.filter((hop) => hop.address);
  const last = heard.at(-1);
  if (!last) return 'was not reached: no hop answered';
  const arrival = reached && heard.findLast((hop) => hop.address === address);
  if (arrival) return `is ${plural(arrival.hop, 'hop')} away: ${formatMsDigits(Math.min(...arrival.timesMs))} ms`;
  const blocked = heard.find(({ notice }) => notice);
  if (blocked) return `is unreachable: ${blocked.notice}, says ${blocked.address}`;
  if (isLoop(heard)) return `was not reached: the path loops at ${last.address}`;
  return last.hop === maxHops
    ? `was not reached in ${plural(maxHops, 'hop')}`
    : `was not reached: the last answer is from hop ${last.hop}, ${last.address}`;
}

/** Paths of unequal length can show one router at two hops, but not at three. */
function isLoop(heard: readonly Hop[]): boolean {
  return heard.filter(({ address }) => address === heard.at(-1)?.address).length >= 3;
}
