import { isSecretKey, MASK, maskSecrets } from '../../secrets/mask.js';
import { RowCollector } from '../../table/row-collector.js';
import type { RowJobOptions } from '../job.js';
import type { Line } from './format.js';

const NAMED_LINES = 5;

export interface Unparsed {
  readonly count: number;
  /** The numbers of the first few. */
  readonly firstLines: readonly number[];
  /** How many of them were left out because of a cap. */
  readonly capped: Readonly<Record<Cap, number>>;
}

type Cap = 'length' | 'fields';

/** Counts the lines that were not understood and, given options, collects them as rows. */
export class UnparsedLines {
  readonly collector: RowCollector | undefined;
  private count = 0;
  private readonly firstLines: number[] = [];
  private readonly capped = { length: 0, fields: 0 };
  private hasSecretColumn = false;

  constructor(private readonly options?: RowJobOptions) {
    this.collector = options && new RowCollector(options, ['line', 'text']);
  }

  /** In a broken row of a table, nothing tells which cell is the password. */
  expect(fields: readonly string[] = []): void {
    this.hasSecretColumn = fields.some(isSecretKey);
  }

  add({ text, number }: Line, cap?: Cap): void {
    this.count++;
    if (cap) this.capped[cap]++;
    if (this.firstLines.length < NAMED_LINES) this.firstLines.push(number);
    this.collector?.add({ line: number, text: this.fitToShow(text) });
  }

  report(): Unparsed {
    return { count: this.count, firstLines: this.firstLines.toSorted((a, b) => a - b), capped: this.capped };
  }

  private fitToShow(text: string): string {
    if (!this.options?.masksSecrets) return text;
    return this.hasSecretColumn ? MASK : maskSecrets(text);
  }
}
