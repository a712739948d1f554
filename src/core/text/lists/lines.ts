import { NetdeskError } from '../../errors.js';
import { shorten } from '../../words.js';
import { errorOnLine, type ListItems, type ListOptions, NotedLines } from './list.js';
import { type NumberedRule, ruleItems } from './rule-list.js';
import { isRemark, looksLikeRule, readRule } from './rules.js';
import { isAddressLike, isShortAddress, type ListLine, listLinesOf, listWordsOf } from './words.js';

const MAX_NAME = 60;
// 10.0.0.0/8, alone on its line
const ONE_VALUE = /^\d+\.\d+\.\d+\.\d+(?:\/\d+)?$/;
// !10.0.0.0/8, "! -s 10.0.0.0/8", "not 10.0.0.0/8", "10.0.0.0/8 except;" and "no ip prefix-list …"
const NEGATION =
  /!\s?(?:-[sd] )?[\d:]|^\s*(?:no|undo|delete) (?:ip|ipv6|access-list|seq|permit|deny|network|policy-options)\b|\b(?:not|except|exclude) +\d+[.:]|\d except\b/;
// The words that open a list in a configuration: cidrs = [, prefix-list OFFICE {, ranges:
const LIST_OPENING = /(?:[[{(]|:)\s*$/;
/** The address after one of these is a router's, and no part of the list. */
const GATEWAY_WORDS = new Set(['via', 'gateway', 'gw', 'next-hop', 'nexthop', 'src', 'area']);
/** These say how a value is written, so they do not name it. */
const KEYWORDS = new Set(
  'ip ipv4 ipv6 host network network-object subnet address route set add policy-options prefix-list'.split(' '),
);

/** Reads a list that has no columns: plain values, rules, a configuration, Terraform or YAML. */
export function* lineItems(text: string, options: ListOptions, notes: string[]): ListItems {
  const { column, isValue, takesEverything } = options;
  const [skipped, withGateway] = [new NotedLines(), new NotedLines()];
  const rules: NumberedRule[] = [];
  for (const line of listLinesOf(text)) {
    if (ONE_VALUE.test(line.text)) {
      yield { text: line.text, line: line.number, name: line.comment };
      continue;
    }
    if (isRemark(line.text)) continue;
    const words = listWordsOf(line.text);
    if (!takesEverything) refuseNegation(line, words);
    const rule = !takesEverything && looksLikeRule(line.text) ? readRule(words) : undefined;
    const values = words.filter((word, index) => isValue(word) || (index === 0 && isShortAddress(word)));
    if (rule) rules.push({ ...rule, line: line.number });
    else if (values.length > 0) {
      const kept = takesEverything || values.length === words.length ? values : withoutGateways(line, words, values);
      const name = line.comment ?? nameIn(words, values);
      if (kept.length < values.length) withGateway.add(line.number);
      for (const value of kept) yield { text: value, line: line.number, name };
    } else if (words.length > 0 && !LIST_OPENING.test(line.text)) skipped.add(line.number);
  }
  if (rules.length > 0) yield* ruleItems(rules, column, notes);
  else if (column !== undefined) throw new NetdeskError('usage', '--column does not apply: this list has no columns.');
  notes.push(
    ...skipped.notes((lines) => `Skipped ${lines}, with no address.`),
    ...withGateway.notes((lines) => `Left out the next hop or other single address on ${lines}.`),
  );
}

function refuseNegation({ text, number }: ListLine, words: readonly string[]): void {
  if (!NEGATION.test(text) || !words.some((word) => isAddressLike(word.replace('!', '')))) return;
  throw errorOnLine(
    number,
    'This line takes addresses away, which a plain list cannot say. Use subnet exclude for that.',
  );
}

/** In "ip route 10.0.0.0/8 192.0.2.1" only the subnet is meant. Between commas or quotes, every value is. */
function withoutGateways({ text }: ListLine, words: readonly string[], values: readonly string[]): string[] {
  const gateways = new Set(words.filter((_, index) => GATEWAY_WORDS.has(words[index - 1]?.toLowerCase() ?? '')));
  const isRoute = !/[,"']/.test(text) && values.some(isSeveralAddresses);
  return values.filter((value) => isSeveralAddresses(value) || !(isRoute || gateways.has(value)));
}

function isSeveralAddresses(value: string): boolean {
  return value.includes('/') || value.includes('-');
}

function nameIn(words: readonly string[], values: readonly string[]): string | undefined {
  if (values.length === words.length) return undefined;
  const taken = new Set(values);
  const others = words.filter((word) => !taken.has(word) && !KEYWORDS.has(word) && !GATEWAY_WORDS.has(word));
  return shorten(others.join(' ').replace(/:$/, ''), MAX_NAME) || undefined;
}
