import { type Instant, instantsOf } from '../../common/instants.js';
import type { TimeStamp } from '../../common/time-stamps.js';

export interface Counts {
  entries: number;
  warnings: number;
  errors: number;
}

interface Moment {
  readonly ms: number;
  /** As it was written. */
  readonly text: string;
}

const MAX_BUCKETS = 2048;

/** When the entries came, in bounded memory: once there are too many buckets, each covers twice the time. */
export class LogTimeline {
  entries = 0;
  first: Moment = { ms: Number.POSITIVE_INFINITY, text: '' };
  last: Moment = { ms: Number.NEGATIVE_INFINITY, text: '' };
  private buckets = new Map<number, Counts>();
  private bucketMs = 100;
  private previousMs: number | undefined;

  get spanMs(): number {
    return this.last.ms - this.first.ms;
  }

  add({ ms: written, periodMs }: Instant, text: string, kind: keyof Counts): void {
    // With no year or no date, the nearest reading is the right one: 00:00:01 comes after 23:59:59.
    const periods = periodMs ? Math.round(((this.previousMs ?? written) - written) / periodMs) : 0;
    const ms = written + periods * (periodMs ?? 0);
    this.previousMs = ms;
    this.entries++;
    if (ms < this.first.ms) this.first = { ms, text };
    if (ms >= this.last.ms) this.last = { ms, text };
    const counts = this.bucketAt(Math.floor(ms / this.bucketMs));
    counts.entries++;
    if (kind !== 'entries') counts[kind]++;
    while (this.buckets.size > MAX_BUCKETS) this.widen();
  }

  /** The counts in equal parts of the time from the first entry to the last. */
  columns(count: number): Counts[] {
    const columns = Array.from({ length: count }, noCounts);
    for (const [index, counts] of this.buckets) {
      const share = Math.max(0, index * this.bucketMs - this.first.ms) / (this.spanMs || 1);
      addCounts(columns[Math.min(count - 1, Math.floor(share * count))] ?? noCounts(), counts);
    }
    return columns;
  }

  private bucketAt(index: number): Counts {
    let counts = this.buckets.get(index);
    if (!counts) {
      counts = noCounts();
      this.buckets.set(index, counts);
    }
    return counts;
  }

  private widen(): void {
    const narrow = this.buckets;
    this.buckets = new Map();
    this.bucketMs *= 2;
    for (const [index, counts] of narrow) addCounts(this.bucketAt(Math.floor(index / 2)), counts);
  }
}

/** A timeline for each scale of time. `03/04/25` is counted in each order until the end shows which one is right. */
export class Timelines {
  private readonly byScale = new Map<string, LogTimeline>();
  private previous = { text: '', instants: [] as Instant[] };

  add(stamp: TimeStamp, kind: keyof Counts): void {
    if (stamp.text !== this.previous.text) this.previous = { text: stamp.text, instants: instantsOf(stamp) };
    for (const instant of this.previous.instants) {
      const timeline = this.byScale.get(instant.scale) ?? new LogTimeline();
      this.byScale.set(instant.scale, timeline);
      timeline.add(instant, stamp.text, kind);
    }
  }

  /** The one with the most entries, and of those the shortest. */
  best(): LogTimeline | undefined {
    return [...this.byScale.values()].sort((a, b) => b.entries - a.entries || a.spanMs - b.spanMs)[0];
  }
}

function noCounts(): Counts {
  return { entries: 0, warnings: 0, errors: 0 };
}

function addCounts(sum: Counts, { entries, warnings, errors }: Counts): void {
  sum.entries += entries;
  sum.warnings += warnings;
  sum.errors += errors;
}
