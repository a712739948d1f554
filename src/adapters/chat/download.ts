import { NetdeskError } from '../../core/errors.js';
import { quote } from '../../core/words.js';

export interface Download {
  readonly name: string;
  readonly url: string;
  /** The platform's own file hosts. */
  readonly hosts: RegExp;
  /** The configured API base, whose origin may serve files too. */
  readonly apiUrl: string | undefined;
  readonly headers?: Record<string, string>;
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

/** Streams a file from the platform, and from nowhere else: no redirect is followed. */
export async function* download(file: Download, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const { name, url, headers, problemIn } = file;
  if (!isPlatformUrl(file)) throw downloadFailed(name, "it is kept outside the platform's own file hosts");
  try {
    const response = await fetch(url, { headers, redirect: 'manual', signal });
    const problem = problemIn?.(response) ?? (response.ok ? undefined : `the server answered ${response.status}`);
    if (problem) throw downloadFailed(name, problem);
    yield* response.body ?? [];
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof NetdeskError ? error : downloadFailed(name, 'the connection failed');
  }
}
