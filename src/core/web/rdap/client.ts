import type { LookupFunction } from 'node:net';
import { parse } from 'tldts';
import { Agent, type Dispatcher, request } from 'undici';
import { formatIp, type Ip } from '../../address/ip.js';
import { NetdeskError } from '../../errors.js';
import type { TargetPolicy } from '../../policy/targets.js';
import { parseTarget } from '../../probe/target.js';
import { connectionProblemOf, proxyFor, proxyRouterOf } from '../../proxy.js';
import type { Services } from '../../services.js';
import { storeOf } from '../../store/open-store.js';
import { formatDuration, formatMegabytes, MEGABYTE, quote } from '../../words.js';
import { findDestination } from '../destination.js';
import { WebError } from '../failure.js';
import { REDIRECT_STATUSES } from '../http/url.js';
import { unlessAborted, withTimeLimit } from '../time-limit.js';

const MAX_REDIRECTS = 5;
const MAX_ANSWER_BYTES = 4 * MEGABYTE;
const TIMEOUT_MS = 12_000;
/** How long a server that answered 429 is left alone, where it does not say, and at most. */
const PAUSE_SECONDS = { usual: 60, max: 86_400 } as const;
const HEADERS = { accept: 'application/rdap+json, application/json', 'user-agent': 'netdesk' } as const;
const ANY_ADDRESS: TargetPolicy = { allow: [], deny: [], reach: 'any' };

export interface RdapOptions {
  readonly policy: TargetPolicy;
  /** The operator chose these servers, so the policy does not hold for them. */
  readonly ownOrigins: readonly string[];
  readonly signal: AbortSignal;
}

export interface RdapDocument {
  /** The host that gave the last answer. */
  readonly server: string;
  /** `undefined` where the server answered 404. */
  readonly json: unknown;
}

interface RawAnswer {
  readonly status: number;
  readonly header: (name: string) => string | undefined;
  readonly text: string;
}

/** Fetches JSON, and follows the redirects by which one registry hands over to another. Links are never followed. */
export function fetchRdap(services: Services, start: URL, options: RdapOptions): Promise<RdapDocument> {
  return withTimeLimit(TIMEOUT_MS, options.signal, async (signal) => {
    let url = start;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const answer = await getUnlessPaused(services, url, { ...options, signal });
      if (!REDIRECT_STATUSES.includes(answer.status)) return { server: url.host, json: jsonOf(url, answer) };
      url = redirectOf(services, url, answer.header('location') ?? '');
    }
    throw failure(start, `still redirects after ${MAX_REDIRECTS} redirects`);
  });
}

function failure({ host }: URL, what: string): NetdeskError {
  return new NetdeskError('failed', `The RDAP server ${host} ${what}.`);
}

function jsonOf(url: URL, { status, text }: RawAnswer): unknown {
  if (status === 404) return undefined;
  if (status !== 200) throw failure(url, `answered with the status ${status}`);
  try {
    return JSON.parse(text);
  } catch {
    throw failure(url, 'sent something that is not JSON');
  }
}

function redirectOf({ settings }: Services, from: URL, location: string): URL {
  const to = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (to?.protocol !== 'https:' && to?.protocol !== from.protocol) {
    throw failure(from, `redirects to ${quote(location)}, which is not an https:// URL`);
  }
  // A proxy resolves the name itself, so the policy cannot check its address.
  const { isIcann, isIp } = parse(to.hostname);
  if (to.host !== from.host && !isIcann && !isIp && proxyFor(to, settings)) {
    throw failure(from, `redirects to ${quote(to.host)}, which is not a public name`);
  }
  return to;
}

/** The pause is in the store, so that all replicas respect a 429 that one of them got. */
async function getUnlessPaused(services: Services, url: URL, options: RdapOptions): Promise<RawAnswer> {
  const store = services.use(storeOf);
  const key = `cache:rdap-pause:v1:${url.origin}`;
  let waitMs = Number((await store.get(key)) ?? 0) - Date.now();
  if (!(waitMs > 0)) {
    const answer = await get(services, url, options);
    if (answer.status !== 429) return answer;
    waitMs = pauseSecondsOf(answer.header('retry-after')) * 1000;
    await store.set(key, String(Date.now() + waitMs), waitMs);
  }
  const wait = formatDuration(Math.ceil(waitMs / 1000));
  throw new NetdeskError(
    'rate-limited',
    `The RDAP server ${url.host} has had too many requests (429). Ask again in ${wait}.`,
  );
}

/** Retry-After holds seconds or a date. */
function pauseSecondsOf(retryAfter = ''): number {
  const seconds = retryAfter.includes(':')
    ? (Date.parse(retryAfter) - Date.now()) / 1000
    : Number.parseInt(retryAfter, 10);
  return Number.isNaN(seconds) ? PAUSE_SECONDS.usual : Math.min(Math.max(1, Math.ceil(seconds)), PAUSE_SECONDS.max);
}

async function get(services: Services, url: URL, { policy, ownOrigins, signal }: RdapOptions): Promise<RawAnswer> {
  let direct: Agent | undefined;
  try {
    const target = parseTarget(url.host);
    const isProxied = proxyFor(url, services.settings) !== undefined;
    if (target.ip || !isProxied) {
      const checked = { policy: ownOrigins.includes(url.origin) ? ANY_ADDRESS : policy, signal };
      const { ips } = await findDestination(services, target, checked);
      if (!isProxied) direct = new Agent({ connect: { lookup: lookupGiving(ips) }, autoSelectFamily: true });
    }
    const dispatcher = direct ?? services.use(proxyRouterOf);
    // undici heeds the signal only once it is connected, and a proxy may never open its tunnel.
    const response = await unlessAborted(request(url, { dispatcher, headers: HEADERS, signal }), signal, () =>
      failure(url, 'could not be asked: no answer in time'),
    );
    return await readAnswer(url, response);
  } catch (error) {
    if (error instanceof WebError) throw failure(url, `cannot be found. ${error.message.slice(0, -1)}`);
    throw error instanceof NetdeskError ? error : failure(url, `could not be asked: ${connectionProblemOf(error)}`);
  } finally {
    await direct?.destroy();
  }
}

/** Keeps the connection to the addresses that passed the policy. */
function lookupGiving(ips: readonly Ip[]): LookupFunction {
  const addresses = ips.map((ip) => ({ address: formatIp(ip), family: ip.version }));
  return (_name, _options, callback) => process.nextTick(callback, null, addresses);
}

async function readAnswer(url: URL, { statusCode, headers, body }: Dispatcher.ResponseData): Promise<RawAnswer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  if (statusCode !== 200) body.on('error', () => {}).destroy();
  else {
    for await (const chunk of body) {
      bytes += chunk.length;
      if (bytes > MAX_ANSWER_BYTES) throw failure(url, `sent more than ${formatMegabytes(MAX_ANSWER_BYTES)}`);
      chunks.push(chunk);
    }
  }
  const text = new TextDecoder().decode(Buffer.concat(chunks));
  return { status: statusCode, header: (name) => [headers[name]].flat()[0], text };
}
