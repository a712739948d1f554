import { type HasKeywords, KeywordIndex } from '../keyword-index.js';
import { type SecretSpan, unquoted, WORD_OR_QUOTED } from './spans.js';

export interface PlaceRule extends HasKeywords {
  /** It ends with the secret, which is the group `value`. */
  readonly pattern: RegExp;
}

/** A secret is what follows the pattern `before`. `keywords` are separated by bars. */
export function secretAfter(keywords: string, before: string, value = WORD_OR_QUOTED, flags = ''): PlaceRule {
  return { keywords: keywords.split('|'), pattern: new RegExp(`${before}(?<value>${value})`, `g${flags}`) };
}

export interface SecretFinder extends HasKeywords {
  readonly find: (text: string) => SecretSpan[];
  /** The same, for a text that must stay readable. */
  readonly findNarrowly?: (line: string) => SecretSpan[];
}

export function finderOf(rules: readonly PlaceRule[]): SecretFinder {
  const index = new KeywordIndex(rules);
  return {
    keywords: rules.flatMap(({ keywords }) => keywords),
    find(text: string): SecretSpan[] {
      const spans: SecretSpan[] = [];
      for (const { pattern } of index.itemsFor(text)) {
        pattern.lastIndex = 0;
        for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
          spans.push(unquoted(text, pattern.lastIndex - (match.groups?.value?.length ?? 0), pattern.lastIndex));
        }
      }
      return spans;
    },
  };
}
