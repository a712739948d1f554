import { button, note, type Part, type Reply, table } from '../../core/bot/reply.js';
import type { Origin } from '../../core/lookup/asn.js';
import type { Hop, Path } from '../../core/probe/trace.js';
import { listOf } from '../../core/words.js';
import type { ReverseNames } from './names.js';
import { lossSentences, traceStateOf, translationSentence, verdictOf } from './trace-findings.js';
import { formatMsDigits, searchListNote, stoppedFailure, stoppedNote, withAddress } from './words.js';

/** Up to this many rounds, each probe's time is shown. More are shown as loss and statistics. */
export const QUICK_ROUNDS = 3;
const LOSS_ROUNDS = 10;

const FIELDS = 'hop address name timesMs lost notice sent lossPercent minMs avgMs maxMs asn org'.split(' ');

export interface HopOrigins {
  readonly byAddress: ReadonlyMap<string, Origin>;
  readonly problem?: string;
}

export interface Traced extends Path {
  readonly target: string;
  /** The host as a command line takes it, with its final dot or zone. */
  readonly written: string;
  /** The name that was resolved, which may have a search domain added. */
  readonly name: string | null;
  readonly address: string;
  readonly port?: number;
  readonly maxHops: number;
  readonly rounds: number;
  readonly names: ReverseNames;
  readonly origins: HopOrigins;
}

type HopRow = Hop & { name: string | null; asn: number | null; org: string | null };

export function tracedReply(traced: Traced, signal: AbortSignal): Reply {
  const { target, name, address, port, reached, maxHops, rounds, names, origins, unsent } = traced;
  const hops = traced.hops.map(({ hop, address: from, ...rest }): HopRow => {
    const origin = from ? origins.byAddress.get(from) : undefined;
    const hopName = (from && names.names.get(from)) ?? null;
    return { hop, address: from, name: hopName, ...rest, asn: origin?.asn ?? null, org: origin?.org ?? null };
  });
  const last = hops.at(-1);
  const isCutShort = signal.aborted && !reached;
  const endsInSilence = last && !last.address && !isCutShort;
  const networks = new Set(hops.flatMap(({ asn, org }) => (asn && org ? [`AS${asn} is ${org}`] : [])));
  const sentences = [
    searchListNote(target, name),
    traced.isPortClosed && `The host answers, but port ${port} is closed.`,
    endsInSilence && `Nothing answered from hop ${last.hop} to hop ${maxHops}.`,
    hops.slice(0, -1).some((hop) => !hop.address) && 'A silent hop before others that answer is not a fault.',
    ...(rounds > QUICK_ROUNDS ? lossSentences(traced) : []),
    translationSentence(traced),
    networks.size > 0 && `${listOf([...networks])}.`,
    unsent && `Some probes were not sent: ${unsent}.`,
    names.problem,
    origins.problem,
    stoppedNote(signal),
  ];
  const again = ['trace', traced.written, ...(name ? [address.includes(':') ? '-6' : '-4'] : [])];
  return {
    title: `${withAddress(target, address)} ${verdictOf(traced)}${port ? ` (TCP port ${port})` : ''}`,
    state: traceStateOf(traced),
    outcome: isCutShort ? 'failed' : reached ? undefined : 'negative',
    parts: [
      rounds > QUICK_ROUNDS ? statisticsTable(hops) : timesTable(hops),
      hopTable(hops),
      ...sentences.map((sentence) => (sentence ? note(sentence) : undefined)),
    ],
    buttons: [
      ...(endsInSilence && !port ? [button('Try TCP 443', ...again, '--port=443')] : []),
      ...(reached && rounds <= QUICK_ROUNDS
        ? [button('Measure loss', ...again, `--count=${LOSS_ROUNDS}`, ...(port ? [`--port=${port}`] : []))]
        : []),
    ],
    data: {
      target,
      name,
      address,
      method: port ? 'tcp' : 'icmp',
      port: port ?? null,
      reached,
      stopped: signal.aborted,
      hops,
      error: isCutShort ? stoppedFailure(signal) : undefined,
    },
  };
}

/** The rows as `--csv` and `--fields` see them. */
export function hopTable(hops: readonly HopRow[]): Part {
  return table(hops, FIELDS.slice(0, 4), { key: 'hops', hidden: true, fields: FIELDS });
}

function timesTable(hops: readonly HopRow[]): Part {
  const rows = hops.map(({ hop, address, timesMs, lost, asn, name }) => {
    const ms = address && [...timesMs.map(formatMsDigits), ...'*'.repeat(lost)].join(' ');
    return { hop, address: address ?? '*', ms, AS: asn, name };
  });
  return table(rows, ['hop', 'address', 'ms', 'AS', 'name'], { aside: true });
}

function statisticsTable(hops: readonly HopRow[]): Part {
  const digits = (ms: number | null): string | null => (ms === null ? null : formatMsDigits(ms));
  const rows = hops.map(({ hop, address, lossPercent, avgMs, maxMs, asn, name }) => {
    const loss = lossPercent === null ? null : `${Math.round(lossPercent)}%`;
    return { hop, address: address ?? '*', loss, 'avg ms': digits(avgMs), max: digits(maxMs), AS: asn, name };
  });
  return table(rows, ['hop', 'address', 'loss', 'avg ms', 'max', 'AS', 'name'], { aside: true });
}
