import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import {
  commandLine,
  FAMILY_OPTIONS,
  inMilliseconds,
  NO_SOURCE,
  NO_WORDS,
  type OptionTable,
  readOptions,
  refusal,
  type ToolLine,
} from './options.js';

const MAX_WAIT_MS = 60_000;
const DISCARDED = ['/dev/null', 'nul', '$null', '-'];
const NO_BODY = 'The body is counted, but never shown or saved.';
const ONLY_GET = { nearest: 'Only GET and HEAD are sent, with no data.' };

// example.com:443:192.0.2.7 or example.com:443:[2001:db8::7]
const RESOLVE_ENTRY = /^\+?(?<host>[^:]+):(?<port>\d+):\[?(?<address>[^,\]]+)\]?$/;
// https://ann@example.com:8443/
const URL_START = /^(?<scheme>[a-z]+):\/\/(?:[^/?#]*@)?(?<host>\[[^\]]*\]|[^:/?#]*)(?::(?<port>\d+))?/i;

/** A refusal names only the option, because its value may be a password. */
const OPTIONS: OptionTable = {
  ...FAMILY_OPTIONS,
  '-I --head': ['--head'],
  '-k --insecure': ['--insecure'],
  '--http1.1': ['--http1'],
  '-L --location': NO_WORDS,
  '--url=': NO_WORDS,
  '--resolve=': NO_WORDS,
  '-m --max-time=': NO_WORDS,
  '--connect-timeout=': NO_WORDS,
  '-X --request=': (value, name) => {
    const method = value.toUpperCase();
    if (method !== 'GET' && method !== 'HEAD') throw refusal('curl', `${name} ${value}`, ONLY_GET.nearest);
    return method === 'HEAD' ? ['--head'] : [];
  },
  '-o --output -D --dump-header=': (value, name) => {
    if (DISCARDED.includes(value.toLowerCase())) return [];
    throw refusal('curl', name, NO_BODY);
  },
  // The reply always has the status, the headers and the times that these ask for.
  '-s --silent -S --show-error -v --verbose -i --include -f --fail -# --progress-bar --no-progress-meter': NO_WORDS,
  '-g --globoff -N --no-buffer -q --compressed --http2': NO_WORDS,
  '-w --write-out=': NO_WORDS,
  '--noproxy=': NO_WORDS,
  '-O --remote-name': { nearest: NO_BODY },
  '-d --data --data-raw --data-binary --data-urlencode -F --form -T --upload-file': ONLY_GET,
  '-H --header -A --user-agent -e --referer': {
    nearest: 'Headers cannot be set. To try one server behind a name, use --resolve or --address.',
  },
  '-u --user -b --cookie -c --cookie-jar -E --cert --key --oauth2-bearer': {
    nearest: 'No credentials or cookies are sent.',
  },
  '-x --proxy --socks5': { nearest: 'Requests never go through a proxy.' },
  '--cacert --capath': { nearest: 'Use -k, or let the operator add the authority with NODE_EXTRA_CA_CERTS.' },
  '--connect-to': { nearest: 'Use --resolve or --address.' },
  '--interface': NO_SOURCE,
  '-0 --http1.0 --http3': { nearest: 'The choices are --http1.1 and --http2.' },
  '--tlsv1 --tlsv1.0 --tlsv1.1 --tlsv1.2 --tlsv1.3 --tls-max --ciphers': {
    nearest: 'To see the protocol and the cipher, use tls.',
  },
  '--retry --max-redirs': { nearest: 'Leave it out.' },
};

/** As in curl, a URL with no scheme is http, and only -L follows redirects. */
export function translateCurl(line: ToolLine): string[] {
  const { options, operands, given } = readOptions(line, OPTIONS);
  const urls = [...operands, given.get('--url')].flatMap((url) =>
    url ? [url.includes('://') ? url : `http://${url}`] : [],
  );
  if (urls.length > 1) throw new NetdeskError('usage', 'curl takes one URL here.');
  const waitOption = ['-m', '--connect-timeout'].find((name) => given.has(name));
  const resolve = given.get('--resolve');
  return commandLine('http', urls, [
    ...options,
    ...(given.has('-L') ? [] : ['--no-follow']),
    ...(waitOption ? inMilliseconds('--timeout', 1000, MAX_WAIT_MS)(given.get(waitOption) ?? '', waitOption) : []),
    ...(resolve === undefined ? [] : [`--address=${addressFor(urls[0] ?? '', resolve)}`]),
  ]);
}

/** curl passes over an entry for another host or port without a word, which hides a typing mistake. */
function addressFor(url: string, entry: string): string {
  const { host, port, address } = RESOLVE_ENTRY.exec(entry)?.groups ?? {};
  if (!host || !address) throw new NetdeskError('usage', `--resolve takes host:port:address, not ${quote(entry)}.`);
  const wanted = URL_START.exec(url.toLowerCase())?.groups ?? {};
  const wantedPort = wanted.port ?? (wanted.scheme === 'https' ? '443' : '80');
  if ((host === '*' || host.toLowerCase() === wanted.host) && port === wantedPort) return address;
  throw new NetdeskError(
    'usage',
    `--resolve is for ${quote(`${host}:${port}`)}, but the URL is for ${quote(`${wanted.host ?? ''}:${wantedPort}`)}.`,
  );
}
