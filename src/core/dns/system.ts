import { getServers } from 'node:dns';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { type DnsServer, plainServer } from '../address/dns-server.js';
import { type Endpoint, readEndpoint } from '../address/endpoint.js';
import { ANY_DNS_NAME, tryParseHostName } from '../address/host-name.js';
import { type Ip, tryParseIp } from '../address/ip.js';
import { ROOT } from './names.js';

export interface HostsEntry {
  readonly ip: Ip;
  readonly name: string;
}

/** What resolv.conf says about names that have no final dot. */
export interface SearchRules {
  /** The domains to add. The root, `.`, stands for the name as it is. */
  readonly search: readonly string[];
  /** A name with this many dots is tried as it is before the domains, and any other after them. */
  readonly ndots: number;
  /** A name with no dot is never tried as it is. */
  readonly noTldQuery: boolean;
}

export const NO_SEARCH: SearchRules = { search: [], ndots: 1, noTldQuery: false };

/** How names are resolved when the request names no server. */
export interface DnsSetup extends SearchRules {
  readonly servers: readonly DnsServer[];
  readonly hosts: readonly HostsEntry[];
}

const MAX_NDOTS = 15;
// ndots:5
const NDOTS = /^ndots:(?<count>\d+)/;
const COMMENT = /[#;].*/s;

const HOSTS_PATH =
  process.platform === 'win32' ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : '/etc/hosts';

export async function readSystemSetup(): Promise<DnsSetup> {
  const read = (path: string): Promise<string> => readFile(path, 'utf8').catch(() => '');
  const [resolvConf, hosts] = await Promise.all([read('/etc/resolv.conf'), read(HOSTS_PATH)]);
  const lines = wordsByLine(resolvConf);
  const nameservers = lines.flatMap(([keyword, address]) => (keyword === 'nameserver' && address ? [address] : []));
  // Windows has no such file, but Node knows its servers. With none at all, the C library asks this machine.
  const servers = [nameservers, getServers(), ['127.0.0.1']].map(readServers).find((some) => some.length > 0) ?? [];
  return { servers, ...searchRulesOf(lines), hosts: parseHosts(hosts) };
}

/** As in resolv.conf(5): the last `search` or `domain` line counts, and the environment overrides the file. */
function searchRulesOf(lines: readonly string[][]): SearchRules {
  const { LOCALDOMAIN, RES_OPTIONS = '' } = process.env;
  const listed = lines.findLast(([keyword, domain]) => domain && (keyword === 'search' || keyword === 'domain'));
  const ownDomain = hostname().split('.').slice(1).join('.');
  const domains = LOCALDOMAIN?.split(/\s+/) ?? listed?.slice(1) ?? [ownDomain];
  const options = [...lines.filter(([keyword]) => keyword === 'options').flat(), ...RES_OPTIONS.split(/\s+/)];
  const ndots = options.flatMap((option) => NDOTS.exec(option)?.groups?.count ?? []).at(-1);
  return {
    search: domains.flatMap((domain) => (domain === ROOT ? [ROOT] : readNames([domain]))),
    ndots: Math.min(Number(ndots ?? NO_SEARCH.ndots), MAX_NDOTS),
    noTldQuery: options.includes('no-tld-query') || options.includes('no_tld_query'),
  };
}

function parseHosts(text: string): HostsEntry[] {
  return wordsByLine(text).flatMap(([address = '', ...names]) => {
    const ip = tryParseIp(address);
    return ip ? readNames(names).map((name) => ({ ip, name })) : [];
  });
}

function wordsByLine(text: string): string[][] {
  return text.split('\n').map((line) => line.replace(COMMENT, '').match(/\S+/g) ?? []);
}

function readNames(words: readonly string[]): string[] {
  return words.flatMap((word) => tryParseHostName(word, ANY_DNS_NAME) ?? []);
}

function readServers(addresses: readonly string[]): DnsServer[] {
  return addresses
    .map((address) => readEndpoint(address))
    .filter((endpoint): endpoint is Endpoint => typeof endpoint !== 'string' && endpoint.ip !== undefined)
    .map(plainServer);
}
