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

// Foreign Address, Peer Address:Port
const PEER_HEADING = /^(?:foreign|peer|remote) address/i;

type Listener = { protocol: string; port: number | string; address: string; program: string | null };

// 192.0.2.7:22, [::]:ssh, and on the BSDs *.22
const ENDPOINT = /^(?<address>[^\s/]+)[:.](?<port>[\w-]+)$/;
// 192.0.2.9:443, 0.0.0.0:*, *.*
const PEER = /[:.][\w*-]+$|^\*$/;
// 0.0.0.0:*, *.*, and on Windows 0.0.0.0:0
const NO_PEER = /[:.][*0]$/;
// users:(("sshd",pid=812,fd=3)), or 812/sshd
const PROGRAM = /users:\(\("(?<quoted>[^"]+)"|^\d+\/(?<plain>[^\s:]+)/;
const PROTOCOL = /^(?:tcp|udp|sctp)/i;
const MAX_STATES = 20;
const PORTS_IN_TITLE = 6;

/** `ss` and `netstat`: the ports that listen, or else the states of the connections. */
export class SocketFinder implements Finder {
  private readonly listeners = new Map<string, Listener>();
  private readonly states = new Map<string, number>();
  private connections = 0;
  /** Rows without both ends, such as a last line that was cut off. */
  private incomplete = 0;
  private isFull = false;

  open(names: readonly string[]): RowTaker | undefined {
    const local = columnNamed(names, /^local address/i);
    const peer = columnNamed(names, PEER_HEADING);
    const [kind, status] = [columnNamed(names, /^(?:proto|netid)$/i), columnNamed(names, /^\(?state\)?$/i)];
    if (local < 0 || peer < 0 || (kind < 0 && !names.includes('Recv-Q'))) return undefined;
    return (cells) => {
      const state = cells[status]?.toLowerCase() ?? '';
      // With only -t or only -u, ss leaves the protocol out.
      const protocol = PROTOCOL.exec(cells[kind] ?? (state === 'unconn' ? 'udp' : 'tcp'))?.[0].toLowerCase();
      const { address, port } = ENDPOINT.exec(cells[local] ?? '')?.groups ?? {};
      // The BSDs list sockets that are not bound yet.
      if (!protocol || cells[local] === '*.*') return;
      if (!address || !port || !(state.startsWith('listen') || PEER.test(cells[peer] ?? ''))) {
        this.incomplete++;
        return;
      }
      const listens =
        state.startsWith('listen') || ((protocol === 'udp' || status < 0) && NO_PEER.test(cells[peer] ?? ''));
      if (!listens) return this.addConnection(state);
      const { quoted, plain } = cells.map((cell) => PROGRAM.exec(cell ?? '')).find(Boolean)?.groups ?? {};
      this.addListener({ protocol, port: Number(port) || port, address, program: quoted ?? plain ?? null });
    };
  }

  finish(): TableFinding | undefined {
    const { connections } = this;
    const listening = [...this.listeners.values()].sort(byProtocolAndPort);
    if (listening.length + connections === 0) return undefined;
    const doubt = this.incomplete > 0 ? `; ${plural(this.incomplete, 'incomplete row')}` : '';
    const states = [...this.states].sort((a, b) => b[1] - a[1]);
    const summary = { kind: 'sockets', listening, connections, states: Object.fromEntries(states) };
    if (listening.length === 0) {
      const counts = states.map(([state, count]) => `${formatCount(count)} ${state}`).join(', ');
      return { title: `${plural(connections, 'connection')}${counts && `: ${counts}`}${doubt}`, summary, parts: [] };
    }
    const ports = [...new Set(listening.map(({ port, protocol }) => `${port}/${protocol}`))];
    const count = `${this.isFull ? 'Over ' : ''}${plural(ports.length, 'listening port')}`;
    const others = connections > 0 ? `; ${plural(connections, 'connection')}` : '';
    const drawn = listening.map((one) => ({ ...one, port: `${one.port}/${one.protocol}` }));
    return {
      title: `${count}: ${firstFew(ports, ports.length, PORTS_IN_TITLE)}${others}${doubt}`,
      summary,
      parts: [firstItemsTable(drawn, listening.length, ['port', 'address', 'program'])],
    };
  }

  private addListener(listener: Listener): void {
    const key = `${listener.protocol} ${listener.address} ${listener.port}`;
    if (this.listeners.has(key)) return;
    if (this.listeners.size < MAX_LISTED_ITEMS) this.listeners.set(detach(key), detach(listener));
    else this.isFull = true;
  }

  private addConnection(state: string): void {
    const { states } = this;
    this.connections++;
    if (state && (states.has(state) || states.size < MAX_STATES)) states.set(state, (states.get(state) ?? 0) + 1);
  }
}

/** Ports that have a name come after the numbers. */
function byProtocolAndPort(a: Listener, b: Listener): number {
  const rank = ({ port }: Listener): number => (typeof port === 'number' ? port : 65_536);
  return a.protocol === b.protocol ? rank(a) - rank(b) : a.protocol < b.protocol ? -1 : 1;
}
