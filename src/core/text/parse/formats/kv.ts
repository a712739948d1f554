import { plural } from '../../../words.js';
import { fieldNames, rowOf } from '../common/fields.js';
import { isPrompt } from '../common/prompt.js';
import { findTimestamp } from '../common/syslog.js';
import { TopValues } from '../common/top-values.js';
import type { Finding, Format, FormatReader } from '../format.js';
import { readPairs } from './kv/pairs.js';

/** The field for what a line holds besides its pairs. */
const REST = '_text';
/** What firewalls call the source, the destination, the protocol and the port. */
const FIREWALL_KEYS = [
  /^(?:src|src_?ip)$/i,
  /^(?:dst|dst_?ip)$/i,
  /^proto(?:col)?$/i,
  /^(?:dpt|dst_?port)$/i,
  /^act(?:ion)?$/i,
];

const SETTING = /^[\w.-]+=(?:"[^"]*"|\S*)$/;

export const kv: Format = {
  name: 'kv',
  isGeneric: true,
  maxLineLength: 32_768,
  fit({ lines }): number {
    const candidates = lines.filter((line) => !isPrompt(line));
    const isSettings = candidates.length > 1 && candidates.every((line) => SETTING.test(line));
    const share = isSettings ? 1 : candidates.filter(isRecord).length / candidates.length;
    return share >= 1 / 3 ? share : 0;
  },
  open(sink): FormatReader {
    const sources = new TopValues('source');
    let firewallKeys: (string | undefined)[] = [];
    return {
      read(text): boolean {
        if (!text.includes('=') || isPrompt(text)) return false;
        const { pairs, rest } = readPairs(text);
        if (pairs.length === 0) return false;
        const all = rest ? [...pairs, [REST, rest] as const] : pairs;
        const keys = fieldNames(all.map(([key]) => key));
        if (!firewallKeys[0] && sources.total < 100)
          firewallKeys = FIREWALL_KEYS.map((known) => keys.find((key) => known.test(key)));
        sources.add(pairs.find(([key]) => key === firewallKeys[0])?.[1] ?? null);
        sink.row(
          rowOf(
            keys,
            all.map(([, value]) => value),
          ),
        );
        return true;
      },
      finish(): Finding {
        const [source, destination] = firewallKeys;
        const summary = { rows: sources.total };
        if (!source || !destination) return { title: `${plural(sources.total, 'line')} of keys and values`, summary };
        return {
          title: `${plural(sources.total, 'entry', 'entries')}${sources.origins()}`,
          summary: { ...summary, topSources: sources.top() },
          columns: firewallKeys.filter((key) => key !== undefined),
          parts: sources.parts('entries'),
        };
      },
    };
  },
};

/** A sentence that mentions a setting or two is not a record. */
function isRecord(line: string): boolean {
  if (line.length > 32_768 || !line.includes('=')) return false;
  const { pairs, rest } = readPairs(line);
  const words = rest.replace(/<[^<>]*>/g, '').match(/\p{L}{2,}/gu)?.length ?? 0;
  if (pairs.length < 2) return false;
  return findTimestamp(rest) !== null || words < pairs.length || line.trimStart().startsWith('"');
}
