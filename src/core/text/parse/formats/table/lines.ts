import { isPrompt } from '../../common/prompt.js';
import type { Line } from '../../format.js';
import { cellKindOf, phrasesOf, type WordSpan, wordSpansOf } from './words.js';

/**
 * What a line is by its own look. A `label` ("Total: 3") is seldom a row, and a `legend`, which explains the codes in a
 * table, never is.
 */
export type LineKind = 'blank' | 'rule' | 'prompt' | 'legend' | 'label' | 'text';

export interface TableLine extends Line {
  readonly kind: LineKind;
  /** Without the bars of a frame. */
  readonly words: readonly WordSpan[];
}

export const BAR = /[|│┃║]/;
const MAX_HEADER_WORDS = 100;

// ------+--------+-----
const RULE = /^(?=.*[-=_~─═━]{2})[\s\-=_~+|:\u2500-\u257f]+$/;
// +------- PORT STATUS -------+
const TITLED_RULE = /^\s*\+[-+]{2}.*--\+$/;
// --More--, ---- More ----, ---(more 45%)---
const PAGER = /^\s*<?-{2,4}[ (]?more(?: \d+%)?[ )]?-{2,4}>?$/i;
// Codes: C - connected, S - static
const LEGEND_TITLE = /^\s*(?:[\w/-]+ ){0,3}(?:codes?|flags?|legend|key)\s?:/i;
// IA - OSPF inter area, E1 - OSPF external type 1
const LEGEND_ENTRY = /(?:^\s{0,80}|[,;] {0,9})\S{1,8} {1,3}(?:--?|[=–]) {1,2}[A-Za-z]\w/;
// (R) Router, (B) Bridge
const BRACKETED_LEGEND = /\(\S{1,3}\) [A-Za-z][\w /-]{1,40}, \(\S{1,3}\) /;
// Total number of entries: 12
const LABEL = /^\s*\p{L}[\p{L}\d_/()#.-]*(?: [\p{L}\d_/()#.-]+){0,9}(?: *:(?: |$)| *:\d+(?:$| {2})| ?\.{4}| += )/u;
// Gi1/0/1, eth0.100, 10:15:01, 2025-03-04, a=b
const VALUE = /\d[/:.-]\d|\w=\w|[A-Za-z]:\d|^[:=|]|^https?:|^\/\w+\/|[{};]$/;
const NUMBERED_NAME = /^(?<stem>[A-Z]+_?)\d{1,2}$/;
const LIST_ITEM = /^-\w|^\d+\.?$/;
// Chain INPUT (policy DROP); IP Interface Status for VRF "blue"; Nmap scan report for 192.0.2.7
const SECTION_TITLE =
  /^\s*(?:Chain \S|Nmap scan report for )|\b(?:vrf|context|address.family|instance|virtual router)\b/i;
// Total number of entries: 12; 2 rows in set; (2 rows)
const TOTAL = /^\s*(?:Total\b.*\d|\(?\d+ (?:rows?|entries)\b|Nmap done: )/i;
// |_http-title: Welcome. A row in a frame has a bar at its end too.
const SCRIPT_OUTPUT = /^\s*\|(?!.*\|$)/;
const STATE = /^(?:up|down|yes|no|on|off|true|false|enabled?|disabled?|n\/a|none)$/i;
const WORD_OF_SENTENCE = /^(?:is|are|was|were|the|this|do|does|has|have|will|we|you|it)$/;
// *>i192.0.2.0/24: in a BGP table, the codes of a route may touch its prefix.
const MARKED_PREFIX = /^(?<marker>[*>][*>|=]?[a-z]{0,2}|i)(?=\d{1,3}\.\d{1,3}\.\d{1,3}\.\d)/;

export function tableLineOf({ text, number }: Line): TableLine {
  // A pager's prompt parts the rows no more than a rule does.
  if (PAGER.test(text)) return { text, number, kind: 'rule', words: [] };
  const kind = lineKindOf(text);
  const words = wordSpansOf(kind === 'rule' ? text.replace(/[^-=_~─═━\t]/g, ' ') : text);
  return {
    text,
    number,
    kind,
    words: withMarkerApart(words.filter((word) => word.text.length > 1 || !BAR.test(word.text))),
  };
}

function withMarkerApart(words: WordSpan[]): WordSpan[] {
  for (const [index, { text, start, end }] of words.slice(0, 2).entries()) {
    const marker = MARKED_PREFIX.exec(text)?.groups?.marker;
    if (!marker) continue;
    const cut = start + marker.length;
    return words.toSpliced(
      index,
      1,
      { text: marker, start, end: cut },
      { text: text.slice(marker.length), start: cut, end },
    );
  }
  return words;
}

function lineKindOf(text: string): LineKind {
  if (text === '') return 'blank';
  if (RULE.test(text) || TITLED_RULE.test(text)) return 'rule';
  if (isPrompt(text)) return 'prompt';
  if (LEGEND_TITLE.test(text) || LEGEND_ENTRY.test(text) || BRACKETED_LEGEND.test(text)) return 'legend';
  return LABEL.test(text) ? 'label' : 'text';
}

/** Whether the words could be the names of columns. A rule below them excuses a few figures, as in "5 min". */
export function mayBeHeader({ kind, words, text: whole }: TableLine, isRuled = false): boolean {
  // mtr's header begins with a label: "HOST: gw   Loss%   Snt   Last".
  const isLabelled = kind === 'label' && whole.split(':').length === 2 && phrasesOf(words).length > 4;
  if ((kind !== 'text' && !isLabelled) || words.length > MAX_HEADER_WORDS) return false;
  let [numbers, withDigits] = [0, 0];
  for (const { text } of words) {
    const wordKind = cellKindOf(text);
    if (wordKind === 'address' || (VALUE.test(text) && !text.includes('802.'))) return false;
    if (WORD_OF_SENTENCE.test(text)) return false;
    if (wordKind === 'number') numbers++;
    if (wordKind === 'number' || (wordKind === 'mixed' && !isInSeries(text, words))) withDigits++;
  }
  if (isRuled) return withDigits <= words.length / 2 && numbers <= words.length / 3;
  if (LIST_ITEM.test(words[0]?.text ?? '')) return false;
  const phrases = phrasesOf(words);
  if (phrases.some(({ text }) => text === '-' || text === '--')) return false;
  const values = phrases.filter(({ text }) => STATE.test(text) || cellKindOf(text) === 'number');
  return withDigits <= words.length / 3 && values.length <= phrases.length / 6;
}

/** Whether it is one of three or more names that differ only in their number, as "CPU0  CPU1  CPU2" do. */
function isInSeries(name: string, words: readonly WordSpan[]): boolean {
  const stemOf = (text: string): string | undefined => NUMBERED_NAME.exec(text)?.groups?.stem;
  const stem = stemOf(name);
  return stem !== undefined && words.filter(({ text }) => stemOf(text) === stem).length >= 3;
}

/** Whether a line that is no row is about the row above it, as nmap's "| http-title: …" or Junos's "  inet.0: 2/4". */
export function isDetail(line: TableLine, rowIndent: number): boolean {
  if (isScriptOutput(line)) return true;
  // In a table that is indented as a whole, a line with an address at the margin is a row.
  const isSetApart = firstWordColumn(line) > rowIndent || (firstWordColumn(line) > 0 && !hasAddress(line));
  const isRemark = (line.kind === 'text' || line.kind === 'label') && isSetApart && !isPadded(line);
  return isRemark && !isSectionTitle(line) && !isTotal(line);
}

function hasAddress({ words }: TableLine): boolean {
  return words.some(({ text }) => cellKindOf(text) === 'address');
}

export function isScriptOutput({ text }: TableLine): boolean {
  return SCRIPT_OUTPUT.test(text);
}

export function firstWordColumn(line: TableLine | undefined): number {
  return line?.words[0]?.start ?? 0;
}

/** Whether most words have no digit, as in a sentence. */
export function isWordy({ words }: TableLine): boolean {
  return words.length > 1 && words.filter(({ text }) => !/\d/.test(text)).length >= words.length / 2;
}

export function isSectionTitle({ text }: TableLine): boolean {
  return SECTION_TITLE.test(text);
}

export function isTotal(line: TableLine): boolean {
  return TOTAL.test(line.text) && (line.kind === 'label' || !isPadded(line));
}

/** Whether some of the words are more than one space apart. */
export function isPadded({ words }: TableLine): boolean {
  return words.some((word, index) => index > 0 && word.start - (words[index - 1]?.end ?? 0) > 1);
}
