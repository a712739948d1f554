import { isSecretKey, MASK, maskSecrets } from '../../secrets/mask.js';
import { RowCollector } from '../../table/row-collector.js';
import { formatCount, plural } from '../../words.js';
import type { RowJobOptions } from '../job.js';
import { isPrompt } from './common/prompt.js';
import type { Line } from './format.js';

const NAMED_LINES = 5;

export interface Unparsed {
  readonly count: number;
  /** How many of them were a shell's or a device's prompt, which says nothing against the finding. */
  readonly prompts: number;
  /** How many lines the text has that are not blank. */
  readonly allLines: number;
  /** The numbers of the first few. */
  readonly firstLines: readonly number[];
  /** How many of them were left out because of a cap. */
  readonly capped: Readonly<Record<Cap, number>>;
}

type Cap = 'length' | 'fields';

/** Whether most of the text was not understood. */
export function isMostlyUnparsed({ count, prompts, allLines }: Unparsed): boolean {
  return count - prompts > allLines - count;
}

/** The finding is about the lines that were understood, and its first line says if there were others. */
export function titleWithDoubt(title: string, format: string, unparsed: Unparsed): string {
  const { count, prompts, allLines } = unparsed;
  if (isMostlyUnparsed(unparsed)) {
    return `Only ${formatCount(Math.max(0, allLines - count))} of ${plural(allLines - prompts, 'line')} read as ${format}: ${title}`;
  }
  return count > prompts ? `${title}; ${plural(count - prompts, 'line')} not understood` : title;
}

/** Counts the lines that were not understood and, given options, collects them as rows. */
export class UnparsedLines {
  readonly collector: RowCollector | undefined;
  private count = 0;
  private prompts = 0;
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
    else if (isPrompt(text)) this.prompts++;
    if (this.firstLines.length < NAMED_LINES) this.firstLines.push(number);
    this.collector?.add({ line: number, text: this.masked(text) });
  }

  report(allLines: number): Unparsed {
    const { count, prompts, capped } = this;
    return { count, prompts, allLines, firstLines: this.firstLines.toSorted((a, b) => a - b), capped };
  }

  private masked(text: string): string {
    if (!this.options?.masksSecrets) return text;
    return this.hasSecretColumn ? MASK : maskSecrets(text);
  }
}
