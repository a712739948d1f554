import { detach } from '../../../../table/table.js';
import { formatCount } from '../../../../words.js';
import type { Finding } from '../../format.js';

// ● nginx.service - A web server
const UNIT_HEADING = /^\s*[●○×↻*] (?<unit>[\w@:.\\-]+\.(?:service|socket|timer|mount|target))(?: - .*)?$/;
/** "Main PID: 812", or an indented line such as those of the tree of processes. */
const PROPERTY = /^(?:\s|[A-Z][A-Za-z ]{1,12}: )/;
// Active: failed (Result: exit-code) since Tue 2025-03-04 10:15:01 UTC; 1min ago
const ACTIVE = /^\s*Active: (?<state>[a-z-]+(?: \([^()]{1,40}\)){0,2})/;
const MAX_UNITS = 1000;

/** Reads what `systemctl status` prints above the last entries of a unit's journal. */
export class UnitStatus {
  private readonly units: { unit: string; state: string }[] = [];
  /** The unit whose properties are being read. */
  private open: string | undefined;

  /** Whether the line, which has no time stamp at its start, is a unit's heading or one of its properties. */
  read(text: string): boolean {
    const heading = UNIT_HEADING.exec(text)?.groups?.unit;
    this.open = heading ?? (PROPERTY.test(text) ? this.open : undefined);
    const state = this.open && ACTIVE.exec(text)?.groups?.state;
    if (this.open && state && this.units.length < MAX_UNITS) this.units.push(detach({ unit: this.open, state }));
    return this.open !== undefined;
  }

  /** The entries begin. */
  end(): void {
    this.open = undefined;
  }

  /** The state of a unit says more than its entries, so it comes first. One that is not active is preferred. */
  addTo(finding: Finding): Finding {
    const { units } = this;
    const shown = units.find(({ state }) => !state.startsWith('active ')) ?? units[0];
    if (!shown) return finding;
    const others = units.length > 1 ? `, 1 of ${formatCount(units.length)} units` : '';
    const title = `${shown.unit}: ${shown.state}${others}; ${finding.title}`;
    return { ...finding, title, summary: { ...finding.summary, units } };
  }
}
