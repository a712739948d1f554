import type { JsonObject } from '../../../json.js';
import type { Table } from '../../../table/table.js';
import { formatCount } from '../../../words.js';
import { TopValues } from './top-values.js';

export type FirewallAction = 'allow' | 'deny';

/** What the logs of all firewalls have in common. */
export type Flow = {
  action: FirewallAction | null;
  protocol: string | null;
  source: string | null;
  sourcePort: number | null;
  destination: string | null;
  destinationPort: number | null;
};

// [UFW BLOCK], IPTABLES-DROP, reset-both, and UniFi's [WAN_LOCAL-D-2147483647]
const DENIES =
  /(?<![a-z])(?:deny|denied|drop(?:ped|s)?|block(?:ed|s)?|reject(?:ed)?|discard(?:ed)?|reset-(?:both|client|server))(?![a-z])|-[DR]-?\d*\]/i;
// [UFW ALLOW], ACCEPT, and UniFi's [WAN_LOCAL-A-2001]
const ALLOWS = /(?<![a-z])(?:allow(?:ed)?|accept(?:ed)?|permit(?:ted)?|pass(?:ed|through)?)(?![a-z])|-A-?\d*\]/i;

/** What the words of a log prefix or an action field say. Words of both kinds say nothing. */
export function actionIn(words: string): FirewallAction | null {
  const [denies, allows] = [DENIES.test(words), ALLOWS.test(words)];
  return denies === allows ? null : denies ? 'deny' : 'allow';
}

/** Counts flows for a finding: who was denied most, and at which ports. */
export class FlowCounts {
  private allowed = 0;
  private readonly sources = new TopValues('source');
  private readonly ports = new TopValues('port');
  private readonly deniedSources = new TopValues('source');
  private readonly deniedPorts = new TopValues('port');

  get total(): number {
    return this.sources.total;
  }

  get denied(): number {
    return this.deniedSources.total;
  }

  add({ action, protocol, source, destinationPort }: Flow): void {
    const port = destinationPort === null ? null : `${destinationPort}${protocol ? `/${protocol}` : ''}`;
    this.sources.add(source);
    this.ports.add(port);
    if (action === 'allow') this.allowed++;
    if (action !== 'deny') return;
    this.deniedSources.add(source);
    this.deniedPorts.add(port);
  }

  /** What follows "9 entries" in a title. It says that nothing was denied only if every entry says so. */
  describe(): string {
    const { total, allowed, denied, sources, deniedSources } = this;
    if (denied > 0)
      return `, ${denied === total && total > 1 ? 'all' : formatCount(denied)} denied${deniedSources.origins()}`;
    return `${sources.origins()}${allowed === total && total > 0 ? ', none denied' : ''}`;
  }

  summary(): JsonObject {
    return {
      topSources: this.sources.top(),
      allowed: this.allowed,
      denied: this.denied,
      topPorts: this.ports.top(),
      topDeniedSources: this.deniedSources.top(),
      topDeniedPorts: this.deniedPorts.top(),
    };
  }

  /** `unit` names what was counted. */
  parts(unit: string): Table[] {
    const { sources, ports, deniedSources, deniedPorts } = this;
    if (deniedSources.total === 0) return [...sources.parts(unit), ...ports.parts(unit)];
    // Among many rows, even a few denials are hard to find.
    return sources.parts(unit).length > 0 ? [deniedSources.table('denied'), deniedPorts.table('denied')] : [];
  }
}
