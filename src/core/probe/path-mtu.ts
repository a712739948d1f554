import type { Ip } from '../address/ip.js';
import type { Services } from '../services.js';
import type { FragmentMode } from './icmp/abi.js';
import { type Outcome, TOO_BIG } from './outcome.js';
import { pause } from './pacer.js';
import { sendProbe } from './prober.js';

/** The IP and ICMP headers of an echo request. */
export const ECHO_HEADER_BYTES = { 4: 28, 6: 48 } as const;
const LARGEST_PACKET = 65_535;
const TRY_GAP_MS = 30;
/** After this many, notices are no longer followed: a router that lowers its MTU a byte at a time would never end. */
const MAX_NOTICES = 8;

export interface MtuOptions {
  /** How many probes of one size must go unanswered before it counts as too big. */
  readonly tries: number;
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

export type PathMtu = {
  mtu: number;
  /** What stops a larger packet: the bot's own interface, a router that says so, or something that drops it silently. */
  limit: 'interface' | 'router' | 'silence';
  router: string | null;
  /** Set where the bot's machine keeps to a lower MTU for this host, from its route or from an earlier notice. */
  localMtu: number | null;
};

/**
 * Finds the largest packet that is answered without fragments. It tries the MTU that each notice gives, and where no
 * notice comes, halves the range. Gives nothing if no size was answered, or if it was stopped.
 */
export async function findPathMtu(services: Services, ip: Ip, options: MtuOptions): Promise<PathMtu | undefined> {
  const tooSmall = ECHO_HEADER_BYTES[ip.version] - 1;
  let [answered, atMost, next] = [tooSmall, LARGEST_PACKET, LARGEST_PACKET];
  let cause: Pick<PathMtu, 'limit' | 'router'> = { limit: 'interface', router: null };
  let notices = 0;
  while (answered < atMost) {
    const size = next;
    const outcome = await trySize(services, ip, size, 'measuring', options);
    if (outcome.kind === 'stopped' || outcome.kind === 'unsent') return undefined;
    const notice = outcome.kind === 'notice' ? outcome : undefined;
    if (notice && notice.reason !== TOO_BIG) return undefined;
    const offered = notice?.mtu && notice.mtu >= answered && notice.mtu < size && notices++ < MAX_NOTICES && notice.mtu;
    if (outcome.kind === 'reply') answered = size;
    else {
      atMost = offered || size - 1;
      cause = { limit: notice ? (notice.from ? 'router' : 'interface') : 'silence', router: notice?.from ?? null };
    }
    next = offered || Math.ceil((answered + atMost) / 2);
  }
  if (answered === tooSmall) return undefined;
  const usual = await trySize(services, ip, answered, 'forbidden', { ...options, tries: 1 });
  return { mtu: answered, ...cause, localMtu: (usual.kind === 'notice' && !usual.from && usual.mtu) || null };
}

/** The first answer to any of the tries, or a timeout once all of them have gone unanswered. */
async function trySize(
  services: Services,
  ip: Ip,
  packetBytes: number,
  fragments: FragmentMode,
  { tries, timeoutMs, ...options }: MtuOptions,
): Promise<Outcome> {
  const finished = new AbortController();
  const signal = AbortSignal.any([options.signal, finished.signal]);
  const size = packetBytes - ECHO_HEADER_BYTES[ip.version];
  let answer: Outcome | undefined;
  const record = (outcome: Outcome): void => {
    if (outcome.kind === 'timeout') return;
    answer ??= outcome;
    finished.abort();
  };
  const pending: Promise<void>[] = [];
  do {
    const { outcome } = await sendProbe(services, { ip, size, fragments, timeoutMs }, signal);
    pending.push(outcome.then(record));
    await pause(TRY_GAP_MS, signal);
  } while (pending.length < tries && !signal.aborted);
  await Promise.all(pending);
  return answer ?? { kind: options.signal.aborted ? 'stopped' : 'timeout' };
}
