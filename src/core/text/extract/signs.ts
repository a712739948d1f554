import { LETTERS } from './characters.js';

/** The kinds of character that signs tell apart. Kind 0 is everything else. */
const KINDS = ['', '0-9', 'a-fA-F', `g-zG-Z${LETTERS}`, '.', ':', '-', '/', '@', ' '];
const ROW = 16;

/** In a shape, these stand for a digit, a hex digit, a letter, either, and neither. Others stand for themselves. */
const WILDCARDS: Readonly<Record<string, readonly number[]>> = {
  9: [1],
  x: [1, 2],
  a: [2, 3],
  w: [1, 2, 3],
  '|': [0, 4, 5, 6, 7, 8, 9],
};

const KIND_OF = new Uint8Array(0x10000);
for (const [kind, members] of KINDS.entries()) {
  for (const [, first = '', last = first] of members.matchAll(/(.)(?:-(.))?/g)) {
    KIND_OF.fill(kind, first.charCodeAt(0), last.charCodeAt(0) + 1);
  }
}

/** One place in a shape. The place after a shape's last character has the index of its sign. */
interface Step {
  readonly kinds: readonly number[];
  readonly optional: boolean;
  readonly sign?: number;
}

const UNKNOWN = -1;

/**
 * Finds the next of several short shapes, such as `9.99?.9`, at the cost of two table look-ups a character.
 * The table is a deterministic automaton, whose rows are worked out as the text first needs them.
 */
export class SignFinder {
  /** Which sign `find` stopped at. */
  sign = 0;
  private readonly steps: Step[] = [];
  private readonly firstSteps: number[] = [];
  private readonly states: number[][] = [];
  private readonly rows = new Map<string, number>();
  /** By row and kind: the next row, `UNKNOWN`, or below that a sign. */
  private readonly table = new Int32Array(2048 * ROW).fill(UNKNOWN);

  constructor(shapes: readonly string[]) {
    for (const [sign, shape] of shapes.entries()) {
      this.firstSteps.push(this.steps.length);
      for (const [, symbol = '', optional] of shape.matchAll(/(.)(\?)?/g)) {
        this.steps.push({ kinds: WILDCARDS[symbol] ?? [KINDS.indexOf(symbol)], optional: optional !== undefined });
      }
      this.steps.push({ kinds: [], optional: false, sign });
    }
    // Row 0 is the state after a character of no kind, which is also how a search begins.
    this.rowOf(this.advance([], 0));
  }

  /** The index of the last character of the first sign from `from` on, or `end`. */
  find(units: Uint16Array, from: number, end: number): number {
    const { table } = this;
    const kindOf = KIND_OF;
    let row = 0;
    for (let at = from; at < end; at++) {
      const cell = row + (kindOf[units[at] as number] as number);
      row = table[cell] as number;
      if (row >= 0) continue;
      if (row === UNKNOWN) row = this.fill(cell);
      if (row >= 0) continue;
      this.sign = UNKNOWN - 1 - row;
      return at;
    }
    return end;
  }

  private fill(cell: number): number {
    const state = this.advance(this.states[Math.floor(cell / ROW)] ?? [], cell % ROW);
    const sign = state.map((step) => this.steps[step]?.sign).find((found) => found !== undefined);
    const next = sign === undefined ? this.rowOf(state) : UNKNOWN - 1 - sign;
    this.table[cell] = next;
    return next;
  }

  /** The steps that are open after one more character. A shape may begin at any character. */
  private advance(state: readonly number[], kind: number): number[] {
    const open = new Set<number>();
    for (const step of [...this.firstSteps, ...state]) {
      if (!this.steps[step]?.kinds.includes(kind)) continue;
      let next = step + 1;
      while (this.steps[next]?.optional) open.add(next++);
      open.add(next);
    }
    return [...open].sort((a, b) => a - b);
  }

  private rowOf(state: number[]): number {
    const key = state.join();
    const row = this.rows.get(key) ?? (this.states.push(state) - 1) * ROW;
    if (row >= this.table.length) throw new Error('The signs need more states than the table has rows.');
    this.rows.set(key, row);
    return row;
  }
}
