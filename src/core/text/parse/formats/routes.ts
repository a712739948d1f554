import { canonicalIp } from '../common/addresses.js';
import { isPrompt } from '../common/prompt.js';
import type { Format, FormatReader } from '../format.js';
import { CiscoRoutes } from './routes/cisco.js';
import { CiscoEntry } from './routes/cisco-entry.js';
import { RouteCounts } from './routes/finding.js';
import { JunosRoutes } from './routes/junos.js';
import { LinuxRoutes } from './routes/linux.js';
import { ROUTE_FIELDS, type RouteDialect } from './routes/route.js';
import { WindowsRoutes } from './routes/windows.js';

/** A few routes inside a long report do not make it a routing table. */
const MIN_SHARE = 0.3;
// Gateway of last resort is 192.0.2.1 to network 0.0.0.0
const LAST_RESORT = /^Gateway of last resort is (?<gateway>\S+) to /;
const DEFAULT_ROUTE = /^\s*default |(?<![\d.])0\.0\.0\.0(?:\/0| +0\.0\.0\.0)|::\/0/;

export const routes: Format = {
  name: 'routes',
  maxLineLength: 1000,
  fit: ({ rows, share }) => (rows.length > 0 && share >= MIN_SHARE ? share : 0),
  open(sink): FormatReader {
    const cisco = new CiscoRoutes();
    const dialects: readonly RouteDialect[] = [
      new CiscoEntry(() => cisco.table),
      new LinuxRoutes(),
      new JunosRoutes(),
      cisco,
      new WindowsRoutes(),
    ];
    const counts = new RouteCounts();
    /** The one that gave the last route. It is asked first, and so is the only one asked in most texts. */
    let current: RouteDialect | undefined;
    let mayMissDefault = false;
    return {
      fields: ROUTE_FIELDS,
      read(text): boolean {
        if (isPrompt(text)) return false;
        counts.lastResort ??= canonicalIp(LAST_RESORT.exec(text)?.groups?.gateway ?? '');
        for (const dialect of new Set([current, ...dialects])) {
          const found = dialect?.read(text);
          if (!found) continue;
          if (found.length > 0) current = dialect;
          // The next hops that should follow this line may have been cut from the paste.
          else mayMissDefault ||= DEFAULT_ROUTE.test(text);
          for (const route of found) {
            counts.add(route);
            sink.row(route);
          }
          return true;
        }
        mayMissDefault ||= DEFAULT_ROUTE.test(text);
        return false;
      },
      finish: () => counts.finding(mayMissDefault),
    };
  },
};
