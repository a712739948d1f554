import { canonicalIp } from '../../common/addresses.js';
import { numberOrNull } from '../../common/numbers.js';
import { canonicalCidr, type Route, type RouteDialect, routeTo } from './route.js';

const DOTTED = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
/** "On-link" in any language. */
const ON_LINK = String.raw`\p{L}[\p{L} '’.-]{1,24}?`;
const NETWORK = `(?<network>${DOTTED}) (?<mask>${DOTTED}) (?:(?<gateway>${DOTTED})|${ON_LINK})`;
// 0.0.0.0 0.0.0.0 192.0.2.1 192.0.2.44 25
const ACTIVE_IPV4 = new RegExp(String.raw`^${NETWORK} (?<local>${DOTTED}) (?<metric>\d+)$`, 'u');
// 0.0.0.0 0.0.0.0 192.0.2.1 Default
const PERSISTENT_IPV4 = new RegExp(String.raw`^${NETWORK} (?<metric>\d+|\p{L}+)$`, 'u');
// 12 281 ::/0 fe80::1. After a long prefix, the gateway is on the next line.
const IPV6 = /^(?<index>\d+) (?<metric>\d+) (?<prefix>[\da-f]*:[\da-f:.]+\/\d+)(?: (?<gateway>.+))?$/;
const GATEWAY_IN_WORDS = new RegExp(`^${ON_LINK}$`, 'u');
const RULE = /^={40,}$/;
// IPv4 Route Table
const TITLE = /^\D{0,30}IPv[46]\D{0,30}$/;
// 12...00 00 5e 00 53 01 ......Ethernet Adapter
const INTERFACE_ENTRY = /^(?:0x[\da-f]+ ?|\d+)\.{3}/;
// "Active Routes:", the names of the columns, and Windows XP's "Default Gateway: 192.0.2.1"
const HEADING = /^\D{2,90}$|^\D{5,40}: [\d.]+$/;

/** `route print` and `netstat -r`, in any language. */
export class WindowsRoutes implements RouteDialect {
  private awaitsGateway: Route | undefined;
  private hasRule = false;
  /** The persistent routes follow the active ones, after a rule. */
  private ipv6: 'none' | 'active' | 'persistent' = 'none';

  read(written: string): Route[] | undefined {
    const text = written.trim().replace(/\s+/g, ' ');
    const { awaitsGateway } = this;
    this.awaitsGateway = undefined;
    const finished = awaitsGateway && withGateway(awaitsGateway, text);
    if (finished) return finished;
    if (RULE.test(text)) {
      this.hasRule = true;
      if (this.ipv6 === 'active') this.ipv6 = 'persistent';
      return [];
    }
    if (INTERFACE_ENTRY.test(text)) this.ipv6 = 'none';
    const isFraming = TITLE.test(text) || (this.hasRule && (INTERFACE_ENTRY.test(text) || HEADING.test(text)));
    return this.readIpv4(text) ?? this.readIpv6(text) ?? (isFraming ? [] : undefined);
  }

  private readIpv4(text: string): Route[] | undefined {
    const found = (ACTIVE_IPV4.exec(text) ?? (this.hasRule ? PERSISTENT_IPV4.exec(text) : null))?.groups;
    const cidr = found && canonicalCidr(`${found.network}/${found.mask}`);
    if (!found || !cidr) return undefined;
    const { gateway, local = null, metric } = found;
    const via = gateway === undefined ? null : canonicalIp(gateway);
    const state = local === null ? 'persistent' : null;
    return via === undefined ? via : [routeTo(cidr, { via, interface: local, metric: numberOrNull(metric), state })];
  }

  private readIpv6(text: string): Route[] | undefined {
    const { index, metric, prefix = '', gateway } = IPV6.exec(text)?.groups ?? {};
    const cidr = canonicalCidr(prefix);
    if (!cidr) return undefined;
    if (this.ipv6 === 'none') this.ipv6 = 'active';
    const state = this.ipv6 === 'persistent' ? 'persistent' : null;
    const route = routeTo(cidr, { interface: index, metric: numberOrNull(metric), state });
    if (gateway) return withGateway(route, gateway);
    this.awaitsGateway = route;
    return [];
  }
}

function withGateway(route: Route, gateway: string): Route[] | undefined {
  const via = canonicalIp(gateway) ?? null;
  return via || GATEWAY_IN_WORDS.test(gateway) ? [{ ...route, via }] : undefined;
}
