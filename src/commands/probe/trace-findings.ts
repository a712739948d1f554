import type { Hop, Path } from '../../core/probe/trace.js';
import { listOf, plural } from '../../core/words.js';
import { formatMsDigits } from './words.js';

/** Paths of unequal length can show one router at two hops, but not at three. */
const LOOP_REPEATS = 3;
/** Behind address translation every hop answers with the target's address, so that one must repeat far more often. */
const LOOP_REPEATS_OF_TARGET = 10;

type TracedPath = Path & { readonly address: string; readonly maxHops: number };

/** Finishes a sentence that begins with the target. */
export function verdictOf({ hops, reached, address, maxHops }: TracedPath): string {
  const heard = hops.filter((hop) => hop.address);
  const last = heard.at(-1);
  if (!last) return 'was not reached: no hop answered';
  const arrival = reached && heard.findLast((hop) => hop.address === address);
  if (arrival) {
    const loss = arrival.lossPercent ? `, ${arrival.lossPercent}% loss` : '';
    return `is ${plural(arrival.hop, 'hop')} away: ${formatMsDigits(Math.min(...arrival.timesMs))} ms${loss}`;
  }
  const blocked = heard.find(({ notice }) => notice);
  if (blocked) return `is unreachable: ${blocked.notice}, says ${blocked.address}`;
  if (isLoop(heard, address)) return `was not reached: the path loops at ${last.address}`;
  return last.hop === maxHops
    ? `was not reached in ${plural(maxHops, 'hop')}`
    : `was not reached: the last answer is from hop ${last.hop}, ${last.address}`;
}

export function traceStateOf({ hops, reached, address }: TracedPath): string {
  if (reached) return 'reached';
  const heard = hops.filter((hop) => hop.address);
  // Which router of a loop answers last is a matter of chance.
  if (isLoop(heard, address)) return 'looping';
  return heard.length > 0 ? `ending at ${heard.at(-1)?.address}` : 'silent';
}

function isLoop(heard: readonly Hop[], target: string): boolean {
  const last = heard.at(-1)?.address;
  return (
    heard.filter(({ address }) => address === last).length >= (last === target ? LOOP_REPEATS_OF_TARGET : LOOP_REPEATS)
  );
}

/** Explains routers that answer with the target's address. */
export function translationSentence({ hops, reached, address }: TracedPath): string | undefined {
  const asTarget = hops.filter((hop) => hop.address === address && !hop.notice);
  const [first, ...others] = reached ? asTarget.slice(0, -1) : asTarget;
  if (!first) return undefined;
  const which = others.length > 0 ? `Hops ${first.hop} to ${others.at(-1)?.hop} answer` : `Hop ${first.hop} answers`;
  return `${which} with the target's address, as routers behind address translation (DNAT) do.`;
}

/** Loss is real only if it goes on to the target. Many routers forward every packet, but answer only some. */
export function lossSentences({ hops, reached }: TracedPath): string[] {
  const heard = hops.filter((hop) => hop.address);
  const lastClean = heard.findLastIndex(({ lost }) => lost === 0);
  const harmless = [
    ...new Set(heard.slice(0, lastClean + 1).flatMap(({ hop, lost }) => (lost > 0 ? [String(hop)] : []))),
  ];
  const start: Hop | undefined = heard[lastClean + 1];
  const which = `${harmless.length > 1 ? 'hops' : 'hop'} ${listOf(harmless)}`;
  return [
    reached &&
      start &&
      (start.hop === heard.at(-1)?.hop
        ? 'Only the last hop shows loss: it is on the last link, at the host, or on the way back.'
        : `Loss shows at every hop that answers, from hop ${start.hop} (${start.address}) to the host.`),
    harmless.length > 0 &&
      `The loss at ${which} does not go on to later hops, so only answers were dropped, not traffic.`,
  ].filter((sentence) => typeof sentence === 'string');
}
