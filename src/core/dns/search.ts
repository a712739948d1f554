import { ROOT } from './names.js';
import type { Lookup } from './resolver.js';
import type { SearchRules } from './system.js';

const MAX_NAME_LENGTH = 253;

/** One full name that was tried. */
interface Attempt {
  readonly name: string;
  readonly lookups: readonly Lookup[];
}

export interface Search extends Attempt {
  /** Every name that was asked for, in order. */
  readonly tried: readonly string[];
  /** The questions about other names that the resolver failed on. */
  readonly failures: readonly Lookup[];
}

/**
 * Tries a name under the search domains, in the order and with the result of glibc's `res_search`.
 * SERVFAIL moves on to the next domain. Any other failure leaves only the name as it is.
 */
export async function search(
  rules: SearchRules,
  name: string,
  ask: (fullName: string) => Promise<readonly Lookup[]>,
): Promise<Search> {
  const isAsIsFirst = name.split('.').length > rules.ndots;
  const attempts: Attempt[] = [];
  let areDomainsSkipped = false;
  for (const candidate of candidatesOf(rules, name, isAsIsFirst)) {
    if (areDomainsSkipped && candidate !== name) continue;
    const attempt = { name: candidate, lookups: await ask(candidate) };
    attempts.push(attempt);
    if (has(attempt, 'records') || has(attempt, 'alias')) return resultOf(attempt, attempts);
    areDomainsSkipped ||=
      candidate !== name && attempt.lookups.some(({ problem, status }) => problem && status !== 'SERVFAIL');
  }
  const reported = isAsIsFirst
    ? attempts[0]
    : (attempts.find((one) => has(one, 'no-type')) ?? attempts.find((one) => has(one, 'failure')) ?? attempts.at(-1));
  return resultOf(reported ?? { name, lookups: [] }, attempts);
}

function candidatesOf({ search: domains, noTldQuery }: SearchRules, name: string, isAsIsFirst: boolean): Set<string> {
  const extended = (name === ROOT ? [] : domains)
    .map((domain) => (domain === ROOT ? name : `${name}.${domain}`))
    .filter(({ length }) => length <= MAX_NAME_LENGTH);
  if (isAsIsFirst) return new Set([name, ...extended]);
  return new Set(noTldQuery && !name.includes('.') && extended.length > 0 ? extended : [...extended, name]);
}

function has({ lookups }: Attempt, kind: Lookup['finding']): boolean {
  return lookups.some(({ finding }) => finding === kind);
}

function resultOf(reported: Attempt, attempts: readonly Attempt[]): Search {
  const others = attempts.filter((attempt) => attempt !== reported);
  return {
    ...reported,
    tried: attempts.map(({ name }) => name),
    failures: others.flatMap(({ lookups }) => lookups.find(({ problem }) => problem) ?? []),
  };
}
