/** Something that is worth trying only on a text that holds one of its words. */
export interface HasKeywords {
  readonly keywords: readonly string[];
}

interface Automaton {
  /** By UTF-16 unit: its column in `next`, or 0 if it is in no keyword. */
  readonly columns: Uint8Array;
  readonly width: number;
  /** By state and column: the next state. A state is the longest start of a keyword that the text so far ends in. */
  readonly next: Uint16Array;
  /** By state: one bit for each item with a keyword that ends there. */
  readonly hits: Int32Array;
}

/**
 * Tells in one pass which items have a keyword in a text, in any letter case (Aho and Corasick's automaton).
 * One regular expression with all the keywords as alternatives is several times slower.
 */
export class KeywordIndex<Item extends HasKeywords> {
  private automaton: Automaton | undefined;

  constructor(private readonly items: readonly Item[]) {}

  /** Items whose places in the list are 32 apart share a bit, so a long list may give an item too many, but never too few. */
  itemsFor(text: string): Item[] {
    this.automaton ??= build(this.items);
    const { columns, width, next, hits } = this.automaton;
    let state = 0;
    let found = 0;
    for (let at = 0; at < text.length; at++) {
      state = next[state * width + (columns[text.charCodeAt(at)] as number)] as number;
      found |= hits[state] as number;
    }
    return found === 0 ? [] : this.items.filter((_, index) => found & (1 << index));
  }
}

function build(items: readonly HasKeywords[]): Automaton {
  const characters = items
    .flatMap(({ keywords }) => keywords)
    .join('')
    .toLowerCase();
  const columns = new Uint8Array(0x10000);
  let width = 1;
  for (const character of new Set(characters)) {
    columns[character.toUpperCase().charCodeAt(0)] = width;
    columns[character.charCodeAt(0)] = width++;
  }
  const next = new Uint16Array((characters.length + 1) * width);
  const hits = new Int32Array(characters.length + 1);
  let states = 1;
  for (const [index, { keywords }] of items.entries()) {
    for (const keyword of keywords) {
      let state = 0;
      for (const character of keyword) {
        const cell = state * width + (columns[character.charCodeAt(0)] as number);
        state = next[cell] ||= states++;
      }
      hits[state] = (hits[state] as number) | (1 << index);
    }
  }
  const automaton = { columns, width, next, hits };
  addFallbacks(automaton);
  return automaton;
}

/** Where no keyword goes on, a state behaves like the state of its longest ending. Shorter states are done first. */
function addFallbacks({ width, next, hits }: Automaton): void {
  const queue = [...next.subarray(0, width)].filter(Boolean).map((state) => ({ state, fallback: 0 }));
  for (const { state, fallback } of queue) {
    hits[state] = (hits[state] as number) | (hits[fallback] as number);
    for (let column = 0; column < width; column++) {
      const own = next[state * width + column] as number;
      const inherited = next[fallback * width + column] as number;
      if (own === 0) next[state * width + column] = inherited;
      else queue.push({ state: own, fallback: inherited });
    }
  }
}
