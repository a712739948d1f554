import { numberOrNull } from '../../../common/numbers.js';
import { RouteCounts } from '../../routes/finding.js';
import { canonicalCidr, routeTo } from '../../routes/route.js';
import type { Finder, RowTaker, TableFinding } from './finder.js';

const NO_GATEWAY = /^(?:0\.0\.0\.0|\*)$/;

/** `route -n` and `netstat -rn` on Linux: the default route. */
export class KernelRouteFinder implements Finder {
  private readonly counts = new RouteCounts();
  private routes = 0;
  private hasNamedRoute = false;

  open(names: readonly string[]): RowTaker | undefined {
    if (names.slice(0, 4).join(' ') !== 'Destination Gateway Genmask Flags') return undefined;
    const [metric, device] = [names.indexOf('Metric'), names.indexOf('Iface')];
    return (cells) => {
      const [destination, gateway, mask, flags] = cells;
      const cidr = canonicalCidr(`${destination === 'default' ? '0.0.0.0' : destination}/${mask}`);
      this.hasNamedRoute ||= !cidr;
      if (!cidr) return;
      this.routes++;
      this.counts.add(
        routeTo(cidr, {
          via: !gateway || NO_GATEWAY.test(gateway) ? null : gateway,
          interface: cells[device] ?? null,
          metric: numberOrNull(cells[metric] ?? undefined),
          state: flags?.includes('!') ? 'unreachable' : null,
        }),
      );
    };
  }

  /** Without -n, a network may have a name. The count of routes would then be too low, so there is no finding. */
  finish(): TableFinding | undefined {
    if (this.routes === 0 || this.hasNamedRoute) return undefined;
    const { title, summary } = this.counts.finding(false);
    return { title, summary: { kind: 'routes', defaults: summary.defaults ?? [] }, parts: [] };
  }
}
