import pLimit from 'p-limit';
import { formatIp, type Ip, reverseName } from '../address/ip.js';
import { unmapped } from '../address/socket-address.js';
import type { Progress } from '../progress.js';
import type { Services } from '../services.js';
import { valuesOf } from './answer.js';
import { canonicalName } from './names.js';
import { resolverOf } from './resolver.js';

const AT_ONCE = 32;

export interface ReverseOptions {
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called for each address that may have a name which could not be learned, with a sentence that says why. */
  readonly onFailure?: (problem: string) => void;
}

/** The name of each address that has one, by canonical address. Once `signal` aborts, it gives those it has. */
export async function reverseNames(
  services: Services,
  ips: readonly Ip[],
  { signal, onProgress, onFailure }: ReverseOptions,
): Promise<Map<string, string>> {
  const resolver = services.use(resolverOf);
  const listed = new Map((await resolver.setup()).hosts.toReversed().map(({ ip, name }) => [formatIp(ip), name]));
  const distinct = new Map(ips.map((ip) => [formatIp(ip), unmapped(ip)]));
  const names = new Map<string, string>();
  let [done, answered, unanswered] = [0, 0, 0];
  let problem = 'The lookups were stopped.';

  async function lookUp(ip: Ip): Promise<string | undefined> {
    // A resolver that has answered nothing in a whole round is down: further rounds would only wait.
    if (signal.aborted || (unanswered >= AT_ONCE && answered === 0)) {
      onFailure?.(problem);
      return undefined;
    }
    const lookup = await resolver.ask({ name: reverseName(ip), type: 'PTR' }, { signal });
    if (lookup.status === 'TIMEOUT') unanswered++;
    else answered++;
    if (lookup.problem) {
      problem = lookup.problem;
      onFailure?.(problem);
    }
    // Sorted, because servers rotate the records of an address with several names.
    return valuesOf(lookup).map(canonicalName).sort()[0];
  }

  await pLimit(AT_ONCE).map(distinct, async ([address, ip]) => {
    const name = listed.get(formatIp(ip)) ?? (await lookUp(ip));
    if (name) names.set(address, name);
    onProgress?.({ label: 'Looking up names', done: ++done, total: distinct.size });
  });
  return names;
}
