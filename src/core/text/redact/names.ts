import { KeywordIndex } from '../../keyword-index.js';
import { NAME_RULES } from './name-rules.js';
import { type Sensitive, type SensitiveKind, sensitiveIn } from './sensitive.js';

const INDEX = new KeywordIndex(NAME_RULES);
const HAS_LETTER = /\p{L}/u;

/** Words that stand where a name would, and are none: a missing value, part of a sentence, a level or a time zone. */
const NOT_NAMES = new Set(
  `none null unknown not no yes true false enable enabled disable disabled empty dynamic and or is was for from the to in
   with console cleartext des client failed failure invalid success successful trace debug info notice warn warning err error crit
   critical fatal stdout stderr kernel system utc gmt cet cest bst est edt cst cdt mst mdt pst pdt`.split(/\s+/),
);

/** The names that one line declares. */
export function namesIn(line: string): Sensitive[] {
  const found: Sensitive[] = [];
  for (const { pattern } of INDEX.itemsFor(line)) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(line); match; match = pattern.exec(line)) {
      const spans = match.indices?.groups ?? {};
      for (const kind in spans) {
        const name = spans[kind] && sensitiveIn(line, kind as SensitiveKind, ...spans[kind]);
        if (name && isName(name)) found.push(name);
      }
    }
  }
  return found;
}

function isName({ kind, value }: Sensitive): boolean {
  return kind === 'location' || kind === 'contact' || (HAS_LETTER.test(value) && !NOT_NAMES.has(value));
}
