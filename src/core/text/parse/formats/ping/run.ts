import { round } from '../../common/numbers.js';
import type { EchoLine, PingLine, Times } from './types.js';

const SEQ_RANGE = 65_536;
const MAX_CHARTED = 100_000;

export type PingSummary = {
  target: string | null;
  address: string | null;
  up: boolean | null;
  sent: number;
  received: number;
  lossPercent: number | null;
  minMs: number | null;
  avgMs: number | null;
  maxMs: number | null;
  duplicates: number;
  errors: number;
};

/** One run of ping. What its own summary says wins over what the lines add up to, since lines may be cut off. */
export class Run {
  target: string | null = null;
  address: string | null = null;
  firstNotice: string | undefined;
  counts: Extract<PingLine, { kind: 'counts' }> | undefined;
  times: Times | undefined;
  /** The time of each answered request, by its number. */
  private readonly answered = new Map<number, number | null>();
  private readonly measured = { count: 0, sum: 0, min: Number.POSITIVE_INFINITY, max: 0 };
  private source: string | null | undefined;
  private first = Number.POSITIVE_INFINITY;
  private last = Number.NEGATIVE_INFINITY;
  private duplicates = 0;
  private errors = 0;

  get hasRequests(): boolean {
    return this.first <= this.last;
  }

  /** A header shows that nothing was cut off above the first line, so earlier numbers were lost. */
  begin(firstSeq: number | undefined): void {
    if (firstSeq !== undefined) this.first = firstSeq;
  }

  /** Whether it is a duplicate. */
  addEcho({ seq, from, timeMs }: EchoLine): boolean {
    const position = this.place(seq ?? undefined);
    const isDuplicate = this.answered.has(position);
    if (isDuplicate) this.duplicates++;
    else this.answered.set(position, timeMs);
    this.source = this.source === undefined || this.source === from ? from : null;
    if (timeMs !== null) {
      const { measured } = this;
      measured.count++;
      measured.sum += timeMs;
      measured.min = Math.min(measured.min, timeMs);
      measured.max = Math.max(measured.max, timeMs);
    }
    return isDuplicate;
  }

  addLoss(seq?: number): void {
    this.place(seq);
  }

  addNotice(notice: string): void {
    this.errors++;
    this.firstNotice ??= notice;
  }

  summary(): PingSummary {
    const { counts, measured, duplicates, errors } = this;
    const sent = counts?.sent ?? (this.hasRequests ? this.last - this.first + 1 : 0);
    const received = Math.max(this.answered.size, this.reportedReplies());
    const { count, sum, min, max } = measured;
    const times = this.times ?? (count > 0 ? { minMs: min, avgMs: round(sum / count), maxMs: max } : undefined);
    const address = this.address ?? this.source ?? null;
    return {
      target: this.target ?? address,
      address,
      ...replyCounts(Math.max(sent, received), received, errors),
      minMs: times?.minMs ?? null,
      avgMs: times?.avgMs ?? null,
      maxMs: times?.maxMs ?? null,
      duplicates,
      errors,
    };
  }

  /** A time for each request in order, and `null` for each lost one. */
  series(): (number | null)[] {
    const length = this.last - this.first + 1;
    if (this.measured.count === 0 || length > MAX_CHARTED) return [];
    return Array.from({ length }, (_, index) => this.answered.get(this.first + index) ?? null);
  }

  /** Windows counts a router's notice as received, also one that was cut off. It gives times only for true replies. */
  private reportedReplies(): number {
    const { counts, errors, times, answered } = this;
    if (!counts?.isWindows) return counts?.received ?? 0;
    const sawAll = this.hasRequests && this.last >= counts.sent;
    return sawAll || (errors > 0 && !times) ? answered.size : counts.received - errors;
  }

  /** Windows numbers nothing, so its lines are counted. Elsewhere the numbers start again after 65,535. */
  private place(seq: number | undefined): number {
    const laps = seq !== undefined && this.last > SEQ_RANGE / 2 ? Math.round((this.last - seq) / SEQ_RANGE) : 0;
    const position = seq === undefined ? Math.max(this.last, 0) + 1 : seq + laps * SEQ_RANGE;
    this.first = Math.min(this.first, position);
    this.last = Math.max(this.last, position);
    return position;
  }
}

export function replyCounts(
  sent: number,
  received: number,
  errors: number,
): Pick<PingSummary, 'up' | 'sent' | 'received' | 'lossPercent'> {
  return {
    up: sent + errors === 0 ? null : received > 0,
    sent,
    received,
    lossPercent: sent === 0 ? null : round((100 * (sent - received)) / sent, 2),
  };
}
