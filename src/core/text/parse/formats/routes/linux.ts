import { canonicalIp } from '../../common/addresses.js';
import { numberOrNull } from '../../common/numbers.js';
import { canonicalCidr, type Route, type RouteDialect, routeTo } from './route.js';

/** The words of ip-route(8) that come before the destination, that take a value, and that stand alone. */
const TYPES = new Set('unicast local broadcast multicast anycast throw unreachable prohibit blackhole nat'.split(' '));
const KEYS = new Set(
  `via dev proto metric table scope src from tos weight pref expires error mtu advmss hoplimit realm realms rtt rttvar
  window cwnd initcwnd initrwnd ssthresh reordering rto_min congctl quickack features fastopen_no_cookie nhid uid iif
  mark inet inet6 users used age ttl-propagate`.split(/\s+/),
);
const FLAGS = new Set('onlink linkdown dead pervasive offload trap notify rt_offload rt_trap cache'.split(' '));
// mtu lock 1400, encap mpls 100
const EXTRA_WORDS = / lock(?= \d)| encap .{1,200}?(?= via | dev )/g;
// cache <local> expires 590sec mtu 1400
const CACHE_LINE = /^\s+cache\b/;

/** `ip route` and `ip -6 route`. */
export class LinuxRoutes implements RouteDialect {
  /** A route with several next hops, which follow on lines of their own. */
  private multipath: { destination: string; settings: RouteAttributes } | undefined;
  private hasRoutes = false;

  read(text: string): Route[] | undefined {
    if (CACHE_LINE.test(text)) return this.hasRoutes ? [] : undefined;
    // With --oneline, a backslash stands for each line break.
    const parts = text.split('\\').map((part) => this.readPart(part.replace(EXTRA_WORDS, '').trim().split(/\s+/)));
    return parts.every((routes) => routes !== undefined) ? parts.flat() : undefined;
  }

  private readPart(words: string[]): Route[] | undefined {
    const type = TYPES.has(words[0] ?? '') ? words.shift() : 'unicast';
    const [destination = '', ...rest] = words;
    const isDestination = destination === 'default' || canonicalCidr(destination) !== undefined;
    const own = isDestination || destination === 'nexthop' ? readSettings(rest) : undefined;
    if (!own) return undefined;
    const { multipath } = this;
    if (!isDestination) return multipath && routesOf(multipath.destination, new Map([...multipath.settings, ...own]));
    const hasHop = own.has('via') || own.has('dev') || type !== 'unicast';
    this.multipath = hasHop ? undefined : { destination, settings: own };
    this.hasRoutes ||= hasHop;
    return hasHop ? routesOf(destination, own, type) : [];
  }
}

type RouteAttributes = ReadonlyMap<string, string>;

function readSettings(words: readonly string[]): RouteAttributes | undefined {
  const settings = new Map<string, string>();
  for (let at = 0; at < words.length; at++) {
    const key = words[at] ?? '';
    // In "via inet6 fe80::1", the family stands before the gateway.
    const isAlone = FLAGS.has(key) || (key === 'via' && words[at + 1]?.startsWith('inet'));
    const value = isAlone ? '' : KEYS.has(key) ? words[++at] : undefined;
    if (value === undefined) return undefined;
    settings.set(key, value);
  }
  return settings;
}

function routesOf(destination: string, settings: RouteAttributes, type = 'unicast'): Route[] | undefined {
  const gateway = settings.get('inet6') ?? settings.get('inet') ?? settings.get('via');
  const via = gateway === undefined ? null : canonicalIp(gateway);
  // Only IPv6 routes have a preference. A gateway's family is named only where it is not that of the route.
  const defaultCidr = settings.has('pref') || settings.get('via')?.includes(':') ? '::/0' : '0.0.0.0/0';
  const cidr = destination === 'default' ? defaultCidr : canonicalCidr(destination);
  if (!cidr || via === undefined) return undefined;
  const route = routeTo(cidr, {
    via,
    interface: settings.get('dev') ?? null,
    protocol: settings.get('proto')?.toLowerCase() ?? null,
    metric: numberOrNull(settings.get('metric')),
    table: settings.get('table') ?? null,
    state: type === 'unicast' ? (['linkdown', 'dead'].find((flag) => settings.has(flag)) ?? null) : type,
  });
  return [route];
}
