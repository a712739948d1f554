import { formatIp, type Ip } from '../address/ip.js';
import { type Outcome, TTL_EXCEEDED } from '../probe/outcome.js';
import type { Target } from '../probe/target.js';
import { listOf } from '../words.js';
import { type Explanation, type Stage, stepOf } from './findings.js';
import { isOwnAddress } from './own-addresses.js';
import { type PingOutcome, PROBE_TIMEOUT_MS } from './probes.js';

const CANNOT_PING = 'The bot cannot send pings, so it cannot tell a filtered port from a silent host.';

/** What one address did with a connection and with pings. */
export interface ReachEvidence {
  readonly target: Target;
  readonly ip: Ip;
  /** Several only where none of them is open. */
  readonly ports: readonly (readonly [port: number, outcome: Outcome])[];
  readonly ping: PingOutcome;
}

/** "web.example.com (192.0.2.7)". */
function hostWithAddress({ host }: Target, ip: Ip): string {
  return host === formatIp(ip) ? host : `${host} (${formatIp(ip)})`;
}

export function portStateOf(outcome: Outcome): string {
  if (outcome.kind === 'reply') return 'open';
  if (outcome.kind === 'refused') return 'closed';
  return outcome.kind === 'notice' || outcome.kind === 'unsent' ? 'unreachable' : 'silent';
}

/** The route, ping and port steps of one address. */
export function judgeReach(evidence: ReachEvidence): Stage {
  const { target, ip, ports, ping } = evidence;
  const explanation = explain(evidence);
  const fault = explanation && { ...explanation, target: { ...target, port: ports[0]?.[0] }, ip };
  if (fault?.cause === 'no-route')
    return { steps: [stepOf('route', false, noticeOf(evidence)?.reason ?? 'none from the bot')], notes: [], fault };
  const isSilent = fault?.cause === 'host-silent';
  const timeOf = (outcome: Outcome): number => ('timeMs' in outcome ? outcome.timeMs : PROBE_TIMEOUT_MS);
  const hasReply = ping?.kind === 'reply';
  const steps = [
    stepOf('route', true, 'the bot has one'),
    ...(ping && (hasReply || isSilent)
      ? [stepOf('ping', hasReply, hasReply ? 'answers' : 'no reply', timeOf(ping))]
      : []),
    ...ports.map(([port, outcome]) =>
      stepOf('port', outcome.kind === 'reply', `${port} is ${portStateOf(outcome)}`, timeOf(outcome)),
    ),
  ];
  return { steps, notes: isSilent && !ping ? [CANNOT_PING] : [], fault };
}

/** A ping's notice comes first, because only it names the router. */
function noticeOf({ ports, ping }: ReachEvidence): Extract<Outcome, { kind: 'notice' }> | undefined {
  return [ping, ...ports.map(([, outcome]) => outcome)].find((outcome) => outcome?.kind === 'notice');
}

function explain(evidence: ReachEvidence): Explanation | undefined {
  const { target, ip, ports, ping } = evidence;
  const host = hostWithAddress(target, ip);
  const outcomes = ports.map(([, outcome]) => outcome);
  const named = (some: ReachEvidence['ports']): string =>
    `port${some.length > 1 ? 's' : ''} ${listOf(some.map(([port]) => String(port)))}`;
  if (outcomes.some(({ kind }) => kind === 'reply')) return undefined;
  const closed = ports.filter(([, { kind }]) => kind === 'refused');
  if (closed.length > 0) {
    return {
      cause: 'port-closed',
      finding: `${host} refuses connections on ${named(closed)}.`,
      advice: 'The service is not listening there, or a firewall rejects it: its owner should check that it runs.',
    };
  }
  const unsent = outcomes.find((outcome) => outcome.kind === 'unsent');
  if (unsent) {
    return {
      cause: 'no-route',
      finding: `The bot cannot connect to ${host}: ${unsent.reason}.`,
      advice: "The bot's operator should check its routes or VPN.",
    };
  }
  if (ping?.kind === 'reply') {
    return {
      cause: 'port-filtered',
      finding: `${host} answers pings, but connections to ${named(ports)} are ${outcomes[0]?.kind === 'notice' ? 'rejected' : 'dropped'}.`,
      advice: 'That points to a firewall on the host or on the way: ask its owner to open the port.',
    };
  }
  return (
    explainNotice(evidence, host) ?? {
      cause: 'host-silent',
      finding: `${host} does not answer ${ping ? 'pings or ' : 'on '}${named(ports)}.`,
      advice: 'It is down, or a firewall drops everything. Trace the path, and ask its owner.',
    }
  );
}

function explainNotice(evidence: ReachEvidence, host: string): Explanation | undefined {
  const notice = noticeOf(evidence);
  if (!notice) return undefined;
  const { reason, from } = notice;
  // The bot's own kernel says so when ARP or neighbour discovery gets no answer.
  if (reason === 'host unreachable' && from && isOwnAddress(from)) {
    return {
      cause: 'host-silent',
      finding: `${host} does not answer at all on the bot's own link.`,
      advice: 'It, or the gateway to it, is off or unplugged: its owner should check power and cable.',
    };
  }
  if (from === formatIp(evidence.ip)) {
    return {
      cause: 'port-filtered',
      finding: `${host} is there, but its own firewall rejects the bot ("${reason}").`,
      advice: 'Ask its owner to open the port.',
    };
  }
  const router = from ? `the router ${from}` : 'a router';
  const finding =
    reason === TTL_EXCEEDED
      ? `Packets for ${host} go round in a routing loop at ${router}.`
      : `${host} cannot be reached: ${router} reports "${reason}".`;
  const advice =
    reason === 'host unreachable'
      ? 'The host is off, or the route to it is missing: ask whoever runs that router.'
      : "This is the network's problem: ask whoever runs that router.";
  return { cause: 'no-route', finding, advice };
}
