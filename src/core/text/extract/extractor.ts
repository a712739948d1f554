import type { Scope } from '../../address/scope.js';
import type { Job } from '../../work/job.js';
import { ADDRESS_TYPES, addressFilter } from './addresses.js';
import { type Counted, DEFAULT_TYPES, ON_REQUEST_TYPES, type Report, type ValueType } from './finding.js';
import { LineCounter } from './line-counter.js';
import { Page } from './page.js';
import { accounts, parseCountry, paths, phonesIn, sids } from './recognisers/on-request.js';
import { scan } from './scanner.js';
import { Tally } from './tally.js';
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
  private readonly windows = new Windows((text, isOneToken) => this.read(text, isOneToken));
  private readonly lines = new LineCounter();
  private readonly report: Report = (type, key, start, _end, lookalike) => {
    const tallies = this.tallies.get(type);
    (lookalike ? tallies?.doubted : tallies?.sure)?.add(key, start, lookalike);
  };
  private readonly page = new Page(this.report);
  private readonly wantsDefaultType: boolean;
  private readonly onRequest: ((text: string, report: Report) => void)[];

  constructor(private readonly options: ExtractOptions = {}) {
    const filter = addressFilter(options.within, options.scopes);
    const lineAt = (offset: number): number => this.lines.lineAt(offset);
    for (const type of options.types ?? (filter ? ADDRESS_TYPES : DEFAULT_TYPES)) {
      const isWanted = ADDRESS_TYPES.includes(type) ? filter : undefined;
      this.tallies.set(type, { sure: new Tally(lineAt, isWanted), doubted: new Tally(lineAt, isWanted) });
    }
    const country = options.country === undefined ? undefined : parseCountry(options.country);
    const passes = { account: accounts, sid: sids, path: paths, phone: phonesIn(country) };
    this.onRequest = ON_REQUEST_TYPES.filter((type) => this.tallies.has(type)).map((type) => passes[type]);
    this.wantsDefaultType = DEFAULT_TYPES.some((type) => this.tallies.has(type));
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
      const counted = sure.values();
      const onlyDoubted = setAgainst(counted, doubted.values(), loose);
      if (!loose) lookalikes += onlyDoubted.length;
      values[type] = byFrequency(
        loose ? [...counted, ...onlyDoubted].sort((a, b) => a.firstLine - b.firstLine) : counted,
      );
      const lost = sure.uncounted + (loose ? doubted.uncounted : 0);
      if (lost > 0) uncounted[type] = lost;
    }
    return { values, lookalikes, uncounted, lines: this.lines.total };
  }

  private read(text: string, isOneToken: boolean): void {
    for (const pass of isOneToken ? [] : this.onRequest) {
      this.lines.restart(text);
      pass(text, this.report);
    }
    this.page.turnTo(isOneToken ? '_' : text);
    this.lines.restart(this.page.text);
    if (this.wantsDefaultType) scan(this.page);
    this.lines.endWindow();
  }
}

/** Gives the look-alikes that are nowhere a value. With `merge`, the others add to their value's count. */
function setAgainst(values: readonly Counted[], lookalikes: readonly Counted[], merge = false): Counted[] {
  const remaining = new Map(lookalikes.map((lookalike) => [lookalike.value, lookalike]));
  for (const value of remaining.size > 0 ? values : []) {
    const same = remaining.get(value.value);
    if (!same) continue;
    remaining.delete(value.value);
    if (merge)
      Object.assign(value, { count: value.count + same.count, firstLine: Math.min(value.firstLine, same.firstLine) });
  }
  return [...remaining.values()];
}

/** Values of one count stay in the order in which they came. Few counts differ, so this beats sorting the values. */
function byFrequency(values: readonly Counted[]): Counted[] {
  const byCount = new Map<number, Counted[]>();
  for (const value of values) {
    const peers = byCount.get(value.count);
    if (peers) peers.push(value);
    else byCount.set(value.count, [value]);
  }
  return ([] as Counted[]).concat(...[...byCount].sort(([a], [b]) => b - a).map(([, peers]) => peers));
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
