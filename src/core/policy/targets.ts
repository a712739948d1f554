import { type Block, blockAround, containsIp, formatBlock } from '../address/block.js';
import { bitsOf, formatIp, type Ip, parseIp } from '../address/ip.js';
import { embeddedIpv4, scopeOf } from '../address/scope.js';
import { unmapped } from '../address/socket-address.js';
import { NetdeskError } from '../errors.js';
import type { Settings } from '../settings.js';
import type { Caller } from './roles.js';
import { rightsOf } from './roles.js';

export interface TargetPolicy {
  readonly allow: readonly Block[];
  readonly deny: readonly Block[];
  /** What may be reached besides `allow`: anything (the operator), public addresses (chat), or nothing (its sweeps). */
  readonly reach: 'any' | 'public' | 'listed';
}

export interface Refusal {
  readonly rule: 'denied' | 'not-a-host' | 'metadata' | 'unlisted';
  /** Finishes a sentence that begins with the address. */
  readonly reason: string;
}

/** Where clouds hand out credentials and configuration to whoever asks from inside a machine. */
const METADATA = [
  '169.254.169.254', // nearly every cloud
  'fd00:ec2::254', // AWS
  '169.254.170.2', // AWS ECS tasks
  '169.254.170.23', // AWS EKS pods
  'fd00:ec2::23',
  '168.63.129.16', // Azure: public by its number, but served by the machine's own host
  'fd20:ce::254', // Google
  '100.100.100.200', // Alibaba
  '169.254.0.23', // Tencent
  '192.0.0.192', // Oracle
  'fd00:c1::a9fe:a9fe',
  '169.254.42.42', // Scaleway
  'fd00:42::42',
  'fd00:a9fe:a9fe::1', // Akamai
  'fe80::a9fe:a9fe', // OpenStack
].map((address) => blockAround(parseIp(address)));

export function policyFor(caller: Caller, settings: Settings, reach: 'public' | 'listed' = 'public'): TargetPolicy {
  const { NETDESK_PROBE_ALLOW: allow, NETDESK_PROBE_DENY: deny } = settings;
  return { allow, deny, reach: rightsOf(caller).reachesAnyAddress ? 'any' : reach };
}

/** Why no packet may go to the address, if none may. An IPv4 address inside it must pass as well. */
export function refusalOf(ip: Ip, policy: TargetPolicy): Refusal | undefined {
  const inner = embeddedIpv4(ip);
  if (!inner) return denial(ip, policy) ?? restriction(ip, policy);
  const naming = (refusal: Refusal | undefined): Refusal | undefined =>
    refusal && { ...refusal, reason: `leads to ${formatIp(inner)}, which ${refusal.reason}` };
  const isMapped = unmapped(ip).version === 4;
  // A sweep's range is listed in the form that is swept; what lies behind it need only be reachable.
  const behind = policy.reach === 'listed' && !isMapped ? { ...policy, reach: 'public' as const } : policy;
  return (
    denial(ip, policy) ??
    naming(denial(inner, policy) ?? restriction(inner, behind)) ??
    (isMapped ? undefined : restriction(ip, policy))
  );
}

/** The address to send to. `name` is what was resolved to it. */
export function permit(ip: Ip, policy: TargetPolicy, name?: string): Ip {
  const refusal = refusalOf(ip, policy);
  if (!refusal) return unmapped(ip);
  const address = formatIp(ip);
  throw new NetdeskError(
    'refused',
    `${name && name !== address ? `${name} (${address})` : address} ${refusal.reason}.`,
  );
}

function denial(ip: Ip, { deny }: TargetPolicy): Refusal | undefined {
  const block = deny.find((one) => containsIp(one, ip));
  return block && { rule: 'denied', reason: `is off limits: NETDESK_PROBE_DENY lists ${formatBlock(block)}` };
}

function restriction(ip: Ip, { allow, reach }: TargetPolicy): Refusal | undefined {
  const scope = scopeOf(ip);
  // The kernel sends what is meant for 0.0.0.0 or :: to this machine, past any rule about loopback.
  if (scope === 'unspecified' || scope === 'multicast' || scope === 'broadcast') {
    const noRemedy = reach === 'any' ? '' : ', so NETDESK_PROBE_ALLOW cannot allow it';
    return { rule: 'not-a-host', reason: `is not the address of one host (${scope})${noRemedy}` };
  }
  if (reach === 'any') return undefined;
  const entries = allow.filter((block) => containsIp(block, ip));
  const remedy = (): string => `${formatBlock(blockAround(ip))} to NETDESK_PROBE_ALLOW`;
  if (METADATA.some((block) => containsIp(block, ip))) {
    if (entries.some(({ prefix }) => prefix === bitsOf(ip.version))) return undefined;
    return {
      rule: 'metadata',
      reason: `is a cloud metadata address. To allow it, the operator must add exactly ${remedy()}`,
    };
  }
  if (entries.length > 0 || (reach === 'public' && scope === 'public')) return undefined;
  const fault = reach === 'public' ? `is not a public address (${scope})` : 'is not in a range that chat may sweep';
  return {
    rule: 'unlisted',
    reason: `${fault}. To allow it, the operator can add ${remedy()}, or a range that holds it`,
  };
}
