import { formatIp, type Ip } from '../address/ip.js';
import { scopeOf } from '../address/scope.js';
import { firstWithRoute, HOSTS_FILE, type MissingAddress, type NameAddresses } from '../dns/addresses.js';
import { isConclusive } from '../dns/client.js';
import { type Lookup, resolverOf } from '../dns/resolver.js';
import { describeExtendedError, isBlockingError, isDnssecError, isStaleError } from '../dns/wire/edns.js';
import type { Target, TargetOptions } from '../probe/target.js';
import type { Services } from '../services.js';
import { failedLookupOf, findDestination, permitSome, resolveTimed } from '../web/destination.js';
import { withTimeLimit } from '../web/time-limit.js';
import { plural } from '../words.js';
import { CAUSE_WORDS, type Explanation, type Stage, stepOf } from './findings.js';

/** Long enough for both tries of one resolver, or for the first try of three. */
const LOOKUP_LIMIT_MS = 6000;
const FOLLOW_UP_LIMIT_MS = 2500;
/** "No Reachable Authority" and "Network Error": a missing key is then a result of the outage, and not its cause. */
const OUTAGE_CODES = [22, 23];

export interface NameStage extends Stage {
  /** They have passed the target policy. Empty where there is a fault. */
  readonly ips: readonly Ip[];
}

type NameFault = Explanation & { readonly detail: string };

/** Resolves the name, past the cache. Throws if the policy allows none of its addresses. */
export async function checkName(services: Services, target: Target, options: TargetOptions): Promise<NameStage> {
  if (target.ip) return { ips: (await findDestination(services, target, options)).ips, steps: [], notes: [] };
  const found = await withTimeLimit(LOOKUP_LIMIT_MS, options.signal, (signal) =>
    resolveTimed(services, target, { ...options, signal, fresh: true }),
  );
  const { timeMs } = found;
  const nameFault = await explainName(services, found, options.signal);
  if (nameFault) {
    const { detail, ...fault } = nameFault;
    return { ips: [], steps: [stepOf('dns', false, detail, timeMs)], notes: [], fault: { ...fault, target } };
  }
  const { ips, refusals } = permitSome(found.ips, options.policy, found.name);
  const [only] = found.ips.length === 1 ? found.ips : [];
  const step = stepOf('dns', true, only ? formatIp(only) : plural(found.ips.length, 'address'), timeMs);
  return { ips, steps: [step], notes: [...remarksOn(found, target), ...refusals] };
}

function remarksOn({ name, source, lookups }: NameAddresses, { host }: Target): string[] {
  const remarks = [
    name !== host && `The search list made it ${name}.`,
    source === HOSTS_FILE && "The address comes from the bot's hosts file, so others may get another.",
    lookups.some(({ extendedErrors }) => extendedErrors.some(isStaleError)) &&
      "The resolver gave an expired answer, because it cannot reach the domain's name servers.",
    ...lookups.map(
      ({ type, problem }) =>
        problem !== null && `The ${type} lookup failed, so clients may be slow, or miss some addresses. ${problem}`,
    ),
  ];
  return remarks.filter((remark) => remark !== false);
}

async function explainName(
  services: Services,
  found: NameAddresses,
  signal: AbortSignal,
): Promise<NameFault | undefined> {
  const { name, ips, lookups, missing } = found;
  const [first] = ips;
  if (first && ips.every((ip) => scopeOf(ip) === 'unspecified')) {
    const finding = `${name} resolves to ${formatIp(first)}, which is no host.`;
    return {
      cause: 'no-address',
      detail: formatIp(first),
      finding,
      advice: 'DNS filters block a name this way: ask whoever runs the resolver.',
    };
  }
  const failed = failedLookupOf(lookups);
  // Where the bot can reach none of the addresses that it got, the lookup that failed is the cause.
  if (failed && !(await firstWithRoute(ips))) {
    const message = missing?.message ?? `The ${failed.type} lookup of ${name} failed. ${failed.problem}`;
    return withTimeLimit(FOLLOW_UP_LIMIT_MS, signal, (limited) =>
      explainLookupFailure(services, failed, message, limited),
    );
  }
  return missing && explainMissing(found, missing);
}

function explainMissing({ name, lookups }: NameAddresses, { reason: cause, message }: MissingAddress): NameFault {
  const fault = { cause, finding: message, detail: CAUSE_WORDS[cause] };
  if (lookups.some(({ extendedErrors }) => extendedErrors.some(isBlockingError))) {
    return { ...fault, detail: 'blocked', advice: 'Ask whoever runs that DNS server to allow it.' };
  }
  if (cause === 'no-address')
    return { ...fault, advice: "The name exists, but the domain's owner must add an address record." };
  const aliasTarget = lookups.find(({ finding }) => finding === 'no-name')?.aliases.at(-1);
  if (aliasTarget) {
    const finding = `${name} is an alias of ${aliasTarget}, which does not exist (NXDOMAIN).`;
    return { ...fault, finding, advice: "The domain's owner must correct the CNAME record, or restore its target." };
  }
  if (!name.includes('.')) return { ...fault, advice: 'Give the full name, with its domain.' };
  return { ...fault, advice: "Check the spelling. If it is right, the domain's owner must add the record." };
}

/** Asks further questions that tell a DNSSEC failure, a broken domain and a broken resolver apart. */
export async function explainLookupFailure(
  services: Services,
  failed: Lookup,
  message: string,
  signal: AbortSignal,
): Promise<NameFault> {
  const { name, type, status, extendedErrors } = failed;
  const answers = async (question: { name: string; type: string }, checkingDisabled = false): Promise<boolean> =>
    isConclusive(
      (await services.use(resolverOf).ask(question, { signal, fresh: true, flags: { checkingDisabled } })).status,
    );
  const isServerFailure = status === 'SERVFAIL';
  const [answersUnchecked, answersOthers] = await Promise.all([
    isServerFailure && answers({ name, type }, true),
    answers({ name: '.', type: 'NS' }),
  ]);
  const stated = extendedErrors.find(isDnssecError);
  const isOutage = extendedErrors.some(({ code }) => OUTAGE_CODES.includes(code));
  // Without the resolver's word for it, the failure must come again, or it may only have passed by chance.
  const isDnssec = stated ? answersUnchecked || !isOutage : answersUnchecked && !(await answers({ name, type }));
  if (isServerFailure && isDnssec) {
    return {
      cause: 'dnssec',
      detail: 'DNSSEC validation fails',
      finding: `${name} fails DNSSEC validation${stated ? ` (${describeExtendedError({ ...stated, text: '' })})` : ''}, so the resolver gives no address.`,
      advice: "The domain's owner must repair its signatures or its DS record.",
    };
  }
  const detail = status === 'TIMEOUT' ? 'no answer' : isConclusive(status) ? 'no usable answer' : status;
  return { cause: 'resolver-failure', detail, finding: message, advice: adviceOnFailure(status, answersOthers) };
}

function adviceOnFailure(status: string, answersOthers: boolean): string {
  if (status !== 'REFUSED' && answersOthers) return "It answers other questions, so check the domain's name servers.";
  if (status === 'SERVFAIL')
    return "The fault is in the resolver or in the domain's name servers: trace the delegation.";
  return "This says nothing about the host. The bot's operator should check that resolver.";
}
