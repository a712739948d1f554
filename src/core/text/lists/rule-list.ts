import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import { errorOnLine, type ListItems, NotedLines } from './list.js';
import { ANY, type Rule } from './rules.js';

export type NumberedRule = Rule & { readonly line: number };

type Side = 'source' | 'destination';

const EVERY_ADDRESS = new Set([ANY, '0.0.0.0/0', '::/0']);

/** The addresses on one side of the rules. */
export function* ruleItems(all: readonly NumberedRule[], column: string | undefined, notes: string[]): ListItems {
  const rules = all.filter((rule, index) => !closesPermits(rule, all[index - 1], all[index + 1]));
  const side = chooseSide(rules, column);
  const conditional = new NotedLines();
  const isIpv6 =
    rules.every((rule) => rule[side] === ANY || rule[side].includes(':')) && rules.some((rule) => rule[side] !== ANY);
  for (const { line, name, action, hasConditions, [side]: text } of rules) {
    if (text.includes(' ')) throw errorOnLine(line, `${quote(text)} stands for addresses that are not in the list.`);
    if (hasConditions) conditional.add(line);
    yield { text: text !== ANY ? text : isIpv6 ? '::/0' : '0.0.0.0/0', line, name: name || undefined, action };
  }
  if (rules.some(({ destination }) => destination !== ANY)) notes.push(`Took the ${side} of each rule.`);
  if (rules.length < all.length) notes.push('Skipped the last rule, which denies everything else.');
  notes.push(
    ...conditional.notes((lines) => `The result does not keep the protocols, ports or prefix lengths of ${lines}.`),
  );
}

/** A last "deny any" only says what every access list does by itself. */
function closesPermits(rule: Rule, previous: Rule | undefined, next: Rule | undefined): boolean {
  const deniesAll = rule.action === 'deny' && EVERY_ADDRESS.has(rule.source) && EVERY_ADDRESS.has(rule.destination);
  return deniesAll && previous?.action === 'permit' && next === undefined;
}

function chooseSide(rules: readonly NumberedRule[], column: string | undefined): Side {
  const wanted = column?.toLowerCase();
  if (wanted === 'source' || wanted === 'destination') return wanted;
  if (column !== undefined) {
    throw new NetdeskError('usage', `For rules, --column is source or destination, not ${quote(column)}.`);
  }
  const [source, destination] = (['source', 'destination'] as const).map((side) =>
    rules.find((rule) => !EVERY_ADDRESS.has(rule[side])),
  );
  if (!source || !destination) return destination ? 'destination' : 'source';
  throw errorOnLine(
    Math.max(source.line, destination.line),
    'The rules name both sources and destinations, which one list would mix. Add --column source or --column destination.',
  );
}
