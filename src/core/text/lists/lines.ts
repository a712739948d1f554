import { containsBlock, tryParseBlock } from '../../address/block.js';
import { NetdeskError } from '../../errors.js';
import { quote, shorten } from '../../words.js';
import {
  actionOf,
  errorOnLine,
  isExceptionKey,
  type ListItems,
  type ListOptions,
  NotedLines,
  TAKES_AWAY,
} from './list.js';
import { type NumberedRule, ruleItems } from './rule-list.js';
import { looksLikeRule, readRule } from './rules.js';
import { isSingleAddress, ONE_VALUE, type Statement, statementsOf } from './statements.js';
import { isAddressLike, isShortAddress } from './words.js';

const MAX_NAME = 60;
// !10.0.0.0/8, "! -s 10.0.0.0/8", "not ip 10.0.0.0/8", "10.0.0.0/8 except;" and "no ip prefix-list …"
const NEGATION =
  /![= ]{0,2}(?:-[sd] )?[\d:]|^\s*(?:no|undo|delete) (?:ip|ipv6|access-list|seq|permit|deny|network|policy-options)\b|\b(?:not|except|exclude) +(?:ip )?\d+[.:]|\d (?:except|nomatch)\b/;
// The words that open a list in a configuration: cidrs = [, prefix-list OFFICE {, ranges:
const LIST_OPENING = /(?:[[{(]|:)\s*$/;
// 10,0,1,0/24 or 10/8, alone on its line
const BROKEN_VALUE = /^\s*(?<value>\d{1,3}(?:[.,]\d{1,3}){3}(?:\/\d+)?|\d{1,3}\/\d\d?)[;,]?\s*$/;
// network-object object WEB, or group-object SERVERS
const OBJECT_USE = /^\s*(?:network-object object|group-object) (?<name>\S+)/;
// object network WEB, or object-group network SERVERS
const OBJECT_DEFINITION = /^ *object(?:-group)? \S+ (?<name>\S+)/gm;
// Terraform's cidrsubnet("10.0.0.0/8", 8, 1)
const COMPUTED_VALUE = /\bcidr(?:subnets?|host)\(/;
// ip route, ip route-static or static-route
const ROUTE_WORD = /\broute\b/;
/** The address after one of these is a router's, and no part of the list. */
const GATEWAY_WORDS = new Set(['via', 'gateway', 'gw', 'next-hop', 'nexthop', 'area']);
/** These say how a value is written, so they do not name it. */
const KEYWORDS = new Set(
  'ip ipv4 ipv6 host network network-object subnet address route set add policy-options prefix-list'.split(' '),
);

/** Reads a list that has no columns: plain values, rules, a configuration, Terraform or YAML. */
export function* lineItems(text: string, options: ListOptions, notes: string[]): ListItems {
  const { column, isValue, takesEverything } = options;
  const [skipped, withGateway] = [new NotedLines(), new NotedLines()];
  const rules: NumberedRule[] = [];
  const objects = new Set(Array.from(text.matchAll(OBJECT_DEFINITION), ({ groups }) => groups?.name));
  /** The key that opened the values that follow, as "allow:" does. */
  let key = '';
  for (const statement of statementsOf(text)) {
    const { number: line, words } = statement;
    const isPlain = ONE_VALUE.test(statement.text);
    if (!isPlain && !takesEverything) refuseLostMeaning(statement, objects);
    const rule = !isPlain && !takesEverything && looksLikeRule(statement.text) && readRule(statement.text, words);
    const values = isPlain ? words : valuesIn(statement, isValue);
    if (rule) rules.push({ ...rule, line });
    else if (values.length > 0) {
      const isValuesOnly = values.length >= words.length;
      const ownKey = isValuesOnly ? key : keyOf(words[0]);
      if (!takesEverything && isExceptionKey(ownKey)) throw errorOnLine(line, `${quote(ownKey)} ${TAKES_AWAY}`);
      const kept = takesEverything || isValuesOnly ? values : withoutGateways(statement, values);
      if (kept.length < values.length) withGateway.add(line);
      const name = statement.comment || (isValuesOnly ? undefined : nameIn(words, values));
      const action = actionOf(words.at(-1) ?? '') ?? actionOf(ownKey);
      // An object is often named after its own subnet, which is then no second entry.
      const isNamedByValue = !isValuesOnly && kept.length === 2 && kept[0] === kept[1] && !statement.text.includes(',');
      for (const value of isNamedByValue ? kept.slice(1) : kept) yield { text: value, line, name, action };
    } else if (LIST_OPENING.test(statement.text)) key = keyOf(words[0]);
    else if (words.length > 0 && !statement.comment) skipped.add(line);
  }
  if (rules.length > 0) yield* ruleItems(rules, column, notes);
  else if (column !== undefined) throw new NetdeskError('usage', '--column does not apply: this list has no columns.');
  notes.push(
    ...skipped.notes((lines) => `Skipped ${lines}, with no address.`),
    ...withGateway.notes((lines) => `Left out the next hop or other single address on ${lines}.`),
  );
}

function keyOf(word = ''): string {
  return word.replace(/:$/, '');
}

/** Broken values too, so that they are refused. Three numbers are one where only an address can stand. */
function valuesIn({ text, words }: Statement, isValue: ListOptions['isValue']): readonly string[] {
  const broken = BROKEN_VALUE.exec(text)?.groups?.value;
  if (broken) return [broken];
  return words.filter(
    (word, at) => isValue(word) || (isShortAddress(word) && (at === 0 || isValue(words[at - 1] ?? ''))),
  );
}

function refuseLostMeaning({ text, number, words }: Statement, objects: ReadonlySet<string | undefined>): void {
  const object = OBJECT_USE.exec(text)?.groups?.name;
  if (object && !objects.has(object)) {
    throw errorOnLine(number, `${quote(object)} stands for addresses that are not in the list.`);
  }
  if (COMPUTED_VALUE.test(text)) throw errorOnLine(number, 'Terraform computes this value. Give its result.');
  if (NEGATION.test(text) && words.some((word) => isAddressLike(word.replace('!', '')))) {
    throw errorOnLine(number, `This line ${TAKES_AWAY}`);
  }
}

/** In "ip route 10.0.0.0/8 192.0.2.1" and "office 10.0.0.0/24 10.0.0.1" only the subnet is meant. */
function withoutGateways({ text, words }: Statement, values: readonly string[]): string[] {
  const gateways = new Set(words.filter((_, index) => GATEWAY_WORDS.has(keyOf(words[index - 1]).toLowerCase())));
  // Between commas, every value is meant.
  const subnet = text.includes(',') ? undefined : values.find((value) => !isSingleAddress(value));
  const block = tryParseBlock(subnet ?? '');
  const belongsToSubnet = (value: string): boolean => {
    const single = tryParseBlock(value);
    // 10.0.0.0_24 is the name of an object.
    return ROUTE_WORD.test(text) || value.includes('_') || Boolean(block && single && containsBlock(block, single));
  };
  return values.filter(
    (value) => !isSingleAddress(value) || !(gateways.has(value) || (subnet && belongsToSubnet(value))),
  );
}

function nameIn(words: readonly string[], values: readonly string[]): string | undefined {
  const taken = new Set(values);
  const others = words.filter((word) => !taken.has(word) && !KEYWORDS.has(word) && !GATEWAY_WORDS.has(word));
  return shorten(others.join(' ').replace(/:$/, ''), MAX_NAME) || undefined;
}
