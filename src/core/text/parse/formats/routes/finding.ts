import { facts, table } from '../../../../table/parts.js';
import { detach } from '../../../../table/table.js';
import { formatCount, listOf, listOfFirst, plural } from '../../../../words.js';
import type { Finding } from '../../format.js';
import type { Route } from './route.js';

/** A VPN client adds these two. Each is longer than the default route, so together they take all its traffic. */
const HALVES = ['0.0.0.0/1', '128.0.0.0/1'];
const MAX_DEFAULTS = 100;
const MAX_PROTOCOLS = 20;
const HOPS_IN_TITLE = 2;
const ROWS_SEEN_AT_A_GLANCE = 12;

/** Counts the routes, and keeps the default ones. */
export class RouteCounts {
  /** The gateway that a heading names. The route to it may have been filtered out. */
  lastResort: string | undefined;
  private readonly defaults: Route[] = [];
  private readonly protocols = new Map<string, number>();
  private readonly halves = new Map<string, Route>();
  private first: Route | undefined;
  private lastKey = '';
  private routes = 0;
  private nextHops = 0;
  private linkDown = 0;
  private hasTables = false;

  add(route: Route): void {
    const { cidr, protocol, table: name, state } = route;
    this.first ??= route;
    this.nextHops++;
    this.hasTables ||= name !== null;
    if (state === 'linkdown') this.linkDown++;
    if (cidr.endsWith('/0') && this.defaults.length < MAX_DEFAULTS) this.defaults.push(detach(route));
    if (name === null && state === null && HALVES.includes(cidr)) this.halves.set(cidr, detach(route));
    // The next hops of a route stand together.
    const key = `${name} ${cidr}`;
    if (key === this.lastKey) return;
    this.lastKey = key;
    this.routes++;
    const { protocols } = this;
    if (protocol === null || (!protocols.has(protocol) && protocols.size >= MAX_PROTOCOLS)) return;
    protocols.set(protocol, (protocols.get(protocol) ?? 0) + 1);
  }

  /** `mayMissDefault`: a line that gave no route speaks of a default route. */
  finding(mayMissDefault: boolean): Finding {
    const { defaults, routes, nextHops, linkDown, hasTables } = this;
    const protocols = [...this.protocols].sort((a, b) => b[1] - a[1]);
    const best = bestOf(defaults);
    const isLong = nextHops > ROWS_SEEN_AT_A_GLANCE;
    const extra = hasTables ? ['table'] : [];
    return {
      title: this.title(best, mayMissDefault),
      summary: { routes, nextHops, defaults, protocols: Object.fromEntries(protocols) },
      columns: ['cidr', 'via', 'interface', 'metric', 'protocol', 'state', ...extra],
      parts: [
        (isLong || linkDown > 0) &&
          facts({
            Sources: isLong && protocols.map(([name, count]) => `${formatCount(count)} ${name}`).join(', '),
            'Link down': linkDown > 0 && plural(linkDown, 'route'),
          }),
        isLong &&
          defaults.length > Math.max(1, best.length) &&
          table(defaults, ['cidr', 'via', 'interface', 'metric', 'state', ...extra], {
            aside: true,
            title: 'Default routes',
          }),
      ],
      isCertain: nextHops > 0,
    };
  }

  private title(best: readonly Route[], mayMissDefault: boolean): string {
    const { first, routes, nextHops, defaults } = this;
    const count = plural(routes, 'route');
    const [chosen] = best;
    if (this.halves.size === HALVES.length) {
      const hops = listOf([...new Set([...this.halves.values()].map(describeHop))]);
      return `Two /1 routes ${hops} ${chosen?.cidr === '0.0.0.0/0' ? 'override' : 'act as'} the default route; ${count}`;
    }
    if (chosen) {
      const hops = listOfFirst([...new Set(best.map(describeHop))], HOPS_IN_TITLE);
      const kind = chosen.cidr === '::/0' ? 'IPv6 default route' : 'Default route';
      return `${kind}${chosen.table === null ? '' : ` of ${chosen.table}`} ${hops}; ${count}`;
    }
    if (this.lastResort) return `Default route via ${this.lastResort}; ${count}`;
    if (defaults[0]) return `No usable default route (${defaults[0].state}); ${count}`;
    if (first && nextHops === 1) return `${first.cidr} ${describeHop(first)}${first.state ? ` (${first.state})` : ''}`;
    if (first && routes === 1) return `${first.cidr} has ${plural(nextHops, 'next hop')}`;
    return mayMissDefault || routes === 0 ? count : `No default route among ${count}`;
  }
}

/** The next hops that traffic takes: the main table before others, IPv4 before IPv6, then by distance and metric. */
function bestOf(defaults: readonly Route[]): Route[] {
  const compare = (a: Route, b: Route): number =>
    Number(a.table !== null) - Number(b.table !== null) ||
    Number(a.cidr === '::/0') - Number(b.cidr === '::/0') ||
    (a.table === b.table ? (a.distance ?? 0) - (b.distance ?? 0) || (a.metric ?? 0) - (b.metric ?? 0) : 0);
  const usable = defaults.filter(({ state }) => state === null);
  const best = usable.reduce<Route | undefined>((a, b) => (a && compare(a, b) <= 0 ? a : b), undefined);
  return usable.filter((route) => best && route.table === best.table && compare(route, best) === 0);
}

function describeHop({ via, interface: name }: Route): string {
  return [via && `via ${via}`, name && `on ${name}`].filter(Boolean).join(' ') || 'with no next hop';
}
