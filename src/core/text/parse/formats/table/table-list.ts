import type { TableLayout } from './layout.js';

export const MAX_TABLES = 1000;

/** All the rows under one header, wherever it is repeated. */
export interface FoundTable {
  /** Counted from 1. */
  readonly number: number;
  readonly names: readonly string[];
  rows: number;
}

export class TableList {
  private readonly byHeader = new Map<string, FoundTable>();

  get tables(): FoundTable[] {
    return [...this.byHeader.values()];
  }

  /** The table with this header, which is added if it is new. `undefined` once there are too many. */
  tableOf({ names }: TableLayout): FoundTable | undefined {
    // Free text after the last name may be there under one copy of a header and not under another.
    const key = names.join('\n').trimEnd();
    const { byHeader } = this;
    if (!byHeader.has(key) && byHeader.size < MAX_TABLES) {
      byHeader.set(key, { number: byHeader.size + 1, names, rows: 0 });
    }
    return byHeader.get(key);
  }
}
