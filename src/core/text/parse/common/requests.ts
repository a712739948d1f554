import { formatCount, plural } from '../../../words.js';
import type { Finding } from '../format.js';
import { TopValues } from './top-values.js';

/** What web servers' logs have in common. */
export type WebRequest = {
  time: string | null;
  ip: string | null;
  method: string | null;
  path: string | null;
  status: number | null;
  bytes: number | null;
  agent: string | null;
};

export const REQUEST_FIELDS = ['time', 'ip', 'method', 'path', 'status', 'bytes', 'agent'];
const STATUS_CLASSES = Array.from({ length: 10 }, (_, digit) => `${digit}xx`);
// GET /a?x=1 HTTP/1.1. The groups are numbered, because this runs on every line of the largest logs.
const REQUEST_LINE = /^([A-Z][A-Z_-]*) (\S.*?)(?: (HTTPS?\/[\d.]{1,3}))?$/;

/** Scanners send things that are not HTTP. The whole of that is kept as the path. */
export function readRequestLine(request: string): { method: string | null; path: string; protocol: string | null } {
  const [, method = null, path = request, protocol = null] = REQUEST_LINE.exec(request) ?? [];
  return { method, path, protocol };
}

/** "5xx". */
export function statusClassOf(status: number | null): string | null {
  return status === null ? null : (STATUS_CLASSES[Math.floor(status / 100)] ?? null);
}

/** Logs write a dash for what is missing. */
export function unlessDash(text: string | undefined): string | null {
  return text === undefined || text === '-' ? null : text;
}

export class Traffic {
  private readonly clients = new TopValues('client');
  private readonly paths = new TopValues('path');
  private readonly statuses = new TopValues('status');
  private bytes: number | null = null;

  add({ ip, path, status, bytes }: WebRequest): void {
    const queryStart = path?.indexOf('?') ?? -1;
    this.clients.add(ip);
    this.paths.add(path && queryStart > 0 ? path.slice(0, queryStart) : path);
    this.statuses.add(statusClassOf(status));
    if (bytes !== null) this.bytes = (this.bytes ?? 0) + bytes;
  }

  finding(): Finding {
    const { clients, paths, statuses, bytes } = this;
    const classes = Object.fromEntries(statuses.top().map(({ value, count }) => [value, count]));
    const errors = ['4xx', '5xx'].flatMap((name) =>
      classes[name] ? `, ${formatCount(classes[name])} with ${name}` : [],
    );
    return {
      title: `${plural(clients.total, 'request')}${clients.origins()}${errors.join('')}`,
      summary: {
        requests: clients.total,
        clients: clients.distinct,
        bytes,
        statusClasses: classes,
        topClients: clients.top(),
        topPaths: paths.top(),
      },
      columns: ['ip', 'status', 'method', 'path'],
      parts: [clients, paths, statuses].flatMap((values) => values.parts('requests')),
      shownRows: 20,
      errorsWhere: classes['5xx'] ? 'status>=500' : classes['4xx'] ? 'status>=400' : undefined,
    };
  }
}
