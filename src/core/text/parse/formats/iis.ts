import { note } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { canonicalIp } from '../common/addresses.js';
import { REQUEST_FIELDS, Traffic, unlessDash, type WebRequest } from '../common/requests.js';
import { type Finding, type Format, type FormatReader, fitIfCertain } from '../format.js';

const DEFAULT_FIELDS =
  'date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(user-agent) cs(referer) sc-status sc-substatus sc-win32-status time-taken';
/** For a paste that lost its `#Fields` line: the default order since IIS 8.5, and the one before it. */
const DEFAULT_LAYOUTS = [DEFAULT_FIELDS, DEFAULT_FIELDS.replace(' cs(referer)', '')].map(layoutOf);
const DEFAULT_START = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [\da-f:.%]+ [A-Z_-]+ \S+ \S+ \d+ /;

interface IisLayout {
  readonly width: number;
  readonly positions: ReadonlyMap<string, number>;
}

export const iis: Format = {
  name: 'iis',
  fit: fitIfCertain,
  open(sink): FormatReader {
    const traffic = new Traffic();
    let declared: IisLayout | undefined;
    let assumed = 0;
    return {
      fields: [...REQUEST_FIELDS, 'query', 'user', 'referer', 'server', 'port', 'substatus', 'timeMs'],
      read(text): boolean {
        const [, directive, value = ''] = /^#([A-Z][\w-]+): ?(.*)/.exec(text) ?? [];
        if (directive === 'Fields') declared = /\b(?:c-ip|cs-|sc-)/.test(value) ? layoutOf(value) : undefined;
        if (directive) return true;
        const cells = text.trimStart().split(/[ \t]/);
        const layouts = declared ? [declared] : DEFAULT_START.test(text) ? DEFAULT_LAYOUTS : [];
        const layout = layouts.find(({ width }) => width === cells.length);
        const row = layout && readEntry(cells, layout);
        if (!row) return false;
        if (!declared) assumed++;
        traffic.add(row);
        sink.row(row);
        return true;
      },
      finish(): Finding {
        const { parts = [], ...finding } = traffic.finding();
        const caveat = `${plural(assumed, 'line')} had no #Fields line above, so IIS's default order was assumed.`;
        return { ...finding, parts: [...parts, assumed > 0 && note(caveat)], isCertain: Boolean(declared || assumed) };
      },
    };
  },
};

function layoutOf(fields: string): IisLayout {
  const names = fields.toLowerCase().trim().split(/\s+/);
  return { width: names.length, positions: new Map(names.map((name, index) => [name, index])) };
}

function readEntry(
  cells: readonly string[],
  { positions }: IisLayout,
): (WebRequest & Record<string, string | number | null>) | undefined {
  const text = (field: string): string | null => unlessDash(cells[positions.get(field) ?? cells.length]);
  const number = (field: string): number | null => (text(field) === null ? null : Number(text(field)));
  const [date, client] = [text('date'), text('c-ip')];
  const ip = client === null ? null : canonicalIp(client);
  if (ip === undefined || (date !== null && !/^\d{4}-\d\d-\d\d$/.test(date))) return undefined;
  const row = {
    time: [date, text('time')].filter(Boolean).join(' ') || null,
    ip,
    method: text('cs-method'),
    path: text('cs-uri-stem') ?? text('cs-uri'),
    status: number('sc-status'),
    bytes: number('sc-bytes'),
    // IIS writes a plus for each space.
    agent: text('cs(user-agent)')?.replaceAll('+', ' ') ?? null,
    query: text('cs-uri-query'),
    user: text('cs-username'),
    referer: text('cs(referer)'),
    server: canonicalIp(text('s-ip') ?? '') ?? null,
    port: number('s-port'),
    substatus: number('sc-substatus'),
    timeMs: number('time-taken'),
  };
  return [row.status, row.bytes, row.port, row.substatus, row.timeMs].some(Number.isNaN) ? undefined : row;
}
