import type { Heading } from './headings.js';
import { type CellKind, cellKindOf, type WordSpan } from './words.js';

/** A column, and what its values were like in the rows that it was found from. */
export class TableColumn {
  private readonly kinds = new Map<CellKind, number>();
  private readonly starts = new Set<number>();
  private readonly ends = new Set<number>();
  private readonly rowCount: number;
  private readonly filled: number;
  readonly hasSpaces: boolean;

  /** `cells` has an entry for each row. With none, nothing is known of the values yet. */
  constructor(
    readonly heading: Heading,
    cells: readonly (WordSpan | undefined)[] = [],
  ) {
    const values = cells.filter((cell) => cell !== undefined);
    for (const { text } of values) this.kinds.set(cellKindOf(text), this.count(cellKindOf(text)) + 1);
    this.rowCount = cells.length;
    this.filled = values.length;
    this.hasSpaces = cells.length === 0 || values.some(({ text }) => text.includes(' '));
    this.starts = commonValues(values.map(({ start }) => start)).add(heading.start);
    this.ends = commonValues(values.map(({ end }) => end)).add(heading.end);
  }

  get isAlwaysFilled(): boolean {
    return this.rowCount > 0 && this.filled === this.rowCount;
  }

  get isMostlyFilled(): boolean {
    return this.filled > this.rowCount * 0.6;
  }

  /** Whether nearly all the values have digits, which a name or a sentence has not. */
  get holdsFigures(): boolean {
    const figures = this.count('number') + this.count('address') + this.count('mixed');
    return figures > 0 && figures >= this.count('word') * 4;
  }

  /** Whether a value of this kind would be the first one. */
  isNewKind(kind: CellKind): boolean {
    return this.filled > 0 && kind !== 'placeholder' && this.count(kind) === 0;
  }

  /** Whether text at this place begins or ends where the name or most values do, or stands over the column's dashes. */
  isAligned(start: number, end: number): boolean {
    const { underline } = this.heading;
    if (underline && start >= underline.start && end <= underline.end) return true;
    return this.hasEdgeAt(start, end);
  }

  hasEdgeAt(start: number, end: number): boolean {
    return this.starts.has(start) || this.ends.has(end);
  }

  private count(kind: CellKind): number {
    return this.kinds.get(kind) ?? 0;
  }
}

/** Those that at least half of the items have, and more than one. */
function commonValues(items: readonly number[]): Set<number> {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return new Set(items.filter((item) => (counts.get(item) ?? 0) >= Math.max(2, items.length / 2)));
}
