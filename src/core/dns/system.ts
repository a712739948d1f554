import { getServers } from 'node:dns';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { type DnsServer, plainServer } from '../address/dns-server.js';
import { type Endpoint, readEndpoint } from '../address/endpoint.js';
import { tryParseHostName } from '../address/host-name.js';
import { type Ip, tryParseIp } from '../address/ip.js';

export interface HostsEntry {
  readonly ip: Ip;
  readonly name: string;
}

/** How names are resolved when the request names no server. */
export interface DnsSetup {
  readonly servers: readonly DnsServer[];
  readonly search: readonly string[];
  readonly hosts: readonly HostsEntry[];
}

const HOSTS_FILE =
  process.platform === 'win32' ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : '/etc/hosts';

export async function readSystemSetup(): Promise<DnsSetup> {
  const read = (path: string): Promise<string> => readFile(path, 'utf8').catch(() => '');
  const [resolvConf, hosts] = await Promise.all([read('/etc/resolv.conf'), read(HOSTS_FILE)]);
  const { nameservers, search } = parseResolvConf(resolvConf);
  // Windows has no such file, but Node knows its servers. With none at all, the C library asks this machine.
  const servers = [nameservers, getServers(), ['127.0.0.1']].map(readServers).find((some) => some.length > 0) ?? [];
  return { servers, search: readNames(search ?? [hostname().replace(/^[^.]*\.?/, '')]), hosts: parseHosts(hosts) };
}

/** Of the `search` and `domain` lines, the last one counts. */
function parseResolvConf(text: string): { nameservers: string[]; search?: string[] } {
  const lines = wordsByLine(text);
  return {
    nameservers: lines.flatMap(([keyword, address]) => (keyword === 'nameserver' && address ? [address] : [])),
    search: lines.findLast(([keyword]) => keyword === 'search' || keyword === 'domain')?.slice(1),
  };
}

function parseHosts(text: string): HostsEntry[] {
  return wordsByLine(text).flatMap(([address = '', ...names]) => {
    const ip = tryParseIp(address);
    return ip ? readNames(names).map((name) => ({ ip, name })) : [];
  });
}

function wordsByLine(text: string): string[][] {
  return text.split('\n').map((line) => line.replace(/[#;].*/s, '').match(/\S+/g) ?? []);
}

function readNames(words: readonly string[]): string[] {
  return words.flatMap((word) => tryParseHostName(word, { dnsLabels: true }) ?? []);
}

function readServers(addresses: readonly string[]): DnsServer[] {
  return addresses
    .map((address) => readEndpoint(address))
    .filter((endpoint): endpoint is Endpoint => typeof endpoint !== 'string' && endpoint.ip !== undefined)
    .map(plainServer);
}
