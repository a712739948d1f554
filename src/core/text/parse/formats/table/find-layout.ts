import { borderedLayout } from './bordered.js';
import { fixedWidthLayout } from './fixed-width.js';
import { iptablesLayout } from './iptables.js';
import type { TableLayout } from './layout.js';
import type { TableLine } from './lines.js';

/** The table whose header begins at `at`. `isForced` takes it on weak evidence too. */
export function findLayout(lines: readonly TableLine[], at: number, isForced = false): TableLayout | undefined {
  return iptablesLayout(lines[at]) ?? borderedLayout(lines, at, isForced) ?? fixedWidthLayout(lines, at, isForced);
}

/** The layout for the rows below, if the header of `layout` stands again at `at`. */
export function findRepeatedLayout(
  layout: TableLayout,
  lines: readonly TableLine[],
  at: number,
): TableLayout | undefined {
  const isCopy = (isSame: (a: TableLine, b: TableLine) => boolean): boolean =>
    layout.header.every((line, index) => {
      const other = lines[at + index];
      return other !== undefined && isSame(line, other);
    });
  if (isCopy((a, b) => a.text === b.text)) return layout;
  // A program may make the columns of each copy as wide as its own rows need.
  return isCopy(hasSameWords) ? (findLayout(lines, at, true) ?? layout) : undefined;
}

function hasSameWords(a: TableLine, b: TableLine): boolean {
  if (a.kind === 'rule') return b.kind === 'rule';
  return a.words.length === b.words.length && a.words.every(({ text }, index) => text === b.words[index]?.text);
}
