import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Ip } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import type { Outcome } from '../probe/outcome.js';
import { pause } from '../probe/pacer.js';
import type { TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import type { TypedUrl } from '../web/http/url.js';
import { withTimeLimit } from '../web/time-limit.js';
import { listOf } from '../words.js';
import { hasSourceFor } from './own-addresses.js';
import { isBareHost, portsOf, serviceOn } from './plan.js';
import { mayPing, type PingOutcome, PROBE_TIMEOUT_MS, pingUntilAnswered, probePort } from './probes.js';
import { judgeReach, portStateOf, type ReachEvidence } from './reach.js';
import { checkTlsService, checkWebService, type ServiceStage } from './service.js';

/** Once a port has answered, a ping gets this much more than the same time again. Many hosts never answer one. */
const PING_GRACE_MS = 20;

export interface AddressCheck extends ServiceStage {
  readonly ip: Ip;
  /** The bot's own machine cannot send there, so the result says nothing about the host. */
  readonly isOutOfReach: boolean;
  /** The port is open, and nothing was sent to it. */
  readonly untestedPort?: number;
}

export interface AddressCheckOptions extends TargetOptions {
  readonly remainingMs: () => number;
}

/** The probes of one address, which all leave at once. */
interface Probing {
  readonly ip: Ip;
  /** Aborts once all addresses are judged. */
  readonly signal: AbortSignal;
  readonly ping: Promise<PingOutcome>;
  readonly ports: ReadonlyMap<number, Promise<Outcome>>;
}

/** Takes every address through the route, the port, TLS and HTTP, side by side. */
export async function checkAddresses(
  services: Services,
  typed: TypedUrl,
  ips: readonly Ip[],
  options: AddressCheckOptions,
): Promise<AddressCheck[]> {
  const ports = portsOf(typed);
  // The first ICMP socket takes long to open, and must not hold up the pings or the timing of a connection.
  await Promise.all(ips.map((ip) => mayPing(services, ip)));
  return withTimeLimit(options.remainingMs(), options.signal, async (signal) => {
    const probings = ips.map((ip) => ({
      ip,
      signal,
      ping: pingUntilAnswered(services, ip, PROBE_TIMEOUT_MS, signal),
      ports: new Map(ports.map((port) => [port, probePort(services, ip, port, signal)])),
    }));
    const port = await firstOpenPort(ports, probings);
    return Promise.all(probings.map((probing) => checkAddress(services, typed, probing, port, options)));
  });
}

/** All addresses are judged on one port, so that one that only answers pings cannot pass beside one that serves. */
async function firstOpenPort(ports: readonly number[], probings: readonly Probing[]): Promise<number | undefined> {
  for (const port of ports) {
    const opened = probings.map(async (probing) =>
      (await probing.ports.get(port))?.kind === 'reply' ? port : Promise.reject(),
    );
    if (await Promise.any(opened).catch(() => false)) return port;
  }
  return undefined;
}

/** `openPort` is the port that is open at any address of the host. */
async function checkAddress(
  services: Services,
  typed: TypedUrl,
  probing: Probing,
  openPort: number | undefined,
  options: AddressCheckOptions,
): Promise<AddressCheck> {
  const { ip } = probing;
  const judged = [...probing.ports].filter(([port]) => openPort === undefined || port === openPort);
  const ports = await Promise.all(judged.map(async ([port, outcome]) => [port, await outcome] as const));
  const [port = 0, outcome] = ports[0] ?? [];
  if (outcome?.kind === 'stopped') throw new NetdeskError('timeout', 'The time ran out before the ports were tried.');

  if (outcome?.kind === 'reply') {
    const [service] = await Promise.all([
      checkService(services, typed, ip, port, options),
      waitBrieflyForPing(probing, outcome.timeMs),
    ]);
    const ping = await pingSoFar(probing);
    const { steps } = judgeReach({ target: typed, ip, ports, ping });
    const [preferred] = portsOf(typed);
    const notes = [
      ...(port === preferred ? [] : [`Port ${preferred} is not open, so port ${port} was used.`]),
      ...service.notes,
      ...(ping && ping.kind !== 'reply' && !service.fault ? ['It answered no ping, which does not matter here.'] : []),
    ];
    return { ...service, ip, isOutOfReach: false, steps: [...steps, ...service.steps], notes };
  }

  const needsOnlyPing = isBareHost(typed) && openPort === undefined;
  // A refusal shows that the host is there, so its verdict need not wait long for a ping.
  const isPingOptional = outcome?.kind === 'refused' && !needsOnlyPing;
  if (isPingOptional) await waitBrieflyForPing(probing, outcome.timeMs);
  const ping = await (isPingOptional ? pingSoFar(probing) : probing.ping);
  const evidence = { target: typed, ip, ports, ping };
  const reach = judgeReach(evidence);
  const hasAnswered = ping?.kind === 'reply' || outcome?.kind === 'refused';
  const isOutOfReach = !hasAnswered && (outcome?.kind === 'unsent' || !hasSourceFor(ip));
  return { ip, isOutOfReach, success: '', ...reach, ...(needsOnlyPing && upWithoutPort(evidence, reach.steps)) };
}

function waitBrieflyForPing({ ping, signal }: Probing, portMs: number): Promise<unknown> {
  return Promise.race([ping, pause(portMs + PING_GRACE_MS, signal)]);
}

/** A busy event loop runs timers before it looks at sockets, so the ping gets one more look. */
function pingSoFar({ ping }: Probing): Promise<PingOutcome> {
  return Promise.race([ping, nextTurn<Outcome>({ kind: 'timeout' })]);
}

/** A bare host is up if it answers pings. Where the bot may not ping, a refused connection shows the same. */
function upWithoutPort({ ports, ping }: ReachEvidence, steps: AddressCheck['steps']): ServiceStage | undefined {
  const isAlive = ping ? ping.kind === 'reply' : ports.some(([, { kind }]) => kind === 'refused');
  // A connection that never left says nothing about a web server.
  if (!isAlive || ports.some(([, { kind }]) => kind === 'unsent')) return undefined;
  const states = listOf(ports.map(([port, outcome]) => `${port} is ${portStateOf(outcome)}`));
  return {
    success: ping ? 'answers pings' : 'answers, by refusing connections',
    steps: steps.filter(({ ok }) => ok),
    notes: [`No web server answers: port ${states}. To test a service, give host:port.`],
    fault: undefined,
  };
}

async function checkService(
  services: Services,
  typed: TypedUrl,
  address: Ip,
  port: number,
  options: AddressCheckOptions,
): Promise<ServiceStage & Pick<AddressCheck, 'untestedPort'>> {
  const service = serviceOn(typed, port);
  const serviceOptions = {
    ...options,
    address,
    timeoutMs: options.remainingMs(),
    ignoresWrongName: isBareHost(typed) && (typed.ip !== undefined || !typed.host.includes('.')),
  };
  if (service.protocol === 'http') return checkWebService(services, service.urls, serviceOptions);
  if (service.protocol === 'tls') return checkTlsService(services, { ...typed, port }, serviceOptions);
  const notes = ['Only the connection was tested, and not the service behind it.'];
  return { success: 'accepts connections', steps: [], notes, untestedPort: port };
}
