import type { Ip } from '../../core/address/ip.js';
import type { Context } from '../../core/bot/command.js';
import { plural } from '../../core/words.js';

export interface ReverseNames {
  readonly names: ReadonlyMap<string, string>;
  /** Set where some names are missing through a failure, and not because there are none. */
  readonly problem?: string;
}

export async function lookUpNames(ips: readonly Ip[], { services, signal, progress }: Context): Promise<ReverseNames> {
  if (ips.length === 0) return { names: new Map() };
  const { reverseNames } = await import('../../core/dns/reverse.js');
  const problems: string[] = [];
  const onFailure = (problem: string): number => problems.push(problem);
  const names = await reverseNames(services, ips, { signal, onProgress: progress, onFailure });
  if (problems.length === 0) return { names };
  return { names, problem: `${plural(problems.length, 'name')} could not be looked up. ${problems[0]}` };
}
