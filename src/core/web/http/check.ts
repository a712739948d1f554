import type { Ip } from '../../address/ip.js';
import type { TargetOptions } from '../../probe/target.js';
import type { Services } from '../../services.js';
import { quote } from '../../words.js';
import { type Destination, findDestination, refusalAsFailure } from '../destination.js';
import type { FailureKind, WebFailure } from '../failure.js';
import { withTimeLimit } from '../time-limit.js';
import { shownUrlOf } from './describe.js';
import { maskUrl } from './mask.js';
import { formatWebUrl, readLocation, type WebUrl } from './url.js';
import { type Visit, type VisitOptions, visitUrl } from './visit.js';

export const MAX_REDIRECTS = 10;
/** Where the user gave no port, these may mean only that the host serves no HTTPS. */
const NO_CONNECTION: readonly FailureKind[] = ['port-closed', 'connect-timeout', 'unreachable'];

export interface HttpOptions extends TargetOptions, VisitOptions {
  /** In place of the addresses of the first URL's host, also where a redirect leads back to that host. */
  readonly address?: Ip;
  /** For all the requests together. */
  readonly timeoutMs: number;
}

export interface HttpCheck {
  /** The requests that were answered with a redirect, which was followed. */
  readonly redirects: readonly Visit[];
  readonly last: Visit;
  /** Why there is no final answer. */
  readonly failure?: WebFailure;
  /** A sentence that says why the last answer's redirect cannot be followed. */
  readonly deadEnd?: string;
}

/**
 * Requests a URL and follows its redirects. `plain` is tried next if `first` finds no TLS.
 * Throws only where the first host is refused or `options.signal` aborts.
 */
export async function checkHttp(
  services: Services,
  [first, plain]: readonly [first: WebUrl, plain?: WebUrl],
  options: HttpOptions,
): Promise<HttpCheck> {
  const check = await withTimeLimit(options.timeoutMs, options.signal, async (signal) => {
    const visit = visitorFor(services, first, { ...options, signal });
    const secure = await visit(first);
    const kind = secure.failure?.kind;
    const lacksTls = kind === 'not-tls' || (kind && NO_CONNECTION.includes(kind) && plain?.port !== first.port);
    const fallback = plain && lacksTls ? await visit(plain) : undefined;
    fallback?.notes.unshift(`${secure.failure?.message} Plain HTTP was used instead.`);
    const start = fallback?.ip ? fallback : secure;
    return options.follow ? followRedirects(start, visit) : { redirects: [], last: start, failure: start.failure };
  });
  options.signal.throwIfAborted();
  return check;
}

/** Each host is resolved and checked once, however often the redirects return to it. */
function visitorFor(services: Services, first: WebUrl, options: HttpOptions): (url: WebUrl) => Promise<Visit> {
  const known = new Map<string, Destination>();
  async function destinationOf(url: WebUrl): Promise<Destination> {
    const earlier = known.get(url.host);
    if (earlier) return { ...earlier, dnsMs: earlier.dnsMs === null ? null : 0 };
    const destination = await (url.host === first.host
      ? findDestination(services, url, options)
      : findDestination(services, url, { ...options, address: undefined }).catch(refusalAsFailure));
    known.set(url.host, destination);
    return destination;
  }
  return (url) => visitUrl(services, url, () => destinationOf(url), options);
}

async function followRedirects(start: Visit, visit: (url: WebUrl) => Promise<Visit>): Promise<HttpCheck> {
  const redirects: Visit[] = [];
  let last = start;
  while (last.location !== undefined) {
    const next = readLocation(last.location, last.url);
    if (typeof next === 'string') {
      return {
        redirects,
        last,
        deadEnd: `The redirect to ${quote(maskUrl(last.location))} was not followed: ${next}.`,
      };
    }
    const failure = loopIn([...redirects, last], next);
    if (failure) return { redirects, last, failure };
    redirects.push(last);
    last = await visit(next);
  }
  return { redirects, last, failure: last.failure };
}

function loopIn(visits: readonly Visit[], next: WebUrl): WebFailure | undefined {
  const isRepeated = visits.some(({ url }) => formatWebUrl(url) === formatWebUrl(next));
  if (!isRepeated && visits.length <= MAX_REDIRECTS) return undefined;
  const how = isRepeated ? 'redirects in a loop' : `still redirects after ${MAX_REDIRECTS} redirects`;
  const setsCookie = visits.some(({ response }) => response?.headers['set-cookie']);
  const hint = setsCookie ? ' It sets a cookie, which a browser would send back and netdesk does not.' : '';
  return { kind: 'redirect-loop', message: `${shownUrlOf(visits[0]?.url ?? next)} ${how}.${hint}` };
}
