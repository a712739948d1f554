import { NetdeskError } from '../../core/errors.js';
import { connectionProblemOf } from '../../core/proxy.js';
import { quote } from '../../core/words.js';

export type Fetch = (url: string | URL, init?: RequestInit) => Promise<Response>;

const MAX_REDIRECTS = 5;

export interface Download {
  readonly name: string;
  readonly url: string;
  /** The platform's own file hosts. */
  readonly hosts: RegExp;
  /** The configured API base, whose origin may serve files too. */
  readonly apiUrl: string | undefined;
  readonly fetch: Fetch;
  /** Asked again for each redirect. */
  readonly headersFor?: (url: URL) => Record<string, string> | undefined;
  /** The reason, where a response is not the file whatever its status says. */
  readonly problemIn?: (response: Response) => string | undefined;
}

export function downloadFailed(name: string, reason: string): NetdeskError {
  return new NetdeskError('input', `${quote(name)} could not be downloaded: ${reason}.`);
}

export function isPlatformUrl({ url, hosts, apiUrl }: Pick<Download, 'url' | 'hosts' | 'apiUrl'>): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, host, origin } = new URL(url);
  return (protocol === 'https:' && hosts.test(host)) || (apiUrl !== undefined && origin === new URL(apiUrl).origin);
}

/** Streams a file from the platform, and from nowhere else: a redirect is followed only among its own hosts. */
export async function* download(file: Download, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    yield* (await responseFor(file, signal, MAX_REDIRECTS)).body ?? [];
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof NetdeskError ? error : downloadFailed(file.name, connectionProblemOf(error));
  }
}

async function responseFor(file: Download, signal: AbortSignal, redirectsLeft: number): Promise<Response> {
  const { name, url, fetch, headersFor, problemIn } = file;
  if (!isPlatformUrl(file)) throw downloadFailed(name, "it is kept outside the platform's own file hosts");
  const response = await fetch(url, { headers: headersFor?.(new URL(url)), redirect: 'manual', signal });
  const problem = problemIn?.(response);
  if (response.ok && !problem) return response;
  await response.body?.cancel();
  const location = response.status < 400 && response.headers.get('location');
  if (problem || !location) throw downloadFailed(name, problem ?? `the server answered ${response.status}`);
  if (redirectsLeft === 0) throw downloadFailed(name, 'it is redirected too often');
  return responseFor({ ...file, url: new URL(location, url).href }, signal, redirectsLeft - 1);
}
