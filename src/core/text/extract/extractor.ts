import type { Scope } from '../../address/scope.js';
import type { Job } from '../../work/job.js';
import { ADDRESS_TYPES, addressFilter } from './addresses.js';
import { DEFAULT_TYPES, type Report, type ValueType } from './finding.js';
import { Page } from './page.js';
import { accounts, parseCountry, paths, phones, sids } from './recognisers/on-request.js';
import { scan } from './scanner.js';
import { type Counted, Tally } from './tally.js';
import { Windows } from './windows.js';

export interface ExtractOptions {
  /** The default is `DEFAULT_TYPES`, or addresses and blocks alone where `within` or `scopes` is given. */
  readonly types?: readonly ValueType[];
  /** Keep the addresses and blocks that lie inside one of these blocks. */
  readonly within?: readonly string[];
  readonly scopes?: readonly Scope[];
  /** List the look-alikes too. */
  readonly loose?: boolean;
  /** The country of phone numbers that are written without a "+": a code such as `GB`. */
  readonly country?: string;
}

export interface Extraction {
  /** A list for each type that was searched for, the most frequent value first. */
  readonly values: Partial<Record<ValueType, Counted[]>>;
  /** How many distinct look-alikes are not in the lists. */
  readonly lookalikes: number;
  /** For each type that reached its cap, how many occurrences went uncounted. */
  readonly uncounted: Partial<Record<ValueType, number>>;
  readonly lines: number;
}

/** Counts the values in a stream of UTF-8 with `\n` line ends, which may be cut into chunks anywhere. */
export class Extractor {
  private readonly tallies = new Map<ValueType, { sure: Tally; doubted: Tally }>();
  private readonly passes: ((text: string) => void)[] = [];
  private readonly windows = new Windows((text, isOneToken) => this.read(text, isOneToken));
  private text = '';
  /** The number of the line that holds `counted`, an offset in `text`. */
  private line = 1;
  private counted = 0;

  constructor(private readonly options: ExtractOptions = {}) {
    const filter = addressFilter(options.within, options.scopes);
    const lineAt = (offset: number): number => this.lineAt(offset);
    for (const type of options.types ?? (filter ? ADDRESS_TYPES : DEFAULT_TYPES)) {
      const isWanted = ADDRESS_TYPES.includes(type) ? filter : undefined;
      this.tallies.set(type, { sure: new Tally(lineAt, isWanted), doubted: new Tally(lineAt, isWanted) });
    }
    const report: Report = (type, value, start, _end, lookalike) => {
      const tallies = this.tallies.get(type);
      (lookalike ? tallies?.doubted : tallies?.sure)?.add(value, start, lookalike);
    };
    const page = new Page(report);
    const country = options.country === undefined ? undefined : parseCountry(options.country);
    if (DEFAULT_TYPES.some((type) => this.tallies.has(type))) this.passes.push((text) => scan(page, text));
    if (this.tallies.has('account')) this.passes.push((text) => accounts(text, report));
    if (this.tallies.has('sid')) this.passes.push((text) => sids(text, report));
    if (this.tallies.has('phone')) this.passes.push((text) => phones(text, report, country));
    if (this.tallies.has('path')) this.passes.push((text) => paths(text, report));
  }

  write(chunk: Buffer): void {
    this.windows.write(chunk);
  }

  finish(): Extraction {
    this.windows.end();
    const { loose } = this.options;
    const values: Extraction['values'] = {};
    const uncounted: Extraction['uncounted'] = {};
    let lookalikes = 0;
    for (const [type, { sure, doubted }] of this.tallies) {
      const onlyDoubted = [...doubted.counted.values()].filter(({ value }) => !sure.counted.has(value));
      if (loose) addCounts(sure, doubted);
      else lookalikes += onlyDoubted.length;
      values[type] = [...sure.counted.values(), ...(loose ? onlyDoubted : [])].sort(byFrequency);
      const lost = sure.uncounted + (loose ? doubted.uncounted : 0);
      if (lost > 0) uncounted[type] = lost;
    }
    const endsInLine = this.text !== '' && !this.text.endsWith('\n');
    return { values, lookalikes, uncounted, lines: this.line - (endsInLine ? 0 : 1) };
  }

  private read(text: string, isOneToken: boolean): void {
    this.text = text;
    this.counted = 0;
    const firstLine = this.line;
    for (const pass of isOneToken ? [] : this.passes) {
      this.line = firstLine;
      this.counted = 0;
      pass(text);
    }
    this.lineAt(text.length);
  }

  /** Lines are counted only when a value is new. A pass never goes back to an earlier line. */
  private lineAt(offset: number): number {
    while (this.counted < offset) {
      const lineEnd = this.text.indexOf('\n', this.counted);
      this.counted = lineEnd < 0 ? this.text.length : lineEnd;
      if (lineEnd < 0 || lineEnd >= offset) break;
      this.counted++;
      this.line++;
    }
    return this.line;
  }
}

function addCounts(sure: Tally, doubted: Tally): void {
  for (const { value, count, firstLine } of doubted.counted.values()) {
    const entry = sure.counted.get(value);
    if (!entry) continue;
    entry.count += count;
    entry.firstLine = Math.min(entry.firstLine, firstLine);
  }
}

function byFrequency(a: Counted, b: Counted): number {
  return b.count - a.count || a.firstLine - b.firstLine;
}

/** The addresses, names and other values in a text, with their counts. */
export function extract(text: string, options?: ExtractOptions): Extraction {
  const extractor = new Extractor(options);
  extractor.write(Buffer.from(text.replace(/\r\n?/g, '\n').replaceAll('\xa0', ' ')));
  return extractor.finish();
}

export const job: Job<ExtractOptions, Extraction> = {
  url: import.meta.url,
  async run(text: AsyncIterable<Buffer>, options: ExtractOptions): Promise<Extraction> {
    const extractor = new Extractor(options);
    for await (const chunk of text) extractor.write(chunk);
    return extractor.finish();
  },
};
