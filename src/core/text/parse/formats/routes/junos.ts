import { canonicalIp } from '../../common/addresses.js';
import { numberOrNull } from '../../common/numbers.js';
import { canonicalCidr, type Route, type RouteDialect, routeTo } from './route.js';

// blue.inet.0: 8 destinations, 9 routes (8 active, 0 holddown, 0 hidden)
const TABLE_HEADING = /^\s*(?<name>\S+): \d+ destinations, /;
// 0.0.0.0/0   *[OSPF/150] 00:03:18, metric 0, tag 0. A further source of the same prefix leaves the prefix out.
const SOURCE =
  /^\s*(?:(?<prefix>[\da-f.:]+\/\d+)\s*)?(?:(?<mark>[*+@#-]?)\[(?<protocol>[\w-]+)\/(?<distance>\d+)[\d/]*\](?<rest>.*))?$/;
const METRIC = /, (?:metric|MED) (?<metric>\d+)/;
// > to 192.0.2.1 via ge-0/0/0.0; Local via lo0.0
const NEXT_HOP = /^[\s>]+(?:to (?<gateway>\S+) |Local )?via (?<name>[^\s,]+)/;
const NO_NEXT_HOP = /^\s+(?<action>Discard|Reject|Receive|MultiRecv|to table \S+)$/;
const DETAIL = /^\s*[+@] = |^\s+(?:AS path:|validation-state:)/;
const MAIN_TABLE = /^inet6?\.0$/;
const STATES: Readonly<Record<string, string>> = { Discard: 'blackhole', Reject: 'unreachable' };

/** `show route` on Junos. */
export class JunosRoutes implements RouteDialect {
  private table: string | null = null;
  private cidr: string | undefined;
  private open: Route | undefined;

  read(text: string): Route[] | undefined {
    const { open } = this;
    const hop = open && readHop(text);
    if (hop) return [{ ...open, ...hop, state: open.state ?? hop.state ?? null }];
    if (DETAIL.test(text)) return [];
    const name = TABLE_HEADING.exec(text)?.groups?.name;
    if (name) this.table = MAIN_TABLE.test(name) ? null : name;
    const { prefix, mark, protocol, distance, rest = '' } = SOURCE.exec(text)?.groups ?? {};
    if (prefix || !protocol) this.cidr = canonicalCidr(prefix ?? '');
    this.open = undefined;
    if (!this.cidr) return name ? [] : undefined;
    // A long prefix has a line of its own.
    if (!protocol) return open ? [] : undefined;
    this.open = routeTo(this.cidr, {
      protocol: protocol === 'Direct' ? 'connected' : protocol.toLowerCase(),
      metric: numberOrNull(METRIC.exec(rest)?.groups?.metric),
      distance: numberOrNull(distance),
      table: this.table,
      state: mark === '' || mark === '-' ? 'inactive' : null,
    });
    return [];
  }
}

function readHop(text: string): Partial<Route> | undefined {
  const { gateway, name } = NEXT_HOP.exec(text)?.groups ?? {};
  const via = gateway === undefined ? null : canonicalIp(gateway);
  if (name && via !== undefined) return { via, interface: name };
  const action = NO_NEXT_HOP.exec(text)?.groups?.action;
  return action ? { state: STATES[action] ?? null } : undefined;
}
