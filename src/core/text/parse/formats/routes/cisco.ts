import { canonicalIp } from '../../common/addresses.js';
import { piecesOf, readNextHop, readPreference } from './next-hop.js';
import { canonicalCidr, type Route, type RouteDialect, routeTo } from './route.js';

const ADDRESS = String.raw`\d{1,3}(?:\.\d{1,3}){3}|[\da-fA-F]{0,4}:[\da-fA-F:.]+`;
// O*E2 0.0.0.0/0 [110/1] via …, and on an ASA: S 192.0.2.0 255.255.255.0 [1/0] via …
const CODED_ROUTE = new RegExp(
  String.raw`^\s{0,16}(?<code>[A-Za-z][A-Za-z\d]{0,3}(?:[ *>+%&]{1,3}[A-Za-z][A-Za-z\d]?)?)[ *>+%&=#]+` +
    String.raw`(?<address>${ADDRESS})(?:/(?<length>\d+)| (?<mask>(?:255|254|252|248|240|224|192|128|0)\.[\d.]+))?(?<rest>[ ,].*)?$`,
);
// NX-OS: "192.0.2.0/24, ubest/mbest: 1/0". AOS-CX: "192.0.2.0/24, vrf blue".
const PREFIX_LINE = /^\s*(?<prefix>[\da-f.:]+\/\d+), (?:ubest\/mbest|\d+ ucast next-hops|vrf (?<table>\S+))/;
// 172.16.0.0/24 is subnetted, 3 subnets
const SUBNETTED = /^\s*(?<network>[\d.]+)(?:\/(?<length>\d+)| [\d.]+) is (?<variably>variably )?subnetted/;
// Routing Table: blue; VRF: blue; IP Route Table for VRF "blue"; IPv6 Routing Table - blue - 6 entries
const TABLE_NAME =
  /^\s*\[?(?:Routing Table: |VRF(?: name)?:? |.{0,20}[Tt]able for (?:VRF|Context)[ =]"?|IPv6 Routing Table - (?=\S+ - ))(?<name>[^\s":\]]+)/;
// Codes: C - connected, S - static; '*' denotes best ucast next-hop
const LEGEND =
  /^\s*(?:Codes:|\S{1,5} +[-–] \S|'\S+' .*denotes |Gateway of last resort|IPv6 Routing Table|Displaying ipv)/;

/** By the first word of a route's code. Any other code is given as it is written. */
const PROTOCOLS: Readonly<Record<string, string>> = {
  B: 'bgp',
  C: 'connected',
  D: 'eigrp',
  EX: 'eigrp',
  i: 'isis',
  I: 'isis',
  K: 'kernel',
  L: 'local',
  LC: 'local',
  O: 'ospf',
  R: 'rip',
  S: 'static',
  V: 'vpn',
};
const MAIN_TABLES = new Set(['default', '0']);

/** `show ip route` on IOS, IOS XR, NX-OS, ASA, EOS, FortiOS, FRR and the many systems that copy them. */
export class CiscoRoutes implements RouteDialect {
  /** What the next hops that follow have in common. */
  private open: Route | undefined;
  private subnetted: { network: string; length: string } | undefined;
  /** The VRF of the last heading. */
  table: string | null = null;

  read(text: string): Route[] | undefined {
    const { open } = this;
    const hop = open && /^\s/.test(text) && readNextHop(text.replace(/^[\s*>]+/, ''), open.protocol === null);
    if (hop) return [{ ...open, ...hop }];
    // The next hops of a route that was not understood must not go to the route before it.
    this.open = undefined;
    return this.readCodedRoute(text) ?? (this.readHeading(text) ? [] : undefined);
  }

  private readCodedRoute(text: string): Route[] | undefined {
    const { code, address = '', length, mask, rest = '' } = CODED_ROUTE.exec(text)?.groups ?? {};
    const cidr = code && canonicalCidr(`${address}/${length ?? mask ?? this.impliedLength(address)}`);
    if (!code || !cidr || rest.startsWith(',')) return undefined;
    const [first = ''] = code.split(/[^A-Za-z]/);
    const protocol = PROTOCOLS[first] ?? (/^[OI]/.test(first) ? PROTOCOLS[first.charAt(0)] : undefined);
    const hop = readNextHop(rest, false);
    // A short word before a subnet is a route's code only if it is a known one, or a next hop follows.
    if (!hop && (piecesOf(rest).length > 0 || (!protocol && !rest.includes('[')))) return undefined;
    const known = { protocol: protocol ?? first.toLowerCase(), table: this.table, ...readPreference(rest) };
    this.open = routeTo(cidr, known);
    return hop ? [{ ...this.open, ...hop }] : [];
  }

  private readHeading(text: string): boolean {
    const { prefix = '', table } = PREFIX_LINE.exec(text)?.groups ?? {};
    const name = table ?? TABLE_NAME.exec(text)?.groups?.name;
    if (name) this.table = MAIN_TABLES.has(name) ? null : name;
    const cidr = canonicalCidr(prefix);
    if (cidr) this.open = routeTo(cidr, { table: this.table });
    const { network, length, variably } = SUBNETTED.exec(text)?.groups ?? {};
    if (network) this.subnetted = length && !variably ? { network, length } : undefined;
    return Boolean(cidr ?? name ?? network) || LEGEND.test(text);
  }

  /** Older IOS gives the length once for all the subnets of a classful network, or leaves it to the class. */
  private impliedLength(address: string): string | number {
    if (canonicalIp(address)?.includes(':')) return 128;
    const firstOctet = Number.parseInt(address, 10);
    const octets = firstOctet < 128 ? 1 : firstOctet < 192 ? 2 : 3;
    const networkOf = (ip: string): string => ip.split('.', octets).join('.');
    const { subnetted } = this;
    if (subnetted && networkOf(subnetted.network) === networkOf(address)) return subnetted.length;
    // The line with the length was cut off, unless this is a whole network.
    return address === `${networkOf(address)}${'.0'.repeat(4 - octets)}` ? (firstOctet === 0 ? 0 : octets * 8) : '';
  }
}
