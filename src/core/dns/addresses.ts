import { type Ip, type IpVersion, parseIp } from '../address/ip.js';
import { NetdeskError } from '../errors.js';
import { valuesOf } from './answer.js';
import { isWithin } from './names.js';
import type { Lookup, LookupOptions, Resolver } from './resolver.js';
import { ADDRESS_RECORD_TYPES, search } from './search.js';

const MAX_ALIASES = 8;
const LOOPBACK = { 4: '127.0.0.1', 6: '::1' } as const;

export interface AddressOptions extends LookupOptions {
  readonly version?: IpVersion;
  /** Leave the hosts file and the search list out. */
  readonly absolute?: boolean;
}

/**
 * The address to contact for a name: IPv4 where it has one, unless a version is asked for.
 * For a name that has none, a sentence that says so. Throws where the resolver could not tell.
 */
export async function addressOf(resolver: Resolver, name: string, options: AddressOptions): Promise<Ip | string> {
  // RFC 6761, section 6.3.
  if (isWithin(name, 'localhost')) return parseIp(LOOPBACK[options.version ?? 4]);
  const { hosts } = await resolver.setup();
  const versions = options.version ? [options.version] : ([4, 6] as const);
  const listed = versions.flatMap((version) => hosts.filter((one) => one.name === name && one.ip.version === version));
  if (listed[0] && !options.absolute) return listed[0].ip;

  for (const version of versions) {
    const lookup = await followed(resolver, name, ADDRESS_RECORD_TYPES[version], options);
    if (lookup?.problem) throw new NetdeskError('failed', `${name} could not be resolved. ${lookup.problem}`);
    if (lookup?.finding === 'no-name') return `There is no such name as ${lookup.aliases.at(-1) ?? name} (NXDOMAIN).`;
    const [address] = lookup ? valuesOf(lookup) : [];
    if (address) return parseIp(address);
  }
  return `${name} has no ${options.version ? `IPv${options.version} ` : ''}address.`;
}

/** A server that does not recurse leaves an alias into another zone for us to follow. */
async function followed(
  resolver: Resolver,
  name: string,
  type: string,
  options: AddressOptions,
): Promise<Lookup | undefined> {
  let [lookup] = options.absolute
    ? [await resolver.ask({ name, type }, options)]
    : (await search(resolver, name, [type], options)).lookups;
  for (let step = 0; lookup?.finding === 'alias'; step++) {
    if (step === MAX_ALIASES) throw new NetdeskError('failed', `The aliases of ${name} do not end.`);
    lookup = await resolver.ask({ name: lookup.aliases.at(-1) ?? name, type }, options);
  }
  return lookup;
}
