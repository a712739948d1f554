import { type DnsServer, formatDnsServer, overTcp } from '../address/dns-server.js';
import { formatIp, type Ip, parseIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { permit, type TargetPolicy } from '../policy/targets.js';
import { type DnsAnswer, interpret, valuesOf, zoneLabel } from './answer.js';
import type { DnsClient } from './client.js';
import { ROOT } from './names.js';
import { delegationIn, type ZoneServers } from './referral.js';
import type { DnsQuestion, QueryFlags } from './wire/message.js';

/** For one walk, with the side walks that find the addresses of name servers. */
export const MAX_QUERIES = 64;
const MAX_SILENT_SERVERS = 4;

export interface WalkOptions {
  readonly roots: readonly DnsServer[];
  /** The operator chose the roots, or they have passed the policy already. */
  readonly rootsArePermitted: boolean;
  readonly policy: TargetPolicy;
  readonly tcp?: boolean;
  readonly signal: AbortSignal;
  readonly flags?: QueryFlags;
  readonly onStep?: () => void;
}

/** One server that was tried for one zone. */
export type DelegationStep = {
  zone: string;
  server: string;
  address: string | null;
  timeMs: number | null;
  result: 'referral' | 'answer' | 'failed' | 'not asked';
  /** The zone that it delegates to, and that zone's name servers. */
  next: string | null;
  nameServers: string[];
  problem: string | null;
};

export interface Walk {
  readonly steps: readonly DelegationStep[];
  readonly answers: readonly DnsAnswer[];
  readonly error?: NetdeskError;
}

type FinalAnswer = { readonly answer: DnsAnswer; readonly server: DnsServer };

/** Follows the referrals from the root, and asks the server at the end for every type. Nothing is cached. */
export async function walkDelegation(
  client: DnsClient,
  name: string,
  [type = 'A', ...otherTypes]: readonly string[],
  options: WalkOptions,
): Promise<Walk> {
  const steps: DelegationStep[] = [];
  const end = await new Walker(client, options).walk({ name, type }, steps, []);
  if (end instanceof NetdeskError) return { steps, answers: [], error: end };
  const how = { recursive: false, flags: options.flags, signal: options.signal };
  const others = otherTypes.map(async (other) =>
    interpret({ name, type: other }, await client.ask([end.server], { name, type: other }, how)),
  );
  return { steps, answers: [end.answer, ...(await Promise.all(others))] };
}

class Walker {
  private queries = 0;

  constructor(
    private readonly client: DnsClient,
    private readonly options: WalkOptions,
  ) {}

  /** `pendingHosts` holds the name servers whose addresses the walks above this one wait for. */
  async walk(
    question: DnsQuestion,
    steps: DelegationStep[],
    pendingHosts: readonly string[],
  ): Promise<FinalAnswer | NetdeskError> {
    let next: ZoneServers | FinalAnswer | NetdeskError = { zone: ROOT, servers: this.options.roots };
    while ('zone' in next) next = await this.descend(next, question, steps, pendingHosts);
    return next;
  }

  private async descend(
    { zone, servers }: ZoneServers,
    question: DnsQuestion,
    steps: DelegationStep[],
    pendingHosts: readonly string[],
  ): Promise<ZoneServers | FinalAnswer | NetdeskError> {
    const errors: NetdeskError[] = [];
    // IPv4 first, since more machines have it; then IPv6; then those whose address takes a walk of its own.
    for (const listed of servers.toSorted((a, b) => (a.ip?.version ?? 7) - (b.ip?.version ?? 7))) {
      if (this.options.signal.aborted)
        return new NetdeskError('timeout', `The walk was stopped at ${zoneLabel(zone)}.`);
      if (this.queries >= MAX_QUERIES)
        return new NetdeskError('limit', `The walk reached its limit of ${MAX_QUERIES} queries.`);
      if (errors.filter(({ code }) => code === 'timeout').length === MAX_SILENT_SERVERS) {
        return new NetdeskError(
          'timeout',
          `${MAX_SILENT_SERVERS} name servers of ${zoneLabel(zone)} were silent, so no more were tried.`,
        );
      }
      const step = newStep(zone, listed);
      steps.push(step);
      try {
        return await this.ask(await this.permitted(listed, zone, pendingHosts), question, step);
      } catch (error) {
        if (!(error instanceof NetdeskError)) throw error;
        step.problem = error.message;
        errors.push(error);
      }
    }
    const refusal = errors.every(({ code }) => code === 'refused') && errors[0];
    return refusal || new NetdeskError('failed', `No name server of ${zoneLabel(zone)} gave an answer.`);
  }

  /** Fills in `step`. Throws unless the server answers with authority, or refers further down. */
  private async ask(
    server: DnsServer,
    question: DnsQuestion,
    step: DelegationStep,
  ): Promise<ZoneServers | FinalAnswer> {
    this.queries++;
    const { flags, signal } = this.options;
    const exchange = await this.client.ask([server], question, { recursive: false, flags, signal });
    const answer = interpret(question, exchange);
    this.options.onStep?.();
    step.address = server.ip ? formatIp(server.ip) : null;
    step.timeMs = answer.timeMs;
    step.result = 'failed';
    const below = 'message' in exchange && delegationIn(step.zone, question, exchange.message);
    if (below) {
      step.result = 'referral';
      step.next = below.zone;
      step.nameServers = [...new Set(below.servers.map(({ host }) => host))];
      return below;
    }
    if (answer.problem)
      throw new NetdeskError('silent' in exchange && exchange.silent ? 'timeout' : 'failed', answer.problem);
    if (!answer.authoritative) throw new NetdeskError('failed', `${step.server} does not answer with authority.`);
    step.result = 'answer';
    return { answer, server };
  }

  private async permitted(server: DnsServer, zone: string, pendingHosts: readonly string[]): Promise<DnsServer> {
    const { policy, rootsArePermitted, tcp } = this.options;
    const isPermitted = zone === ROOT && rootsArePermitted;
    const ip = isPermitted
      ? server.ip
      : permit(server.ip ?? (await this.addressOf(server.host, pendingHosts)), policy, server.host);
    return tcp ? overTcp({ ...server, ip }) : { ...server, ip };
  }

  private async addressOf(host: string, pendingHosts: readonly string[]): Promise<Ip> {
    const mayWalk = !pendingHosts.includes(host) && this.queries < MAX_QUERIES;
    for (const type of mayWalk ? ['A', 'AAAA'] : []) {
      const end = await this.walk({ name: host, type }, [], [...pendingHosts, host]);
      if (end instanceof NetdeskError && end.code === 'refused') throw end;
      if (end instanceof NetdeskError) break;
      const [address] = valuesOf(end.answer);
      if (address) return parseIp(address);
    }
    throw new NetdeskError('failed', `${host} came with no glue, and no address could be found for it.`);
  }
}

function newStep(zone: string, server: DnsServer): DelegationStep {
  const address = server.ip ? formatIp(server.ip) : null;
  return {
    zone,
    server: formatDnsServer(server),
    address,
    timeMs: null,
    result: 'not asked',
    next: null,
    nameServers: [],
    problem: null,
  };
}
