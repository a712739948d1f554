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

export interface RoutingProtocol {
  readonly name: string;
  /** Each must match the name of some column. */
  readonly header: readonly RegExp[];
  /** The name of the column that says who the neighbour is, the best first. */
  readonly neighbour: readonly RegExp[];
  /** Set if a neighbour is listed again for each address family: the columns that are the same each time. */
  readonly session?: RegExp;
  readonly up: RegExp;
  readonly down: RegExp;
}

const STATE_NAME = /^(?:st(?:ate)?\/pfx|state\b|status$)/i;

export const BGP: RoutingProtocol = {
  name: 'BGP',
  header: [/^(?:remote.?|peer.?)?as[n#]?$/i, /msg|pkt|pfx|prefix|up\/d|accepted/i],
  neighbour: [/^(?:neighbou?r|peer)(?: address| ip)?$/i],
  session: /^(?:remote.?|peer.?)?as[n#]?$|up\/d|^msg/i,
  // In place of the state of a session that is up, most routers print how many prefixes it has. IOS XR may add "!".
  up: /^(?:estab|\d+(?:\/\d+)*(?: +[\d/]+)*!?$|\(policy\))/i,
  down: /\b(?:idle|active|conn|open|down|shut|admin|no ?neg|closing|clearing)/i,
};

export const OSPF: RoutingProtocol = {
  name: 'OSPF',
  header: [/^pri(?:o|ority)?$|^dead/i],
  neighbour: [/^(?:neighbou?r|router) ?id$/i, /^id$/i],
  // Two routers of which neither is the designated one stay in 2WAY, and that is no fault.
  up: /^(?:full|2-?way)/i,
  down: /^(?:down|attempt|init|exstart|exch|loading)/i,
};

// for VRF blue, or FRR's vrf-id 7
const VRF = /\bvrf(?:[ -]id)?[ :"]+(?<name>[\w.-]+)/i;
const NEIGHBOURS_IN_TITLE = 2;
const MAX_REMEMBERED_SESSIONS = 20_000;

/** The summary of a routing protocol's sessions: which neighbours are down. */
export class NeighbourFinder implements Finder {
  private readonly down: { neighbour: string; state: string }[] = [];
  private readonly counts = { up: 0, down: 0, unknown: 0 };
  private readonly sessions = new Set<string>();

  constructor(private readonly protocol: RoutingProtocol) {}

  open(names: readonly string[]): RowTaker | undefined {
    const { protocol, counts, down } = this;
    const [who, status] = [columnNamed(names, ...protocol.neighbour), columnNamed(names, STATE_NAME)];
    if (who < 0 || status < 0 || protocol.header.some((name) => columnNamed(names, name) < 0)) return undefined;
    return (cells, section) => {
      const [neighbour, state] = [cells[who], cells[status] ?? ''];
      if (!neighbour) return;
      const verdict = protocol.up.test(state) ? 'up' : protocol.down.test(state) ? 'down' : 'unknown';
      const same = cells.filter((_, at) => protocol.session?.test(names[at] ?? ''));
      const vrf = VRF.exec(section ?? '')?.groups?.name;
      if (protocol.session && !this.isNew([vrf, neighbour, verdict, ...same].join(' '))) return;
      counts[verdict]++;
      if (verdict === 'down' && down.length < MAX_LISTED_ITEMS) down.push(detach({ neighbour, state }));
    };
  }

  finish(): TableFinding | undefined {
    const { protocol, counts, down } = this;
    const total = counts.up + counts.down + counts.unknown;
    if (counts.down === 0 && counts.unknown >= total / 2) return undefined;
    const all = plural(total, `${protocol.name} neighbour`);
    const named = down.map(({ neighbour, state }) => `${neighbour} (${state})`);
    const title =
      counts.down > 0
        ? `${formatCount(counts.down)} of ${all} down: ${firstFew(named, counts.down, NEIGHBOURS_IN_TITLE)}`
        : `${formatCount(counts.up)} of ${all} up`;
    return {
      title: counts.unknown > 0 ? `${title}; ${formatCount(counts.unknown)} in an unknown state` : title,
      summary: { kind: protocol.name.toLowerCase(), neighbours: total, up: counts.up, down },
      parts: [counts.down > NEIGHBOURS_IN_TITLE && firstItemsTable(down, counts.down, ['neighbour', 'state'])],
    };
  }

  private isNew(session: string): boolean {
    if (this.sessions.has(session)) return false;
    if (this.sessions.size < MAX_REMEMBERED_SESSIONS) this.sessions.add(detach(session));
    return true;
  }
}
