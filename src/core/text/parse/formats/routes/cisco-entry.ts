import { canonicalIp } from '../../common/addresses.js';
import { numberOrNull } from '../../common/numbers.js';
import { canonicalCidr, type Route, type RouteDialect, routeTo } from './route.js';

// Routing entry for 192.0.2.0/24
const ENTRY = /^\s*Routing entry for (?<prefix>[\da-fA-F.:]+\/\d+)/;
// Known via "ospf 1", distance 110, metric 20
const SOURCE = /^\s*Known via "(?<protocol>[a-zA-Z]+)[^"]*", distance (?<distance>\d+), metric (?<metric>\d+)/;
// * 198.51.100.1, from 203.0.113.1, 3d17h ago, via GigabitEthernet0/1
const PATH = /^[\s*]+(?:directly connected|(?<gateway>[\da-fA-F.:]{3,45}))(?:$|[ ,])(?:.*?\bvia (?<name>[^\s,]+))?/;

/** `show ip route <address>`, which describes one route at length. */
export class CiscoEntry implements RouteDialect {
  private open: Route | undefined;

  /** `tableOf` gives the VRF that was named last. */
  constructor(private readonly tableOf: () => string | null) {}

  read(text: string): Route[] | undefined {
    const cidr = canonicalCidr(ENTRY.exec(text)?.groups?.prefix ?? '');
    if (cidr || !/^\s/.test(text)) this.open = cidr ? routeTo(cidr, { table: this.tableOf() }) : undefined;
    const { open } = this;
    if (!open) return undefined;
    const { protocol, distance, metric } = SOURCE.exec(text)?.groups ?? {};
    if (protocol) {
      const known = {
        protocol: protocol.toLowerCase(),
        distance: numberOrNull(distance),
        metric: numberOrNull(metric),
      };
      this.open = { ...open, ...known };
    }
    const path = PATH.exec(text)?.groups;
    const via = path?.gateway === undefined ? null : canonicalIp(path.gateway);
    return path && via !== undefined ? [{ ...open, via, interface: path.name ?? null }] : [];
  }
}
