import { canonicalHostName, canonicalIp } from '../common/addresses.js';
import { REQUEST_FIELDS, Traffic, unlessDash, type WebRequest } from '../common/requests.js';
import { type Format, type FormatReader, fitByRows } from '../format.js';

const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
/** The client with any proxies, the identity, the user and the time; the request, its status and size; the referrer and the agent. */
const ENTRY = new RegExp(
  String.raw`([^\s,]+)(?:, ?[\da-f.:]{2,45}){0,9} \S+ ([^\s[]+(?: [^\s[]+){0,3}?) \[(\d[^\]]{15,40})\] ${QUOTED} (\d{3}|-) (\d+|-)` +
    `(?: ${QUOTED} ${QUOTED}|(?! "))(?: (.*))?$`,
  'y',
);
/** What may come before the client: a virtual host, a syslog or container prefix, or the file name from grep. */
const PREFIX = /^(?:.{0,200}?(?:: | \| +)|[\w.-]{1,253}(?::\d+)? (?=\S+ - \S+ \[)|[\w./-]{1,200}log[\w.-]{0,20}:)/;
const REQUEST = /^([A-Z][A-Z_-]*) (\S.*?)(?: (HTTPS?\/[\d.]{1,3}))?$/;

export const access: Format = {
  name: 'access',
  fit: fitByRows,
  open(sink): FormatReader {
    const traffic = new Traffic();
    return {
      fields: [...REQUEST_FIELDS, 'user', 'referer', 'protocol', 'extra'],
      read(text): boolean {
        const row = readEntry(text, 0) ?? readEntry(text, PREFIX.exec(text)?.[0].length ?? text.search(/\S/));
        if (!row) return false;
        traffic.add(row);
        sink.row(row);
        return true;
      },
      finish: () => traffic.finding(),
    };
  },
};

type AccessEntry = WebRequest & Record<'user' | 'referer' | 'protocol' | 'extra', string | null>;

function readEntry(text: string, start: number): AccessEntry | undefined {
  ENTRY.lastIndex = start;
  const entry = ENTRY.exec(text);
  if (!entry) return undefined;
  const [, client = '', user, time = '', request = '', status, bytes, referer, agent, extra = null] = entry;
  // A dash in the user's place means that the columns have slipped: the first word was not the client.
  const ip = user?.startsWith('- ') ? undefined : (canonicalIp(client) ?? hostName(client));
  if (!ip) return undefined;
  // Scanners send things that are not HTTP. The whole of that is kept as the path.
  const [, method = null, path = request, protocol = null] = REQUEST.exec(request) ?? [];
  return {
    time,
    ip,
    method,
    path: unquote(path),
    status: status === '-' ? null : Number(status),
    bytes: bytes === '-' ? null : Number(bytes),
    agent: unquote(agent),
    user: unlessDash(user),
    referer: unquote(referer),
    protocol,
    extra,
  };
}

/** The last label has a letter, which tells a name from an address that was cut. */
function hostName(text: string): string | undefined {
  return /^[\w.-]{1,253}$/.test(text) && /(?:^|\.)[a-z][\w-]*$/i.test(text) ? canonicalHostName(text) : undefined;
}

function unquote(text: string | undefined): string | null {
  return text?.includes('\\') ? text.replace(/\\(["\\])/g, '$1') : unlessDash(text);
}
