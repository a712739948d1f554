import { sparkline } from '../../../charts.js';
import { facts } from '../../../table/parts.js';
import { plural } from '../../../words.js';
import { bracketedTarget, canonicalHostName, canonicalIp, findIp } from '../common/addresses.js';
import { formatRoundedTime } from '../common/numbers.js';
import { PendingLines } from '../common/pending-lines.js';
import { isPrompt } from '../common/prompt.js';
import { type Finding, type Format, type FormatReader, fitIfCertain, type RowSink } from '../format.js';
import { mergeProbes, type Probes, readUnixProbes, readWindowsProbes } from './traceroute/probes.js';

export const traceroute: Format = {
  name: 'traceroute',
  maxLineLength: 2000,
  fit: fitIfCertain,
  open: (sink) => new TracerouteReader(sink),
};

//  3  192.0.2.1  0.4 ms  0.4 ms  0.5 ms
const HOP = /^\s*(?<number>\d{1,3}):?\s+(?<rest>\S.*)$/;
// traceroute to example.com (192.0.2.1), 30 hops max, 60 byte packets
const UNIX_HEADER =
  /^\s*(?:traceroute6? \S+|Tracing the route to) (?<name>[^\s(),]+)(?: {1,2}\((?<address>[^)]+)\))?(?:,| from | on | \d|$)/;
/** Lines between the hops that say nothing about them. */
const WARNING =
  /^traceroute6?: (?:Warning|Multiple)|^\s+MPLS Label|^Type escape seq|^VRF info|^ ?1\?: \[LOCALHOST\]|^\s+Resume: pmtu/;
// over a maximum of 30 hops:
const HOP_LIMIT = /^\D{1,40}\d{1,3}(?:\D{1,25}[:：]|\D{1,8})$/;
// Trace complete.
const CLOSING_SENTENCE = /^[^\d,]{4,40}[.。]$/;
// Chat clients turn a host name into a link: http://example.com, or <http://example.com|example.com>
const LINKED_NAME = /<https?:\/\/(?<bracketed>[\w.-]+)\/?(?:\|[\w.-]+)?>|\bhttps?:\/\/(?<plain>[\w.-]+)\/?/g;
const MAX_ROUTERS = 100;

/** The last trace of the text, as far as it is read. */
interface Trace {
  target: string | null;
  address: string | null;
  hop: number;
  lastAnswer?: { hop: number; routers: readonly Probes[] };
  readonly bestTimes: (number | null)[];
}

function newTrace(target: string | null = null, address: string | null = null): Trace {
  return { target, address, hop: 0, bestTimes: [] };
}

class TracerouteReader implements FormatReader {
  readonly fields = ['hop', 'address', 'name', 'timesMs', 'lost', 'notice'];
  private trace = newTrace();
  private traces = 0;
  private open: Probes[] = [];
  private evidence = 0;
  private hasLoss = false;
  private awaitsClosingSentence = false;
  /** Windows' header is a line or two in the display language, known only by the first hop that follows. */
  private readonly header: PendingLines;

  constructor(private readonly sink: RowSink) {
    this.header = new PendingLines(sink, 2);
  }

  read(written: string, number: number): boolean {
    const text = written.replace(LINKED_NAME, '$<bracketed>$<plain>');
    if (isPrompt(text)) return false;
    if (WARNING.test(text) || this.readHop(text.replace(/ *\^C$/, ''))) return true;
    const { name, address } = UNIX_HEADER.exec(text)?.groups ?? {};
    if (name) {
      this.header.reject();
      this.begin(canonicalIp(name) ?? canonicalHostName(name), canonicalIp(address ?? name) ?? null);
      this.evidence++;
      return true;
    }
    if (this.awaitsClosingSentence && CLOSING_SENTENCE.test(text)) {
      this.awaitsClosingSentence = false;
      return true;
    }
    const isHeaderLike = !HOP.test(text) && (HOP_LIMIT.test(text) || findIp(text) !== undefined);
    return isHeaderLike && this.header.add(written, number);
  }

