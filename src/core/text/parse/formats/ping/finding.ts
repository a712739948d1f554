import { sparkline } from '../../../../charts.js';
import { facts, note, table } from '../../../../table/parts.js';
import { formatCount, plural } from '../../../../words.js';
import { formatRoundedTime, round } from '../../common/numbers.js';
import type { Finding } from '../../format.js';
import { type PingSummary, type Run, replyCounts } from './run.js';

const MAX_LISTED_RUNS = 100;
const COLUMNS = ['seq', 'from', 'ttl', 'timeMs'];

export function describeRun(run: Run): Finding {
  const summary = run.summary();
  const { target, address, minMs, maxMs, duplicates, errors } = summary;
  const series = run.series();
  return {
    title: headline(summary),
    summary,
    columns: duplicates > 0 ? [...COLUMNS, 'duplicate'] : COLUMNS,
    parts: [
      facts({
        Target: target ?? 'not shown',
        Address: address !== target && address,
        Times: series.length > 1 && sparkline(series),
        Range:
          minMs !== null &&
          maxMs !== null &&
          minMs < maxMs &&
          `${formatRoundedTime(minMs)} to ${formatRoundedTime(maxMs)}`,
        Duplicates: duplicates > 0 && formatCount(duplicates),
        Errors: errors > 0 && `${formatCount(errors)} (${run.firstNotice})`,
      }),
      errors > 0 &&
        Boolean(run.counts?.isWindows) &&
        note('Windows counts an error notice as received. It is not a reply.'),
    ],
  };
}

/** Several runs in one text: their totals, and the first ones by themselves. */
export class Runs {
  count = 0;
  private total: PingSummary | undefined;
  private readonly listed: PingSummary[] = [];

  add(summary: PingSummary): void {
    this.total = this.total ? combine(this.total, summary) : summary;
    if (this.count++ < MAX_LISTED_RUNS) this.listed.push(summary);
  }

  /** `last` is the run that was still open. */
  describe(last: PingSummary): Finding {
    const total = this.total ? combine(this.total, last) : last;
    this.add(last);
    return {
      title: `${plural(this.count, 'ping')}: ${headline(total)}`,
      summary: { ...total, runs: this.listed },
      columns: COLUMNS,
      parts: [
        table(this.listed, ['target', 'sent', { field: 'received', label: 'got' }, 'avgMs'], { aside: true }),
        this.count > MAX_LISTED_RUNS && note(`Only the first ${MAX_LISTED_RUNS} pings are listed by themselves.`),
      ],
    };
  }
}

function headline({ sent, received, lossPercent, avgMs }: PingSummary): string {
  if (lossPercent === null) return 'No replies are shown';
  const loss = lossPercent === 0 ? 'no loss' : `${lossPercent}% loss`;
  const average = avgMs === null ? '' : `, ${formatRoundedTime(avgMs)} on average`;
  return `${formatCount(received)} of ${plural(sent, 'reply', 'replies')}, ${loss}${average}`;
}

function combine(a: PingSummary, b: PingSummary): PingSummary {
  const either = (x: number | null, y: number | null, both: (x: number, y: number) => number): number | null =>
    x === null || y === null ? (x ?? y) : both(x, y);
  const [received, errors] = [a.received + b.received, a.errors + b.errors];
  return {
    target: a.target === b.target ? a.target : null,
    address: a.address === b.address ? a.address : null,
    ...replyCounts(a.sent + b.sent, received, errors),
    minMs: either(a.minMs, b.minMs, Math.min),
    avgMs: either(a.avgMs, b.avgMs, (x, y) => round((x * a.received + y * b.received) / (received || 1))),
    maxMs: either(a.maxMs, b.maxMs, Math.max),
    duplicates: a.duplicates + b.duplicates,
    errors,
  };
}
