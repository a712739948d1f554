import type { LineKind, TableLine } from './lines.js';
import { MAX_PREAMBLE_LINES } from './outside-lines.js';

/** Lines that usually stand around a table count less against it. */
const WEIGHTS: Partial<Record<LineKind, number>> = { legend: 0, prompt: 0, label: 0.8 };
const PREAMBLE_WEIGHT = 0.35;
const DETAIL_WEIGHT = 0.3;

/** How much of a text its tables are. */
export class Coverage {
  private inTables = 0;
  private outside = 0;

  /** Those of a header or of a row. */
  addTableLines(count: number): void {
    if (this.inTables === 0 && this.outside <= MAX_PREAMBLE_LINES) this.outside *= PREAMBLE_WEIGHT;
    this.inTables += count;
  }

  /** Many details below each row make a report, and no table. */
  addDetailLines(count: number): void {
    this.outside += count * DETAIL_WEIGHT;
  }

  addOtherLine(line: TableLine): void {
    this.outside += WEIGHTS[line.kind] ?? 1;
  }

  /** From 0 to 1. */
  get share(): number {
    return this.inTables / Math.max(1, this.inTables + this.outside);
  }
}