  finish(): Finding {
    this.closeHop();
    this.header.reject();
    const { target, address, hop, lastAnswer, bestTimes } = this.trace;
    const arrival = lastAnswer?.routers.find((router) => router.address === address && !router.notice);
    const reached = address === null || hop === 0 ? null : arrival !== undefined;
    const title = describe(this.trace, arrival);
    return {
      title: this.traces > 1 ? `${plural(this.traces, 'trace')}. The last: ${title}` : title,
      summary: { target, address, hops: hop, reached, traces: this.traces },
      columns: ['hop', 'address', 'timesMs', ...(this.hasLoss ? ['lost'] : []), 'notice', 'name'],
      parts: [bestTimes.length > 1 && lastAnswer !== undefined && facts({ Times: sparkline(bestTimes) })],
      isCertain: this.evidence >= 2,
    };
  }

  private readHop(text: string): boolean {
    const { number: written, rest = '' } = HOP.exec(text)?.groups ?? {};
    const hop = Number(written);
    const windows = hop > 0 && hop < 256 ? readWindowsProbes(rest) : undefined;
    // The BSDs give each further router of a hop a line without a number.
    const continues = !written && this.open.length > 0 && this.open.length < MAX_ROUTERS;
    const probes = windows ?? (continues || (hop > 0 && hop < 256) ? readUnixProbes(written ? rest : text) : undefined);
    if (!probes) return false;
    if (written && (hop !== this.trace.hop || this.open.length >= MAX_ROUTERS))
      this.startHop(hop, windows !== undefined);
    this.open.push(...probes);
    this.awaitsClosingSentence = windows !== undefined;
    this.evidence += Math.max(...probes.map(evidenceOf));
    return true;
  }

  private startHop(hop: number, isWindows: boolean): void {
    this.closeHop();
    const isNew = hop <= this.trace.hop || this.traces === 0;
    if (!isNew || !isWindows || hop > 1) this.header.reject();
    const found = this.header.accept().map(findIp).findLast(Boolean);
    if (isNew) this.begin(found ? bracketedTarget(found) : null, found?.address ?? null);
    this.trace.hop = hop;
  }

  private begin(target: string | null, address: string | null): void {
    this.closeHop();
    this.trace = newTrace(target, address);
    this.traces++;
  }

  private closeHop(): void {
    if (this.open.length === 0) return;
    const { trace } = this;
    const routers = mergeProbes(this.open.splice(0));
    const times = routers.flatMap(({ timesMs }) => timesMs);
    for (const router of routers) this.sink.row({ hop: trace.hop, ...router });
    this.hasLoss ||= routers.some(({ lost }) => lost > 0);
    trace.bestTimes.push(times.length > 0 ? Math.min(...times) : null);
    if (routers.some(({ address, name }) => address ?? name)) trace.lastAnswer = { hop: trace.hop, routers };
  }
}

/** "1 apple 5 ms" could be any list. An address with several times could not. */
function evidenceOf({ address, timesMs, lost }: Probes): number {
  return address ? Math.min(2, Math.max(1, timesMs.length)) : Number(lost > 1);
}

function describe({ target, hop, lastAnswer }: Trace, arrival: Probes | undefined): string {
  const towards = target ? ` towards ${target}` : '';
  const router = arrival ?? lastAnswer?.routers[0];
  if (!lastAnswer || !router) return `No answer in ${plural(hop, 'hop')}${towards}`;
  const time = router.timesMs.length > 0 ? `, ${formatRoundedTime(Math.min(...router.timesMs))}` : '';
  if (arrival) return `Reached ${target} in ${plural(lastAnswer.hop, 'hop')}${time}`;
  const ending = router.notice ? ` (${router.notice})` : time;
  return `The last answer${towards} is from hop ${lastAnswer.hop}, ${router.address ?? router.name}${ending}`;
}
