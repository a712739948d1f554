import { LETTERS, UNITS, unitsOf } from './characters.js';

/** The kinds of character that triggers tell apart. Kind 0 is everything else. */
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
/** One symbol of a shape. A question mark after it makes it optional. */
const SHAPE_POSITION = /(?<symbol>.)(?<optional>\?)?/g;

/** One place in a shape. The place after a shape's last character has the index of its trigger. */
interface ShapePosition {
  readonly kinds: readonly number[];
  readonly optional: boolean;
  readonly trigger?: number;
}

/** The positions in all shapes that the text so far could have reached. */
interface MatcherState {
  readonly positions: readonly number[];
  readonly row: number;
  readonly trigger?: number;
  /** By the kind of the next character. */
  readonly next: MatcherState[];
}

/**
 * Finds the next of several short shapes, such as `9.99?.9`, in `UNITS`. It is a deterministic automaton that takes
 * two characters a step, and whose table is filled in as the text first needs it.
 */
export class TriggerFinder {
  /** Which trigger `find` stopped at. */
  trigger = 0;
  private readonly positions: ShapePosition[] = [];
  private readonly firstPositions: number[] = [];
  private readonly states: MatcherState[] = [];
  private readonly statesByKey = new Map<string, MatcherState>();
  /** By row and pair of kinds: the next row, `UNKNOWN`, or below that a trigger and which of the two ended it. */
  private readonly table = new Int32Array(MAX_STATES * ROW).fill(UNKNOWN);

  constructor(shapes: readonly string[]) {
    for (const [trigger, shape] of shapes.entries()) {
      this.firstPositions.push(this.positions.length);
      for (const { groups } of shape.matchAll(SHAPE_POSITION)) {
        const { symbol = '', optional } = groups ?? {};
        this.positions.push({ kinds: WILDCARDS[symbol] ?? [KINDS.indexOf(symbol)], optional: optional !== undefined });
      }
      this.positions.push({ kinds: [], optional: false, trigger });
    }
    // Row 0 is the state after a character of no kind, which is also how a search begins.
    this.stateAfter([], 0);
  }

  /** The index of the last character of the first trigger from `from` on, or else `end` or more. */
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
      this.trigger = found >> 1;
      return at + (found & 1);
    }
    return end;
  }

  private fill(cell: number): number {
    const first = this.advance(
      this.states[Math.floor(cell / ROW)] as MatcherState,
      Math.floor((cell % ROW) / KIND_COUNT),
    );
    const last = first.trigger === undefined ? this.advance(first, cell % KIND_COUNT) : first;
    const found = last.trigger === undefined ? undefined : 2 * last.trigger + (first.trigger === undefined ? 1 : 0);
    this.table[cell] = found === undefined ? last.row : UNKNOWN - 1 - found;
    return this.table[cell] as number;
  }

  private advance(state: MatcherState, kind: number): MatcherState {
    state.next[kind] ??= this.stateAfter(state.positions, kind);
    return state.next[kind];
  }

  /** A shape may begin at any character, so the first positions are always open. */
  private stateAfter(before: readonly number[], kind: number): MatcherState {
    const open = new Set<number>();
    for (const position of [...this.firstPositions, ...before]) {
      if (!this.positions[position]?.kinds.includes(kind)) continue;
      let next = position + 1;
      while (this.positions[next]?.optional) open.add(next++);
      open.add(next);
    }
    const positions = [...open].sort((a, b) => a - b);
    const known = this.statesByKey.get(positions.join());
    if (known) return known;
    if (this.states.length === MAX_STATES) throw new Error('The triggers need more states than the table has rows.');
    const trigger = positions.map((position) => this.positions[position]?.trigger).find((found) => found !== undefined);
    const state = { positions, trigger, row: this.states.length * ROW, next: [] };
    this.states.push(state);
    this.statesByKey.set(positions.join(), state);
    return state;
  }
}
