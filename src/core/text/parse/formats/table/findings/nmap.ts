import { detach } from '../../../../../table/table.js';
import { formatCount, plural } from '../../../../../words.js';
import {
  type Finder,
  firstFew,
  firstItemsTable,
  MAX_LISTED_ITEMS,
  type RowTaker,
  type TableFinding,
} from './finder.js';

type OpenPort = { host: string | null; port: number; protocol: string; service: string | null };

// 22/tcp
const PORT = /^(?<port>\d{1,5})\/(?<protocol>[a-z]+)$/;
// Nmap scan report for web1.example.com (192.0.2.7)
const REPORT_TITLE = /^Nmap scan report for (?<host>\S+)/;
const PORTS_IN_TITLE = 6;

/** `nmap`: the open ports. */
export class NmapFinder implements Finder {
  private readonly listed: OpenPort[] = [];
  private readonly counts = { open: 0, unanswered: 0, other: 0, hosts: 0 };
  private lastHost: string | null | undefined;

  open([first, second, third]: readonly string[]): RowTaker | undefined {
    if (first !== 'PORT' || second !== 'STATE' || third !== 'SERVICE') return undefined;
    return ([written, state, service = null], section) => {
      const { counts, listed } = this;
      const { port, protocol } = PORT.exec(written ?? '')?.groups ?? {};
      if (!port || !protocol) return;
      counts[state === 'open' ? 'open' : state === 'open|filtered' ? 'unanswered' : 'other']++;
      if (state !== 'open') return;
      const host = REPORT_TITLE.exec(section ?? '')?.groups?.host ?? null;
      if (host !== this.lastHost) counts.hosts++;
      this.lastHost = host;
      if (listed.length < MAX_LISTED_ITEMS) listed.push(detach({ host, port: Number(port), protocol, service }));
    };
  }

  finish(): TableFinding | undefined {
    const { listed, lastHost } = this;
    const { open, unanswered, other, hosts } = this.counts;
    if (open + unanswered + other === 0) return undefined;
    const drawn = listed.map((one) => ({ ...one, port: `${one.port}/${one.protocol}` }));
    const ports = [...new Set(drawn.map(({ port }) => port))];
    const where = hosts > 1 ? ` on ${plural(hosts, 'host')}` : lastHost ? ` on ${lastHost}` : '';
    const title =
      open > 0
        ? `${plural(open, 'open port')}${where}: ${firstFew(ports, ports.length, PORTS_IN_TITLE)}`
        : `No open port among the ${formatCount(unanswered + other)} listed`;
    return {
      title: unanswered > 0 ? `${title}; ${formatCount(unanswered)} open or filtered` : title,
      summary: { kind: 'nmap', open: listed },
      parts: [hosts > 1 && firstItemsTable(drawn, open, ['host', 'port', 'service'])],
    };
  }
}
