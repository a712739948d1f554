import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { errorOnLine, type ListItems, NotedLines } from './list.js';
import { ANY, type Rule, type Side } from './rules.js';

export type NumberedRule = Rule & { readonly line: number };

const EVERY_ADDRESS = new Set([ANY, '0.0.0.0/0', '::/0']);
// The end of "OFFICE seq 10", which numbers the entry
const ENTRY_NUMBER = / (?:seq|index|line) \d+$/;

/** The addresses on one side of the rules. */
export function* ruleItems(all: readonly NumberedRule[], column: string | undefined, notes: string[]): ListItems {
  const rules = all.filter((rule, index) => !closesPermits(rule, all[index - 1], all[index + 1]));
  const side = chooseSide(rules, column);
  const conditional = new NotedLines();
  const values = rules.flatMap((rule) => rule[side]).filter((value) => value !== ANY);
  const isIpv6 = values.length > 0 && values.every((value) => value.includes(':'));
  for (const { line, name, action, hasConditions, [side]: texts } of rules) {
    if (hasConditions) conditional.add(line);
    for (const text of texts) {
      if (text.includes(' ')) throw errorOnLine(line, `${quote(text)} stands for addresses that are not in the list.`);
      yield { text: text !== ANY ? text : isIpv6 ? '::/0' : '0.0.0.0/0', line, name: name || undefined, action };
    }
  }
  if (rules.some(({ destination }) => destination[0] !== ANY)) notes.push(`Took the ${side} of each rule.`);
  if (rules.length < all.length) notes.push('Skipped the last rule of a list, which denies everything else.');
  notes.push(
    ...conditional.notes((lines) => `The result does not keep the protocols, ports or prefix lengths of ${lines}.`),
  );
}

/** A last "deny any" only says what every access list does by itself. */
function closesPermits(rule: NumberedRule, previous: Rule | undefined, next: NumberedRule | undefined): boolean {
  const deniesAll = rule.action === 'deny' && isEverything(rule.source) && isEverything(rule.destination);
  return deniesAll && previous?.action === 'permit' && (next === undefined || beginsAnotherList(rule, next));
}

/** Each line names its list, or a line between the two opens a new one. */
function beginsAnotherList(rule: NumberedRule, next: NumberedRule): boolean {
  const [name, nextName] = [rule, next].map(({ name }) => name.replace(ENTRY_NUMBER, ''));
  return next.line > rule.line + 1 || name !== nextName;
}

function isEverything(side: readonly string[]): boolean {
  return side.every((value) => EVERY_ADDRESS.has(value));
}

function chooseSide(rules: readonly NumberedRule[], column: string | undefined): Side {
  const wanted = column?.toLowerCase();
  if (wanted === 'source' || wanted === 'destination') return wanted;
  if (column !== undefined) {
    throw new NetdeskError('usage', `For rules, --column is source or destination, not ${quote(column)}.`);
  }
  const [source, destination] = (['source', 'destination'] as const).map((side) =>
    rules.find((rule) => !isEverything(rule[side])),
  );
  if (!source || !destination) return destination ? 'destination' : 'source';
  throw errorOnLine(
    Math.max(source.line, destination.line),
    'The rules name both sources and destinations, which one list would mix. Add --column source or --column destination.',
  );
}
