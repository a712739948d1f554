import { LETTERS, UNITS, unitsOf } from './characters.js';

/** The kinds of character that signs tell apart. Kind 0 is everything else. */
const KINDS = ['', '0-9', 'a-fA-F', `g-zG-Z${LETTERS}`, '.', ':', '-', '/', '@', ' '];
const KIND_COUNT = 10;
const ROW = KIND_COUNT * KIND_COUNT;
const MAX_STATES = 1024;
const UNKNOWN = -1;

/** In a shape, these stand for a digit, a hex digit, a letter, either, and neither. Others stand for themselves. */
const WILDCARDS: Readonly<Record<string, readonly number[]>> = {
  9: [1],
  x: [1, 2],
  a: [2, 3],
  w: [1, 2, 3],
  '|': [0, 4, 5, 6, 7, 8, 9],
};

const units = UNITS;
const KIND_OF = new Uint8Array(0x10000);
for (const [kind, members] of KINDS.entries()) for (const unit of unitsOf(members)) KIND_OF[unit] = kind;

/** One place in a shape. The place after a shape's last character has the index of its sign. */
interface ShapePosition {
  readonly kinds: readonly number[];
  readonly optional: boolean;
  readonly sign?: number;
}

/** The steps that are open after some text. */
interface MatcherState {
  readonly steps: readonly number[];
  readonly row: number;
  readonly sign?: number;
  /** By the kind of the next character. */
  readonly next: MatcherState[];
}

/**
 * Finds the next of several short shapes, such as `9.99?.9`, in `UNITS`. It is a deterministic automaton that takes
 * two characters a step, and whose table is filled in as the text first needs it.
 */
export class TriggerFinder {
  /** Which sign `find` stopped at. */
  sign = 0;
  private readonly steps: ShapePosition[] = [];
  private readonly firstSteps: number[] = [];
  private readonly states: MatcherState[] = [];
  private readonly statesByKey = new Map<string, MatcherState>();
  /** By row and pair of kinds: the next row, `UNKNOWN`, or below that a sign and which of the two ended it. */
  private readonly table = new Int32Array(MAX_STATES * ROW).fill(UNKNOWN);

  constructor(shapes: readonly string[]) {
    for (const [sign, shape] of shapes.entries()) {
      this.firstSteps.push(this.steps.length);
      for (const [, symbol = '', optional] of shape.matchAll(/(.)(\?)?/g)) {
        this.steps.push({ kinds: WILDCARDS[symbol] ?? [KINDS.indexOf(symbol)], optional: optional !== undefined });
      }
      this.steps.push({ kinds: [], optional: false, sign });
    }
    // Row 0 is the state after a character of no kind, which is also how a search begins.
    this.stateAfter([], 0);
  }

  /** The index of the last character of the first sign from `from` on, or else `end` or more. */
  find(from: number, end: number): number {
    const { table } = this;
    let row = 0;
    for (let at = from; at < end; at += 2) {
      const pair = (KIND_OF[units[at] as number] as number) * KIND_COUNT + (KIND_OF[units[at + 1] as number] as number);
      const cell = row + pair;
      row = table[cell] as number;
      if (row >= 0) continue;
      if (row === UNKNOWN) row = this.fill(cell);
      if (row >= 0) continue;
      const found = UNKNOWN - 1 - row;
      this.sign = found >> 1;
      return at + (found & 1);
    }
    return end;
  }

  private fill(cell: number): number {
    const first = this.advance(
      this.states[Math.floor(cell / ROW)] as MatcherState,
      Math.floor((cell % ROW) / KIND_COUNT),
    );
    const last = first.sign === undefined ? this.advance(first, cell % KIND_COUNT) : first;
    const found = last.sign === undefined ? undefined : 2 * last.sign + (first.sign === undefined ? 1 : 0);
    this.table[cell] = found === undefined ? last.row : UNKNOWN - 1 - found;
    return this.table[cell] as number;
  }

  private advance(state: MatcherState, kind: number): MatcherState {
    state.next[kind] ??= this.stateAfter(state.steps, kind);
    return state.next[kind];
  }

  /** A shape may begin at any character, so the first steps are always open. */
  private stateAfter(before: readonly number[], kind: number): MatcherState {
    const open = new Set<number>();
    for (const step of [...this.firstSteps, ...before]) {
      if (!this.steps[step]?.kinds.includes(kind)) continue;
      let next = step + 1;
      while (this.steps[next]?.optional) open.add(next++);
      open.add(next);
    }
    const steps = [...open].sort((a, b) => a - b);
    const known = this.statesByKey.get(steps.join());
    if (known) return known;
    if (this.states.length === MAX_STATES) throw new Error('The signs need more states than the table has rows.');
    const sign = steps.map((step) => this.steps[step]?.sign).find((found) => found !== undefined);
    const state = { steps, sign, row: this.states.length * ROW, next: [] };
    this.states.push(state);
    this.statesByKey.set(steps.join(), state);
    return state;
  }
}
