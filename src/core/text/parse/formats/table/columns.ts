import { widthOf } from '../../../width.js';

/** Text and the screen columns that it covers; `end` is one past the last. */
export interface WordSpan {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const TAB_STOP = 8;

export function wordSpansOf(line: string): WordSpan[] {
  const words: WordSpan[] = [];
  let end = 0;
  for (const [, gap = '', text = ''] of line.matchAll(/(\s*)(\S+)/gy)) {
    let start = end;
    for (const space of gap) start += space === '\t' ? TAB_STOP - (start % TAB_STOP) : widthOf(space);
    end = start + widthOf(text);
    words.push({ text, start, end });
  }
  return words;
}

function join(left: WordSpan, right: WordSpan): WordSpan {
  return { text: left.text + ' '.repeat(right.start - left.end) + right.text, start: left.start, end: right.end };
}

function overlaps(a: WordSpan, b: WordSpan): boolean {
  return a.start < b.end && b.start < a.end;
}

/** Fixed-width columns, found from a header and the rows below it. */
export class Columns {
  readonly heads: readonly WordSpan[];
  /** Where each column after the first begins. */
  private readonly cuts: readonly number[];
  /** No cell is empty, and only the last column has spaces in it, as in the output of `ps`. */
  private readonly isOneWordEach: boolean;

  /** A `rule` of dashes under the header, broken between the columns, settles which words belong together. */
  constructor(header: readonly WordSpan[], rows: readonly (readonly WordSpan[])[], rule: readonly WordSpan[] = []) {
    const filled: number[] = [];
    for (const { start, end } of rows.flat()) for (let at = start; at < end; at++) filled[at] = (filled[at] ?? 0) + 1;
    // As in the output of `free`, the rows' labels may have no name above them.
    const hasLabels = rows.some(
      ([label, value]) =>
        label &&
        value &&
        header[0] &&
        label.end < header[0].start &&
        overlaps(value, header[0]) &&
        value.start > label.end + 1,
    );
    const heads: WordSpan[] = hasLabels ? [{ text: '', start: 0, end: 0 }] : [];
    for (const word of header) {
      const last = heads.at(-1);
      const isUnderlinedWith = last && rule.some((dashes) => overlaps(dashes, last) && overlaps(dashes, word));
      const continues = last && (rule.length > 1 ? isUnderlinedWith : isOneName(last, word, rows));
      heads.push(continues ? join(heads.pop() ?? word, word) : word);
    }
    this.heads = heads;
    this.cuts = heads.slice(1).map(({ start }, index) => {
      let cut = start - 1;
      for (let at = cut; at >= (heads[index]?.end ?? 0); at--) if ((filled[at] ?? 0) < (filled[cut] ?? 0)) cut = at;
      return cut;
    });
    const placed = rows.map((row) => this.placed(row)).filter((cells) => cells !== undefined);
    this.isOneWordEach =
      placed.length > 1 && placed.every((cells) => cells.slice(0, -1).every((cell) => cell && !cell.includes(' ')));
  }

  /** `null` for an empty cell. `undefined` if the words do not keep to the columns. */
  cellsOf(words: readonly WordSpan[]): (string | null)[] | undefined {
    return this.placed(words) ?? this.shifted(words);
  }

  private placed(words: readonly WordSpan[]): (string | null)[] | undefined {
    const cells: (WordSpan | undefined)[] = this.heads.map(() => undefined);
    let column = 0;
    for (const word of words) {
      while (word.start > (this.cuts[column] ?? word.start)) column++;
      if (word.end > (this.cuts[column] ?? word.end)) return undefined;
      const cell = cells[column];
      cells[column] = cell ? join(cell, word) : word;
    }
    return cells.map((cell) => cell?.text ?? null);
  }

  /** How many cells start or end where their column's name does. */
  alignedIn(words: readonly WordSpan[]): number {
    const edges = new Set(words.flatMap(({ start, end }) => [start, -end]));
    return this.heads.filter(({ start, end }) => edges.has(start) || edges.has(-end)).length;
  }

  /** A long value pushes the rest of its row aside. That can be undone only if no cell is empty. */
  private shifted(words: readonly WordSpan[]): string[] | undefined {
    const phrases: WordSpan[] = [];
    for (const word of words)
      phrases.push(phrases.at(-1)?.end === word.start - 1 ? join(phrases.pop() ?? word, word) : word);
    const isPadded = phrases.length > 1;
    const cells = [words, phrases].find(({ length }) => length === this.heads.length);
    const last = this.heads.length - 1;
    const runOn =
      this.isOneWordEach && words.length > last ? [...words.slice(0, last), words.slice(last).reduce(join)] : undefined;
    return isPadded ? (cells ?? runOn)?.map(({ text }) => text) : undefined;
  }
}

/** Two words a space apart name one column unless the rows have a value of its own under each. */
function isOneName(left: WordSpan, right: WordSpan, rows: readonly (readonly WordSpan[])[]): boolean {
  if (right.start - left.end > 1) return false;
  if (!rows.some((words) => words.some((word) => overlaps(word, left)))) return true;
  let [across, apart] = [0, 0];
  for (const words of rows) {
    const under = words.find((word) => overlaps(word, right));
    if (under && overlaps(under, left)) across++;
    else if (under && (under.start === right.start || under.end === right.end)) apart++;
  }
  return apart <= across;
}
