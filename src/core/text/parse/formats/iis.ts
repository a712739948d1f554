import { note } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { canonicalIp } from '../common/addresses.js';
import { round } from '../common/numbers.js';
import { REQUEST_FIELDS, Traffic, unlessDash, type WebRequest } from '../common/requests.js';
import { type Finding, type Format, type FormatReader, fitIfCertain } from '../format.js';

const DEFAULT_FIELDS =
  'date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(user-agent) cs(referer) sc-status sc-substatus sc-win32-status time-taken';
/** For a paste that lost its `#Fields` line: the default order since IIS 8.5, and the one before it. */
const DEFAULT_LAYOUTS = [DEFAULT_FIELDS, DEFAULT_FIELDS.replace(' cs(referer)', '')].map(layoutOf);
// 2025-03-04 10:15:01 192.0.2.10 GET /a - 443
const DEFAULT_START = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [\da-f:.%]+ [A-Z_-]+ \S+ \S+ \d+ /;
/** CloudFront's first fields. It has added more at the end over the years. */
const CLOUDFRONT_LAYOUT = layoutOf(
  'date time x-edge-location sc-bytes c-ip cs-method cs(host) cs-uri-stem sc-status cs(referer) cs(user-agent) cs-uri-query cs(cookie) x-edge-result-type x-edge-request-id x-host-header cs-protocol cs-bytes time-taken',
);
// 2025-03-04 10:15:01 FRA56-P2 703 198.51.100.7 GET, with tabs
const CLOUDFRONT_START = /^\d{4}-\d\d-\d\d\s+\d\d:\d\d:\d\d\s+[A-Z]{3}\d[\w-]*\s+\d+\s+[\da-f:.]+\s+[A-Z]+\s/;
// #Fields: date time c-ip
const DIRECTIVE = /^#(?<directive>[A-Z][\w-]+): ?(?<value>.*)/;
const REQUEST_FIELD = /\b(?:c-ip|cs-|sc-)/;
/** Proxies put a value that has spaces in quotes. */
const CELL = /"[^"]*"(?!\S)|\S+/g;

type IisEntry = WebRequest & Record<string, string | number | null>;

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
        const { directive, value = '' } = DIRECTIVE.exec(text)?.groups ?? {};
        if (directive === 'Fields') declared = REQUEST_FIELD.test(value) ? layoutOf(value) : undefined;
        if (directive) return true;
        const row = declared ? readDeclared(text.trimStart(), declared) : readAssumed(text);
        if (!row) return false;
        if (!declared) assumed++;
        traffic.add(row);
        sink.row(row);
        return true;
      },
      finish(): Finding {
        const { parts = [], ...finding } = traffic.finding();
        const caveat = `${plural(assumed, 'line')} had no #Fields line above, so the default order was assumed.`;
        return { ...finding, parts: [...parts, assumed > 0 && note(caveat)], isCertain: Boolean(declared || assumed) };
      },
    };
  },
};

function layoutOf(fields: string): IisLayout {
  const names = fields.toLowerCase().trim().split(/\s+/);
  return { width: names.length, positions: new Map(names.map((name, index) => [name, index])) };
}

function readDeclared(text: string, layout: IisLayout): IisEntry | undefined {
  let cells = text.split(text.includes('\t') ? '\t' : ' ');
  if (cells.length !== layout.width) cells = (text.match(CELL) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  return cells.length === layout.width ? readEntry(cells, layout) : undefined;
}

function readAssumed(text: string): IisEntry | undefined {
  const isCloudFront = CLOUDFRONT_START.test(text);
  if (!isCloudFront && !DEFAULT_START.test(text)) return undefined;
  const cells = text.split(/\s+/);
  const layouts = isCloudFront ? [CLOUDFRONT_LAYOUT] : DEFAULT_LAYOUTS;
  const layout = layouts.find(({ width }) => (isCloudFront ? width <= cells.length : width === cells.length));
  return layout && readEntry(cells, layout);
}

function readEntry(cells: readonly string[], { positions }: IisLayout): IisEntry | undefined {
  const isCloudFront = positions.has('x-edge-location');
  const text = (field: string): string | null => unlessDash(cells[positions.get(field) ?? cells.length]);
  const number = (field: string): number | null => (text(field) === null ? null : Number(text(field)));
  const [date, client] = [text('date'), text('c-ip')];
  const ip = client === null ? null : canonicalIp(client);
  if (ip === undefined || (date !== null && !/^\d{4}-\d\d-\d\d$/.test(date))) return undefined;
  const timeTaken = number('time-taken');
  const row = {
    time: [date, text('time')].filter(Boolean).join(' ') || null,
    ip,
    method: text('cs-method'),
    path: text('cs-uri-stem') ?? text('cs-uri'),
    status: number('sc-status'),
    bytes: number('sc-bytes'),
    // IIS writes a plus for each space, and CloudFront writes %20.
    agent: text('cs(user-agent)')?.replaceAll(isCloudFront ? '%20' : '+', ' ') ?? null,
    query: text('cs-uri-query'),
    user: text('cs-username'),
    referer: text('cs(referer)'),
    server: canonicalIp(text('s-ip') ?? '') ?? null,
    port: number('s-port'),
    substatus: number('sc-substatus'),
    // IIS writes milliseconds, and CloudFront seconds.
    timeMs: isCloudFront && timeTaken !== null ? round(timeTaken * 1000) : timeTaken,
  };
  return [row.status, row.bytes, row.port, row.substatus, row.timeMs].some(Number.isNaN) ? undefined : row;
}
