import { detach } from '../../../../table/table.js';
import { shorten } from '../../../../words.js';
import { findIps } from '../../common/addresses.js';
import type { TimeStamp } from '../../common/time-stamps.js';
import { TopValues } from '../../common/top-values.js';
import type { Level } from './levels.js';
import type { Pattern } from './patterns.js';
import { Timelines } from './timeline.js';

export type LogRow = {
  line: number;
  time: string | null;
  host: string | null;
  program: string | null;
  pid: number | null;
  level: Level | null;
  message: string;
  pattern: number | null;
  isError: boolean;
  /** The entry's further lines, such as a stack trace. */
  detail: string | null;
};

/** A row, and what is known of its entry besides. */
export interface WholeEntry {
  readonly row: LogRow;
  readonly stamp: TimeStamp | undefined;
  /** The last exception that its trace names, which is the cause of the others. */
  exception?: string;
  pattern?: Pattern;
}

export interface PatternTotal {
  readonly id: number;
  readonly pattern: Pattern;
  readonly firstLine: number;
  /** The first message, or the first error among them. */
  example: string;
  exception?: string;
  /** `null` if there are several. */
  program: string | null;
  count: number;
  errors: number;
}

const MAX_EXAMPLE_LENGTH = 300;
const MAX_SEARCHED_LENGTH = 2000;

/** What a log comes to: its levels, its patterns, when its entries came, and the addresses in its errors. */
export class LogTotals {
  entries = 0;
  untimed = 0;
  /** Entries that are not marked as errors, but whose words or whose trace tell of a failure. */
  failures = 0;
  /** Entries that came after the limit on patterns was reached, and fit none of them. */
  ungrouped = 0;
  readonly levels: Partial<Record<Level, number>> = {};
  readonly patterns: PatternTotal[] = [];
  readonly timelines = new Timelines();
  readonly errorAddresses = new TopValues('address');
  private readonly idByTemplate = new Map<string, number>();

  /** Counts the entry, and gives its row the id of its pattern. */
  add(entry: WholeEntry): void {
    const { row, stamp, pattern } = entry;
    const { level, isError } = row;
    this.entries++;
    if (level) this.levels[level] = (this.levels[level] ?? 0) + 1;
    if (isError && level !== 'error' && level !== 'critical') this.failures++;
    if (stamp) this.timelines.add(stamp, isError ? 'errors' : level === 'warning' ? 'warnings' : 'entries');
    else this.untimed++;
    if (isError) this.addAddresses(`${row.message.slice(0, MAX_SEARCHED_LENGTH)} ${entry.exception ?? ''}`);
    if (pattern) row.pattern = this.addToPattern(pattern.current, entry);
    else this.ungrouped++;
  }

  private addAddresses(text: string): void {
    for (const address of new Set(findIps(text))) this.errorAddresses.add(address);
  }

  /** Two patterns can come to the same template, once a word beside a value has turned out to be one too. */
  private idFor(template: string): number {
    const id = this.idByTemplate.get(template) ?? this.patterns.length + 1;
    this.idByTemplate.set(template, id);
    return id;
  }

  private addToPattern(pattern: Pattern, { row, exception }: WholeEntry): number {
    pattern.id ??= this.idFor(`${pattern.level} ${pattern.template}`);
    const total = this.patterns[pattern.id - 1] ?? {
      id: pattern.id,
      pattern,
      firstLine: row.line,
      example: '',
      program: detach(row.program),
      count: 0,
      errors: 0,
    };
    this.patterns[pattern.id - 1] = total;
    if (total.count === 0 || (row.isError && total.errors === 0)) {
      total.example = detach(shorten(row.message, MAX_EXAMPLE_LENGTH));
      total.exception = exception && detach(shorten(exception, MAX_EXAMPLE_LENGTH));
    }
    total.count++;
    if (row.isError) total.errors++;
    if (row.program !== total.program) total.program = null;
    return total.id;
  }
}
