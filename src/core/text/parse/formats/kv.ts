import { MAX_FIELDS } from '../../../table/row-collector.js';
import type { Row } from '../../../table/table.js';
import { plural } from '../../../words.js';
import { fieldNames, rowOf } from '../common/fields.js';
import { actionIn, type FirewallAction, FlowCounts } from '../common/firewall.js';
import { FirewallKeys } from '../common/firewall-keys.js';
import { isPrompt } from '../common/prompt.js';
import { readSyslogLine } from '../common/syslog.js';
import type { Finding, Format, FormatReader, Line, RowSink, Trial } from '../format.js';
import { readEvent } from './kv/events.js';
import type { Pair, Pairs } from './kv/pair.js';
import { readPairs } from './kv/pairs.js';
import { continuesItem, isRouterOsItem } from './kv/routeros.js';

const MAX_LENGTH = 32_768;
/** The field for what a line holds besides its pairs. */
const REST = '_text';
// PORT=8080
const SETTING = /^[\w.-]+=(?:"[^"]*"|\S*)$/;
// Mar  4 10:15:01 gw1
const TIME_AND_HOST = /^.{0,40}?\d\d:\d\d:\d\d\S{0,20} [\w.-]+ /;
// <add />
const TAG = /<[^<>]*>/g;
const WORD = /\p{L}{2,}/gu;

export const kv: Format = {
  name: 'kv',
  isGeneric: true,
  maxLineLength: MAX_LENGTH,
  fit,
  open: (sink, sample) => new KvReader(sink, sample),
};

class KvReader implements FormatReader {
  private readonly firewallKeys = new FirewallKeys();
  private readonly flows = new FlowCounts();
  /** An item of RouterOS, which the next line may continue. */
  private item = '';
  /** Those of the last row, which the next one usually shares. */
  private lastFields: readonly string[] = [];
  private rows = 0;
  private events = 0;

  constructor(
    private readonly sink: RowSink,
    private readonly sample: readonly Line[],
  ) {}

  /** The columns of a CEF or LEEF header stand after the keys of every sampled event, and not only of the first. */
  get firstFields(): string[] | undefined {
    const events = this.sample.flatMap(({ text }) => (text.length <= MAX_LENGTH && readEvent(text)) || []);
    if (events.length < this.sample.filter(({ text }) => text !== '' && !isPrompt(text)).length) return undefined;
    const fields = new Set(events.flatMap(({ pairs, rest }) => Object.keys(this.rowOfPairs({ pairs, rest }))));
    return fields.size < MAX_FIELDS / 2 ? [...fields] : undefined;
  }

  read(text: string): boolean {
    if (this.item !== '' && this.item.length < MAX_LENGTH && continuesItem(text)) {
      this.item += ` ${text.trimStart()}`;
      return true;
    }
    this.endItem();
    if (!isRouterOsItem(text)) return mayHavePairs(text) && !isPrompt(text) && this.take(readPairs(text));
    this.item = text;
    return true;
  }

  finish(): Finding {
    this.endItem();
    const { rows, events, flows } = this;
    const summary = { rows, ...(flows.total > 0 && flows.summary()) };
    const entries = plural(rows, 'entry', 'entries');
    // A few lines of a firewall do not make the others its entries.
    if (flows.total <= rows / 2) {
      return { title: events > rows / 2 ? entries : `${plural(rows, 'line')} of keys and values`, summary };
    }
    return {
      title: `${flows.total === rows ? entries : `${entries}, ${plural(flows.total, 'flow')}`}${flows.describe()}`,
      summary,
      columns: this.firewallKeys.columns,
      parts: flows.parts('entries'),
      shownRows: 20,
    };
  }

  private endItem(): void {
    if (this.item !== '') this.take(readPairs(this.item));
    this.item = '';
  }

  private take(line: Pairs): boolean {
    if (line.pairs.length === 0 && !line.header) return false;
    const row = this.rowOfPairs(line);
    const flow = this.firewallKeys.flowOf(row);
    if (flow) this.flows.add({ ...flow, action: flow.action ?? actionBeside(line) });
    if (line.header) this.events++;
    this.rows++;
    this.sink.row(row);
    return true;
  }

  private rowOfPairs({ pairs, rest, header = [] }: Pairs): Row {
    const all: readonly Pair[] = rest ? [...pairs, [REST, rest], ...header] : pairs;
    const { lastFields } = this;
    if (all.length !== lastFields.length || all.some(([key], at) => key !== lastFields[at])) {
      this.lastFields = fieldNames(all.map(([key]) => key));
    }
    const values = all.map(([, value]) => value);
    return rowOf(this.lastFields, values);
  }
}

/** An event may have a header and no pairs. */
function mayHavePairs(text: string): boolean {
  return text.includes('=') || text.includes('EF:');
}

/** netfilter has no key for the action, but a rule's prefix usually names it: `[UFW BLOCK]`. */
function actionBeside({ rest }: Pairs): FirewallAction | null {
  // A host may have such a word in its name too.
  return actionIn(rest.replace(TIME_AND_HOST, ''));
}

function fit({ lines }: Trial): number {
  const candidates = lines.filter((line) => !isPrompt(line));
  const isSettings = candidates.length > 1 && candidates.every((line) => SETTING.test(line));
  const share = isSettings ? 1 : candidates.filter(isRecord).length / candidates.length;
  return share >= 1 / 3 ? share : 0;
}

/** Whether the line is mostly pairs. A sentence that mentions a setting or two is no record, also in a log. */
function isRecord(line: string): boolean {
  if (line.length > MAX_LENGTH || !mayHavePairs(line)) return false;
  const { pairs, rest, header } = readPairs(line);
  if (header) return true;
  if (pairs.length < 2) return false;
  const { time, message } = readSyslogLine(rest);
  if (time !== null) return message.split(' ').filter((word) => /\p{L}{2}/u.test(word)).length <= pairs.length;
  const words = rest.replace(TAG, '').match(WORD)?.length ?? 0;
  return words < pairs.length || line.trimStart().startsWith('"');
}
