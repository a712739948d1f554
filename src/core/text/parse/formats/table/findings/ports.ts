import { detach } from '../../../../../table/table.js';
import { formatCount, plural } from '../../../../../words.js';
import {
  columnNamed,
  type Finder,
  firstFew,
  firstItemsTable,
  MAX_LISTED_ITEMS,
  type RowTaker,
  type TableFinding,
} from './finder.js';

type PortState = 'up' | 'down' | 'disabled' | 'unknown';

const PORT_NAME = /^(?:ethernet |port-channel )?(?:port|interface|intf)(?: name| id)?$/i;
/** The columns that say whether the link works. */
const LINK_NAME = /^(?:(?:interface|link|oper|port) ?)?(?:status|state)$|^(?:link|oper|opr|phy|protocol|proto)$/i;
const ADMIN_NAME = /^adm(?:in)?(?: ?(?:status|state))?$|^reason$/i;
/** These tables have a port and a state too, but the state is that of a protocol or of the power. */
const OTHER_SUBJECT = /neighbo|nbr|peer|system|hold|power|watts|cost|role|group|session|mac|vlan members/i;

// administratively down, admin-down, and Huawei's *down
const DISABLED = /^(?:disabled?$|shutdown|\*down|adm$)|admin\w*[ -]down/i;
// notconnect, err-disabled, protocol-down/link-down/admin-up. NX-OS cuts its words: xcvrAbsen, channelDo
const DOWN =
  /\b(?:down|dwn)\b|^(?:not ?conn|not ?present|err-?disab|lowerlayerdown|(?:sfp|xcvr)(?:abse|inva)|nooper|linkflap|suspe?nd|channeldo|inactive|faulty)/i;
const UP = /^(?:up|connected|protocol-up)\b/i;
const PORTS_IN_TITLE = 3;

/** A switch's or a router's list of interfaces: which are down, apart from those that were turned off. */
export class PortFinder implements Finder {
  private readonly down: { port: string; state: string }[] = [];
  private readonly counts: Record<PortState, number> = { up: 0, down: 0, disabled: 0, unknown: 0 };

  open(names: readonly string[]): RowTaker | undefined {
    const indexesOf = (pattern: RegExp): number[] => names.flatMap((name, at) => (pattern.test(name) ? [at] : []));
    const [who, link, admin] = [columnNamed(names.slice(0, 2), PORT_NAME), indexesOf(LINK_NAME), indexesOf(ADMIN_NAME)];
    if (who < 0 || link.length === 0 || columnNamed(names, OTHER_SUBJECT) >= 0) return undefined;
    return (cells) => {
      const port = cells[who];
      if (!port) return;
      const states = link.flatMap((at) => cells[at] ?? []);
      const isTurnedOff = admin.some((at) => DISABLED.test(cells[at] ?? '') || /^down$/i.test(cells[at] ?? ''));
      const verdict = isTurnedOff ? 'disabled' : verdictOf(states);
      this.counts[verdict]++;
      if (verdict !== 'down' || this.down.length >= MAX_LISTED_ITEMS) return;
      this.down.push(detach({ port, state: [...new Set(states)].join('/') }));
    };
  }

  finish(): TableFinding | undefined {
    const { up, down, disabled, unknown } = this.counts;
    const total = up + down + disabled + unknown;
    // "Enabled" and "Disabled" alone are the setting of some feature, and say nothing about the link.
    if (up + down === 0 || unknown > total / 4) return undefined;
    const names = this.down.map(({ port }) => port);
    const title = [
      down > 0
        ? `${formatCount(down)} of ${plural(total, 'port')} down: ${firstFew(names, down, PORTS_IN_TITLE)}`
        : `${formatCount(up)} of ${plural(total, 'port')} up`,
      disabled > 0 && `${formatCount(disabled)} disabled`,
      unknown > 0 && `${formatCount(unknown)} in another state`,
    ];
    // A port that the switch shut down for an error matters more than one with no cable.
    const drawn = this.down.toSorted((a, b) => Number(/err/i.test(b.state)) - Number(/err/i.test(a.state)));
    return {
      title: title.filter(Boolean).join('; '),
      summary: { kind: 'ports', ports: total, up, down: this.down, disabled },
      parts: [down > PORTS_IN_TITLE && firstItemsTable(drawn, down, ['port', 'state'])],
    };
  }
}

function verdictOf(states: readonly string[]): PortState {
  if (states.some((state) => DISABLED.test(state))) return 'disabled';
  if (states.some((state) => DOWN.test(state))) return 'down';
  return states.some((state) => UP.test(state)) ? 'up' : 'unknown';
}
