import { formatIp } from '../address/ip.js';
import { isWithin } from '../dns/names.js';
import type { TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import { alternateFamilies } from '../web/connection.js';
import type { TypedUrl } from '../web/http/url.js';
import { startStopwatch } from '../web/time-limit.js';
import { listOf } from '../words.js';
import { type AddressCheck, checkAddresses } from './addresses.js';
import { CAUSES, type Cause, type Stage } from './findings.js';
import { checkName } from './name.js';
import { portsOf } from './plan.js';

const MAX_DIAGNOSED_ADDRESSES = 32;
/** With a closer look at a failure and the start of the program, the answer comes within 15 seconds. */
const LIMIT_MS = 11_000;

/** The steps and the fault are those of one address: the one that fails first, or else one that works. */
export interface Diagnosis extends Stage {
  readonly cause: Cause | null;
  /** The addresses that the cause rests on. */
  readonly addresses: readonly AddressCheck[];
  /** Those of a family that the bot's own machine cannot reach, while it reaches the other. */
  readonly untested: readonly AddressCheck[];
  /** The address whose steps these are. */
  readonly shown?: AddressCheck;
}

/** Walks the way that a client takes, and says where it ends. Throws where the policy refuses the host. */
export async function diagnose(services: Services, typed: TypedUrl, options: TargetOptions): Promise<Diagnosis> {
  // A URL with no known port is refused before any packet leaves.
  portsOf(typed);
  const elapsedMs = startStopwatch();
  const name = await checkName(services, typed, options);
  options.signal.throwIfAborted();
  if (name.fault) return { ...name, cause: name.fault.cause, addresses: [], untested: [] };

  const ips = alternateFamilies(name.ips).slice(0, MAX_DIAGNOSED_ADDRESSES);
  const remainingMs = (): number => Math.max(1, LIMIT_MS - elapsedMs());
  const checks = withoutIdleLoopback(typed, await checkAddresses(services, typed, ips, { ...options, remainingMs }));
  options.signal.throwIfAborted();

  const untested = outOfReachFamily(checks);
  const addresses = checks
    .filter((check) => !untested.includes(check))
    .sort((a, b) => a.ip.version - b.ip.version || Number(a.ip.value - b.ip.value));
  const failed = addresses.filter(({ fault }) => fault).sort((a, b) => rankOf(a) - rankOf(b));
  const shown = failed[0] ?? addresses[0];
  const isPartial = failed.length > 0 && failed.length < addresses.length;
  const notes = [
    ...name.notes,
    ...(shown?.notes ?? []),
    ...describeUntested(untested),
    ...(ips.length < name.ips.length ? [`Only ${ips.length} of its ${name.ips.length} addresses were tried.`] : []),
  ];
  return {
    cause: isPartial ? 'some-addresses' : (shown?.fault?.cause ?? null),
    fault: shown?.fault,
    steps: [...name.steps, ...(shown?.steps ?? [])],
    notes: [...new Set(notes)],
    addresses,
    untested,
    shown,
  };
}

function rankOf({ fault }: AddressCheck): number {
  return fault ? CAUSES.indexOf(fault.cause) : CAUSES.length;
}

/** Nobody published both addresses of localhost, so a service that listens on only one of them has no fault. */
function withoutIdleLoopback({ host }: TypedUrl, checks: readonly AddressCheck[]): readonly AddressCheck[] {
  const listening = checks.filter(({ fault }) => fault?.cause !== 'port-closed');
  return isWithin(host, 'localhost') && listening.some(({ isOutOfReach }) => !isOutOfReach) ? listening : checks;
}

function outOfReachFamily(checks: readonly AddressCheck[]): AddressCheck[] {
  const reached = new Set(checks.filter(({ isOutOfReach }) => !isOutOfReach).map(({ ip }) => ip.version));
  return reached.size > 0 ? checks.filter(({ ip }) => !reached.has(ip.version)) : [];
}

function describeUntested(untested: readonly AddressCheck[]): string[] {
  const [first, ...others] = untested.map(({ ip }) => ip);
  if (!first) return [];
  const which = listOf([formatIp(first), ...(others.length > 0 ? [`${others.length} more`] : [])]);
  return [`IPv${first.version} was not tested: the bot's own machine cannot reach ${which}.`];
}
