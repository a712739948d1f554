import { table } from '../../../table/parts.js';
import { detach } from '../../../table/table.js';
import { formatCount, listOf, plural } from '../../../words.js';
import { statusClassOf } from '../common/requests.js';
import { TopValues } from '../common/top-values.js';
import { type Finding, type Format, type FormatReader, fitByRows, type RowSink } from '../format.js';
import { failureOf } from './haproxy/failures.js';
import {
  HAPROXY_FIELDS,
  type HaproxyRow,
  isRoutine,
  readHaproxyRow,
  readStateChange,
  type StateChange,
} from './haproxy/lines.js';

const MAX_DOWN = 1000;
const SHOWN_DOWN = 10;

export const haproxy: Format = {
  name: 'haproxy',
  maxLineLength: 65_535,
  fit: fitByRows,
  open: (sink) => new HaproxyReader(sink),
};

class HaproxyReader implements FormatReader {
  readonly fields = HAPROXY_FIELDS;
  private readonly clients = new TopValues('client');
  private readonly backends = new TopValues('backend');
  private readonly statuses = new TopValues('status');
  private readonly failingBackends = new TopValues('backend');
  private readonly failingServers = new TopValues('server');
  private readonly causes = new TopValues('cause');
  private readonly errors = new TopValues('error');
  /** What is down at the end of the log, and why. */
  private readonly down = new Map<string, string>();
  private requests = 0;

  constructor(private readonly sink: RowSink) {}

  read(text: string): boolean {
    const row = readHaproxyRow(text);
    const change = row ? undefined : readStateChange(text);
    if (row) this.take(row);
    if (change) this.follow(change);
    return Boolean(row ?? change) || isRoutine(text);
  }

  finish(): Finding {
    const { clients, backends, statuses, failingBackends, failingServers, causes, errors, requests } = this;
    const down = [...this.down].map(([name, reason]) => ({ name, reason }));
    const failed = causes.total;
    return {
      title: this.title(),
      summary: {
        requests,
        connections: clients.total - requests,
        failed,
        connectionErrors: errors.total,
        statusClasses: Object.fromEntries(statuses.top().map(({ value, count }) => [value, count])),
        topFailingBackends: failingBackends.top(),
        topFailingServers: failingServers.top(),
        topCauses: causes.top(),
        topBackends: backends.top(),
        topClients: clients.top(),
        down,
      },
      columns: ['ip', 'backend', 'server', 'status', { field: 'termination', label: 'state' }, 'path'],
      parts: [
        ...(failed > 0 ? [failingServers.table('failed'), causes.table('failed')] : backends.parts('entries')),
        down.length > 0 &&
          table(down.slice(0, SHOWN_DOWN), [{ field: 'name', label: 'down' }, 'reason'], {
            aside: true,
            title: down.length > SHOWN_DOWN ? `${SHOWN_DOWN} of ${formatCount(down.length)} that are down` : undefined,
          }),
        errors.total > 0 && errors.table('times'),
        ...clients.parts('entries'),
      ],
      shownRows: 20,
      errorsWhere: failed > 0 || errors.total > 0 ? 'error!=' : undefined,
    };
  }

  private take(row: HaproxyRow): void {
    const { ip, backend, server, status, termination, error } = row;
    // The termination state has four letters for HTTP, and two for TCP.
    if (termination?.length === 4) this.requests++;
    this.clients.add(ip);
    this.backends.add(backend);
    this.statuses.add(statusClassOf(status));
    if (error) this.errors.add(error);
    const cause = failureOf(row);
    if (cause) {
      this.causes.add(cause);
      this.failingBackends.add(backend);
      this.failingServers.add(server ? `${backend}/${server}` : backend);
    }
    this.sink.row(cause ? { ...row, error: cause } : row);
  }

  private follow({ name, problem }: StateChange): void {
    if (problem === null) for (const up of [name, name.slice(0, name.indexOf('/'))]) this.down.delete(up);
    else if (this.down.size < MAX_DOWN) this.down.set(detach(name), detach(problem));
  }

  /** "40 requests, 9 failed, most at app/node2". */
  private title(): string {
    const { clients, causes, errors, failingServers, failingBackends, requests, down } = this;
    const connections = clients.total - requests;
    const counts = [
      ...(requests > 0 || connections === 0 ? [plural(requests, 'request')] : []),
      ...(connections > 0 ? [plural(connections, 'connection')] : []),
    ];
    const place = placeOfMost(failingServers) ?? placeOfMost(failingBackends) ?? '';
    const problems = [
      ...(causes.total > 0 ? [`${formatCount(causes.total)} failed${place}`] : []),
      ...(errors.total > 0 ? [plural(errors.total, 'connection error')] : []),
    ];
    const serversDown = [...down.keys()].filter((name) => name.includes('/')).length;
    if (serversDown > 0) problems.push(`${plural(serversDown, 'server')} down`);
    return problems.length > 0 ? [listOf(counts), ...problems].join(', ') : `${listOf(counts)}${clients.origins()}`;
  }
}

function placeOfMost(places: TopValues): string | undefined {
  const [first, second] = places.top();
  if (!first || first.count === second?.count) return undefined;
  return second ? `, most at ${first.value}` : ` at ${first.value}`;
}
