import type { Scope } from '../../address/scope.js';
import type { Job } from '../job.js';
import { ADDRESS_TYPES, addressFilter } from './addresses.js';
import { DistinctValueBudget } from './distinct-value-budget.js';
import { DistinctValues } from './distinct-values.js';
import { LineCounter } from './line-counter.js';
import { accounts, parseCountry, paths, phonesIn, sids } from './recognisers/on-request.js';
import { ScanWindow } from './scan-window.js';
import { scan } from './scanner.js';
import {
  type Counted,
  DEFAULT_TYPES,
  type Key,
  type Lookalike,
  ON_REQUEST_TYPES,
  type ValueSink,
  type ValueType,
} from './values.js';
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
  /** Whether there were more of those than could be told apart. */
  readonly hasMoreLookalikes: boolean;
  /** For each type that reached its cap, how many occurrences went uncounted. */
  readonly uncounted: Partial<Record<ValueType, number>>;
  readonly lines: number;
}

/** The values of one type, and its look-alikes. */
interface ListPair {
  readonly sure: DistinctValues;
  readonly alike: DistinctValues;
}

/** Counts the values in a stream of UTF-8 with `\n` line ends, which may be cut into chunks anywhere. */
export class Extractor implements ValueSink {
  /**
   * An empty one, never used. V8 throws the scanner's optimised code away once no object of these classes is alive,
   * and compiling it again costs each log about a tenth of a second.
   */
  static keptAlive: Extractor | undefined;

  private readonly lists = new Map<ValueType, ListPair>();
  private readonly ipv4Lists: ListPair | undefined;
  private readonly windows = new Windows((text, isOneToken) => this.read(text, isOneToken));
  private readonly lines = new LineCounter();
  private readonly window = new ScanWindow(this);
  private readonly wantsDefaultType: boolean;
  private readonly onRequest: ((text: string, sink: ValueSink) => void)[];

  constructor(private readonly options: ExtractOptions = {}) {
    const filter = addressFilter(options.within, options.scopes);
    const shared = new DistinctValueBudget();
    // Look-alikes that will not be listed do not use the budget of the values.
    const forLookalikes = options.loose ? shared : new DistinctValueBudget(0, 0);
    for (const type of options.types ?? (filter ? ADDRESS_TYPES : DEFAULT_TYPES)) {
      const isWanted = ADDRESS_TYPES.includes(type) ? filter : undefined;
      const newList = (budget: DistinctValueBudget): DistinctValues =>
        new DistinctValues(this.window, this.lines, budget, isWanted);
      this.lists.set(type, { sure: newList(shared), alike: newList(forLookalikes) });
    }
    this.ipv4Lists = this.lists.get('ipv4');
    const country = options.country === undefined ? undefined : parseCountry(options.country);
    const passes = { account: accounts, sid: sids, path: paths, phone: phonesIn(country) };
    this.onRequest = ON_REQUEST_TYPES.filter((type) => this.lists.has(type)).map((type) => passes[type]);
    this.wantsDefaultType = DEFAULT_TYPES.some((type) => this.lists.has(type));
  }

  write(chunk: Buffer): void {
    this.windows.write(chunk);
  }

  writeText(text: string): void {
    this.windows.writeText(text);
  }

  finish(): Extraction {
    this.windows.end();
    Extractor.keptAlive = new Extractor({ types: ['ipv4'] });
    const { loose } = this.options;
    const values: Extraction['values'] = {};
    const uncounted: Extraction['uncounted'] = {};
    let lookalikes = 0;
    for (const [type, { sure, alike }] of this.lists) {
      const indexes = alike.indexesIn(sure);
      if (!loose) lookalikes += indexes.filter((index) => index < 0).length;
      values[type] = byFrequency(loose ? merged(sure.values(), alike.values(), indexes) : sure.values());
      const lost = sure.uncounted + (loose ? alike.uncounted : 0);
      if (lost > 0) uncounted[type] = lost;
    }
    const hasMoreLookalikes = !loose && [...this.lists.values()].some(({ alike }) => alike.uncounted > 0);
    return { values, lookalikes, hasMoreLookalikes, uncounted, lines: this.lines.total };
  }

  take(type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike): void {
    // Most values are IPv4 addresses, and this saves them the look-up.
    const lists = type === 'ipv4' ? this.ipv4Lists : this.lists.get(type);
    (lookalike ? lists?.alike : lists?.sure)?.add(key, start, end, lookalike);
  }

  private read(text: string, isOneToken: boolean): void {
    for (const pass of isOneToken ? [] : this.onRequest) {
      this.lines.restart(text);
      pass(text, this);
    }
    this.window.load(isOneToken ? '_' : text);
    this.lines.restart(this.window.text);
    if (this.wantsDefaultType) scan(this.window);
    this.lines.endWindow();
  }
}

/** A look-alike that is also a value, at its place in `indexes`, adds to that value's count. */
function merged(values: Counted[], lookalikes: readonly Counted[], indexes: readonly number[]): Counted[] {
  for (const [place, lookalike] of lookalikes.entries()) {
    const same = values[indexes[place] ?? -1];
    if (same) {
      same.count += lookalike.count;
      same.firstLine = Math.min(same.firstLine, lookalike.firstLine);
    } else values.push(lookalike);
  }
  return values.sort((a, b) => a.firstLine - b.firstLine);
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
  // As the decoder would have left it.
  const withLineEnds = text.includes('\r') ? text.replace(/\r(?:\r?\n)?/g, '\n') : text;
  extractor.writeText(withLineEnds.replaceAll('\xa0', ' '));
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
