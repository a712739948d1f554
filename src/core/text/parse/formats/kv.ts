import type { Row } from '../../../table/table.js';
import { plural } from '../../../words.js';
import { fieldNames, rowOf } from '../common/fields.js';
import { type Action, actionIn, FlowCounts } from '../common/firewall.js';
import { FirewallKeys } from '../common/firewall-keys.js';
import { isPrompt } from '../common/prompt.js';
import { readSyslogLine } from '../common/syslog.js';
import type { Finding, Format, FormatReader, Trial } from '../format.js';
import type { Pair, Pairs } from './kv/pair.js';
import { readPairs } from './kv/pairs.js';

const MAX_LENGTH = 32_768;
/** The field for what a line holds besides its pairs. */
const REST = '_text';
// PORT=8080
const SETTING = /^[\w.-]+=(?:"[^"]*"|\S*)$/;
// <add />
const TAG = /<[^<>]*>/g;
const WORD = /\p{L}{2,}/gu;

export const kv: Format = {
  name: 'kv',
  isGeneric: true,
  maxLineLength: MAX_LENGTH,
  fit,
  open(sink): FormatReader {
    const firewallKeys = new FirewallKeys();
    const flows = new FlowCounts();
    let rows = 0;
    let events = 0;
    return {
      read(text): boolean {
        const line = mayHavePairs(text) && !isPrompt(text) ? readPairs(text) : undefined;
        if (!line || (line.pairs.length === 0 && !line.header)) return false;
        const row = rowOfPairs(line);
        const flow = firewallKeys.flowOf(row);
        if (flow) flows.add({ ...flow, action: flow.action ?? actionBeside(line) });
        if (line.header) events++;
        rows++;
        sink.row(row);
        return true;
      },
      finish(): Finding {
        const summary = { rows, ...(flows.total > 0 && flows.summary()) };
        // A few lines of a firewall do not make the others its entries.
        if (flows.total <= rows / 2 && events <= rows / 2)
          return { title: `${plural(rows, 'line')} of keys and values`, summary };
        const entries = plural(rows, 'entry', 'entries');
        if (flows.total <= rows / 2) return { title: entries, summary, isCertain: true };
        return {
          title: `${flows.total === rows ? entries : `${entries}, ${plural(flows.total, 'flow')}`}${flows.describe()}`,
          summary,
          columns: firewallKeys.columns,
          parts: flows.parts('entries'),
          isCertain: true,
        };
      },
    };
  },
};

/** An event may have a header and no pairs. */
function mayHavePairs(text: string): boolean {
  return text.includes('=') || text.includes('EF:');
}

function rowOfPairs({ pairs, rest, header = [] }: Pairs): Row {
  const all: readonly Pair[] = rest ? [...pairs, [REST, rest], ...header] : pairs;
  return rowOf(
    fieldNames(all.map(([key]) => key)),
    all.map(([, value]) => value),
  );
}

/** netfilter has no key for the action, but a rule's prefix usually names it: `[UFW BLOCK]`. */
function actionBeside({ rest }: Pairs): Action | null {
  // A host or a program may have such a word in its name too.
  const { host } = readSyslogLine(rest);
  return actionIn(host ? rest.replace(host, '') : rest);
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
